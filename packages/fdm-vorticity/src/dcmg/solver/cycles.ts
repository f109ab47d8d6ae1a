// The cycles that deferred correction is built on: the tuned one with its retries, and the paper's.
import type { GridHierarchy } from '@vcycle/core';
import type { VorticityLevel } from '../../box/level';
import { halvedHierarchy, semiCoarsenedHierarchy } from './hierarchy';

export interface CycleSettings {
  readonly hierarchy: (finest: VorticityLevel) => GridHierarchy;
  readonly shape: 'V' | 'F';
  readonly preSweeps: number;
  readonly postSweeps: number;
  readonly coarsestSweeps: number;
  /** The fraction of the defect that a step corrects. */
  readonly damping: number;
}

/** The paper does not name its coarsest grid. With 2 or 8 cells across, the cycles hardly differ. */
const PAPER_COARSEST_CELLS = 4;

/** Six sweeps on each level on the way to the coarsest, and three on the way back. */
export const PAPER_CYCLE: CycleSettings = {
  hierarchy: (finest) => halvedHierarchy(finest, PAPER_COARSEST_CELLS),
  shape: 'V',
  preSweeps: 6,
  postSweeps: 3,
  coarsestSweeps: 9,
  damping: 1,
};

/** With fewer nodes across, deferred correction limits the rate, and the cheaper V-cycle does as well. */
const F_CYCLE_FROM = 100;
/** Beyond this Reynolds number, very coarse grids get the flow so wrong that they are best left out. */
const FAST_FLOW_FROM = 2500;

function tuned(shape: 'V' | 'F', [preSweeps, postSweeps]: number[], coarsestCells: number, damping = 1) {
  const hierarchy = (finest: VorticityLevel) => semiCoarsenedHierarchy(finest, coarsestCells);
  return { hierarchy, shape, preSweeps, postSweeps, coarsestSweeps: 6, damping };
}

/** The first to try, and then one for each failure: the paper's sweep counts, with fewer coarse grids or damping. */
export function tunedCycles({ layout }: VorticityLevel, reynolds: number): CycleSettings[] {
  const shape = Math.min(layout.columns, layout.rows) > F_CYCLE_FROM ? 'F' : 'V';
  return [
    reynolds > FAST_FLOW_FROM ? tuned('V', [3, 3], 16) : tuned(shape, [2, 2], 8),
    tuned('V', [6, 3], 32),
    tuned('V', [6, 3], 12, 0.7),
    tuned('V', [6, 3], 48, 0.7),
  ];
}
