// The settings of a solve, which follow from the flow and the grid so that users have none to tune.
import type { VolumeFlow } from '../discretisation/flow';
import type { CellLayout } from '../discretisation/layout';
import { type DgsOptions, orderOf } from '../options';

interface CycleAttempt {
  readonly shape: 'V' | 'F';
  readonly preSweeps: number;
  readonly postSweeps: number;
  readonly coarsestSweeps: (coarsest: CellLayout) => number;
  /** Of χ, in each sweep. A second costs a seventh of the sweep, and gains more. */
  readonly potentialSweeps: number;
  /** β in kernels/momentum.ts. */
  readonly upwinding: number;
  /** The fraction of the defect that a step corrects. */
  readonly damping: number;
  readonly relaxation: DgsOptions['relaxation'];
}

/** Beyond this Reynolds number, coarse grids are too viscous to correct an eddy in one visit. */
const FAST_FLOW_FROM = 200;
/** Without acceleration, the slowest error lasts about this many times as long. */
const UNACCELERATED_SLOWDOWN = 3;

const affordableDepth = (size: number) => (size > 2e7 ? 0 : size > 6e6 ? 2 : size > 5e5 ? 4 : 8);

/**
 * Each step that acceleration remembers costs as much memory as the state. Fine grids need few, so ranks keep no more
 * than one process would, except that they keep two where it has room for none.
 */
export function accelerationDepth({ wholeSize, largestSize }: CellLayout): number {
  return Math.max(affordableDepth(wholeSize), Math.min(2, affordableDepth(largestSize)));
}

export function tuningOf(flow: VolumeFlow, options: DgsOptions) {
  const upwind = orderOf(options) === 1;
  const usual: CycleAttempt = {
    shape: 'V',
    preSweeps: 1,
    postSweeps: 1,
    coarsestSweeps: () => 2,
    potentialSweeps: 2,
    upwinding: upwind ? 1 : 0.65,
    damping: 1,
    relaxation: options.relaxation,
  };
  // With no defect to correct, acceleration does best on cheap cycles, with no sweep before the coarse correction.
  const slow: CycleAttempt =
    upwind && options.accelerate ? { ...usual, preSweeps: 0, potentialSweeps: 1 } : usual;
  const fast: CycleAttempt = { ...usual, shape: 'F' };
  const robust: CycleAttempt = { ...usual, preSweeps: 3, postSweeps: 3, upwinding: 1, relaxation: 'point' };
  // The paper gives no counts of sweeps. Its coarsest grids have up to 8³ cells, and need more than ours.
  const paper: CycleAttempt = {
    ...usual,
    potentialSweeps: 1,
    upwinding: 1,
    coarsestSweeps: ({ cells }) => 2 * Math.max(...cells),
  };
  const isPaper = options.iteration === 'paper';
  const accelerated = options.accelerate && !isPaper;
  const slowdown = accelerated ? 1 : UNACCELERATED_SLOWDOWN;
  return {
    accelerated,
    attempts: isPaper
      ? [paper]
      : [flow.reynolds > FAST_FLOW_FROM ? fast : slow, robust, { ...robust, damping: 0.6 }],
    patience: 40 * slowdown,
    errorHalfLife: slowdown * Math.min(6, flow.reynolds / 300),
  };
}
