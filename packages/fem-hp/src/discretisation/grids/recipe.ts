// How a grid on the way to an accuracy was made. A checkpoint keeps that, so a resumed run refines the same mesh further.
import type { Refinement } from '@vcycle/mesh/meshing';

export interface Recipe {
  /** The grid's number in its run. */
  readonly level: number;
  /** The highest; and if the cells differ, that of each, once the refinements are done. */
  readonly degree: number;
  readonly degrees?: Uint8Array;
  /** The number of its first mesh among those that are planned in advance. */
  readonly step: number;
  /** What was then done to that mesh, in order. */
  readonly refinements: readonly Refinement[];
  /** If it was adapted to the grid before: that grid's greatest bar over the allowed error. */
  readonly excess?: number;
}

export const encodeRecipe = ({ level, degree, step, refinements, excess = Infinity }: Recipe) =>
  Float64Array.from([
    ...[level, degree, step, excess],
    ...refinements.flatMap(({ edges, corners }) => [edges.length, ...edges, corners.length, ...corners]),
  ]);

export function decodeRecipe(numbers: Float64Array): Recipe {
  const [level, degree, step, excess] = numbers;
  const refinements: Refinement[] = [];
  let at = 4;
  const list = () => Int32Array.from(numbers.subarray(at + 1, (at += 1 + numbers[at])));
  while (at < numbers.length) refinements.push({ edges: list(), corners: list() });
  return { level, degree, step, refinements, excess };
}
