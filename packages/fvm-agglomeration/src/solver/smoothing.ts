// How a cycle smooths, for each physics and iteration.
import type { MultilevelEquations } from '../discretisation/equations';
import type { AgglomerationOptions } from '../options';

/**
 * The coefficients of each stage, with the Courant number in them (van Leer, Tai and Powell 1989). Those of second order
 * are for κ = 1/3, at 0.9 of their Courant number, which keeps them stable where the limiter makes the scheme first order.
 */
const STAGES = {
  3: { firstOrder: [0.222, 0.6, 1.5], secondOrder: [0.344, 0.598, 1.193] },
  5: { firstOrder: [0.133, 0.316, 0.594, 1.103, 2.5], secondOrder: [0.208, 0.386, 0.63, 1.014, 1.95] },
};
/** The paper's, on each level. A step of the multistage scheme takes the place of a flow's in FAS. */
const SWEEPS = { flow: 4, diffusion: 3 };
/**
 * The weights of Jacobi's sweeps, in turn. Undamped, they leave the error that alternates from node to node. Ahead of a
 * radiation front, only an undamped sweep takes all of a coarse correction's error out of the cold nodes.
 */
const JACOBI_WEIGHTS = { flow: [0.8], diffusion: [1, 0.6, 1] };
/**
 * A W-cycle visits the coarsest levels many times, and where their few volumes miss a shock and a wall layer, FAS makes the
 * lift oscillate for ever. So from this depth down, a flow's corrections are halved and its Courant number is bounded.
 */
const DEEP_LEVELS = { fromDepth: 3, weight: 0.5, courant: 50 };

export interface CycleSmoothing {
  /** The paper smooths on the way down to the coarse levels, and the tuned iteration on the way up. */
  readonly sweeps: Readonly<Record<'preSweeps' | 'postSweeps' | 'coarsestSweeps', number>>;
  /** Whether linear sweeps are Jacobi's. */
  readonly jacobi: boolean;
  /** What the change of each sweep is multiplied by, in turn. */
  readonly weights: readonly number[];
  /** The coefficients of the stages of a nonlinear sweep. */
  readonly stages: Readonly<Record<'firstOrder' | 'secondOrder', readonly number[]>>;
  /** For the level at this depth: what its FAS correction is multiplied by, and its greatest Courant number. */
  readonly correctionWeight: (depth: number) => number;
  readonly mostCourant: (depth: number) => number;
}

export function smoothingOf(equations: MultilevelEquations, options: AgglomerationOptions): CycleSmoothing {
  const { hyperbolic } = equations;
  const [paper, fas] = [options.iteration === 'paper', options.multigrid === 'fas'];
  const jacobi = fas || options.relaxation === 'jacobi';
  const multistage = fas && hyperbolic;
  const count = multistage ? 1 : hyperbolic ? SWEEPS.flow : SWEEPS.diffusion;
  const weights = jacobi ? JACOBI_WEIGHTS[hyperbolic ? 'flow' : 'diffusion'] : [equations.gaussSeidelDamping];
  const isDeep = (depth: number) => multistage && !paper && depth >= DEEP_LEVELS.fromDepth;
  return {
    sweeps: { preSweeps: paper ? count : 0, postSweeps: paper ? 0 : count, coarsestSweeps: count },
    jacobi,
    weights: paper || multistage ? [1] : weights,
    stages: multistage ? STAGES[options.stages] : { firstOrder: [1], secondOrder: [1] },
    correctionWeight: (depth) => (isDeep(depth) ? DEEP_LEVELS.weight : 1),
    mostCourant: (depth) => (isDeep(depth) ? DEEP_LEVELS.courant : Infinity),
  };
}
