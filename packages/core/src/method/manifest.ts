// What a plugin says of itself in its package.json, so that it need be neither loaded nor installed to be asked.
import type { Domain, Problem } from '../case/problem';

/** The value of the key `vcycle`. */
export interface PluginManifest {
  /** The module whose default export is the `Plugin`. */
  readonly plugin: string;
  readonly methods?: readonly string[];
  /**
   * Every trait that one of its methods takes: models, shapes and types of boundary as a case names them, its
   * turbulence models, and `plane`, `3d`, `steady`, `transient`, `heat` and `axisymmetric`. An outline with only
   * horizontal and vertical edges is `blocks`. Without this list, the plugin is asked about every case.
   */
  readonly takes?: readonly string[];
}

function isBlocks(domain: Domain): boolean {
  if (domain.shape !== 'outline') return false;
  return [domain, ...(domain.holes ?? [])].every(
    (loop) =>
      'edges' in loop &&
      loop.edges.every(({ from }, k, edges) =>
        from.some((value, axis) => {
          const to = edges[(k + 1) % edges.length].from;
          return Math.abs(value - to[axis]) <= 1e-6 * Math.abs(from[1 - axis] - to[1 - axis]);
        }),
      ),
  );
}

function* traitsOf({ physics, domain, dimensions, time, conditions }: Problem): Generator<string> {
  yield* [physics.model, dimensions === 3 ? '3d' : 'plane', time ? 'transient' : 'steady'];
  yield isBlocks(domain) ? 'blocks' : domain.shape;
  yield* Object.values(conditions).map(({ type }) => type);
  if ('turbulence' in physics && physics.turbulence) yield physics.turbulence;
  if ('heat' in physics && physics.heat) yield 'heat';
  if ('axisymmetric' in physics && physics.axisymmetric) yield 'axisymmetric';
}

/** Whether a plugin has the method that a case names, or with `auto`, may have one that solves it. */
export function pluginSuits(
  { methods = [], takes }: Omit<PluginManifest, 'plugin'>,
  problem: Problem,
): boolean {
  const { method } = problem.solve;
  if (method !== 'auto') return methods.includes(method);
  const taken = (trait: string) =>
    takes?.includes(trait) || (trait === 'blocks' && takes?.includes('outline'));
  return !takes || [...traitsOf(problem)].every(taken);
}
