// What a plugin says of itself in its package.json, so that it need be neither loaded nor installed to be asked.
import type { Problem } from '../case/problem';
import { featuresOf } from '../model/features';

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

/** The features that a manifest lists. It leaves the finer ones to the methods. */
const TRAITS =
  /^(incompressible|low-mach|compressible|radiation(-diffusion)?|plane|3d|steady|transient|heat|axisymmetric|k-omega|k-epsilon|spalart-allmaras|box|mapped|annulus|blocks|outline|airfoil|mesh|wall|slip|inlet|outlet|periodic|farfield)$/;

/** Whether a plugin has the method that a case names, or with `auto`, may have one that solves it. */
export function pluginSuits(
  { methods = [], takes }: Omit<PluginManifest, 'plugin'>,
  problem: Problem,
): boolean {
  const { method } = problem.solve;
  if (method !== 'auto') return methods.includes(method);
  const taken = (trait: string) =>
    takes?.includes(trait) || (trait === 'blocks' && takes?.includes('outline'));
  return !takes || featuresOf(problem).every(({ feature }) => !TRAITS.test(feature) || taken(feature));
}
