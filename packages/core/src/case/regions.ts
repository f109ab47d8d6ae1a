// The materials of regions, and the names that a case may give them.
import type { Material, Problem } from './problem';

type Materials = Pick<Problem, 'regions'>;

/** Of a place that lies in these regions. Plain fluid has none. */
export const materialIn = (
  { regions = {} }: Materials,
  names: readonly string[] = [],
): Material | undefined =>
  names.filter((name) => Object.hasOwn(regions, name)).map((name) => regions[name])[0];

export const isSolidIn = (problem: Materials, names?: readonly string[]) =>
  materialIn(problem, names)?.type === 'solid';
