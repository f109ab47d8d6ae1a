// What the solvers need of a physics. A state holds one set of unknowns after another: the flow's and then the
// turbulence model's. The residual couples the sets, and the Jacobians do not.
import type { Operator, Runtime } from '@vcycle/core';
import type { ControlVolumes } from './levels/agglomerate';
import type { EdgeLayout } from './levels/layout';
import type { LineImplicitJacobian } from './line-implicit-jacobian';

/** Its equations are integrals over the control volumes, so those of an agglomerate are sums. */
export interface LevelEquations extends Operator {
  readonly agglomerate: ControlVolumes;
  readonly layout: EdgeLayout;
  /** One for each set of unknowns. */
  readonly matrices: readonly LineImplicitJacobian[];
  /** Whether its fluxes reach further than its Jacobian does. */
  readonly reconstructs: boolean;
  /** Sets what stays as it is for a whole step: the mass blocks, and what it takes from the level above, which is set. */
  freeze?(state: Float64Array): void;
  /** Fills the matrices. */
  linearise(state: Float64Array): void;
  /** Adds `length` × step to the state, or less where that would leave it without meaning. */
  update(state: Float64Array, step: Float64Array, length: number): void;
}

export interface MultilevelEquations {
  /** Finest first. */
  readonly levels: readonly LevelEquations[];
  /** What each node's residuals are multiplied by before they are measured. */
  readonly scales: Float64Array;
  /** An unknown counts as at least this large in a relative change. */
  readonly floor: number;
  /** The most directions of one Newton-Krylov step, unless the options say. */
  readonly directions: number;
  /** Whether its errors travel as waves, which a single stage of Jacobi's smoother would not damp. */
  readonly hyperbolic: boolean;
  readonly gaussSeidelDamping: number;
}

export function residualScales({ arena }: Runtime, { volumes }: ControlVolumes): Float64Array {
  const scales = arena.doubles(volumes.length);
  for (let node = 0; node < volumes.length; node++) scales[node] = volumes[node] ** -0.5;
  return scales;
}

/** The part of a state that belongs to one of the level's matrices. */
export function partOf(
  { matrices }: Pick<LevelEquations, 'matrices'>,
  set: number,
  vector: Float64Array,
): Float64Array {
  return set === 0 ? vector : vector.subarray(matrices[0].size);
}
