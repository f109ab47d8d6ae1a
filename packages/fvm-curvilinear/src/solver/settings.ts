// The settings of SIMPLEC and its cycle, from the fastest to the most robust. None changes the answer, and a solve that
// fails is tried again with the next.
import type { CurvilinearCase } from '../discretisation/domain/flow';
import type { CurvilinearOptions } from '../options';
import type { Relaxation } from './simplec';

export interface SimplecSettings extends Relaxation {
  /** Before and after each coarse correction. */
  readonly sweeps: number;
  /** The weight of the correction to second order on coarse levels. */
  readonly coarseCorrection: number;
  /** Levels with fewer cells in a direction are left out. */
  readonly fewestCells: number;
  /** So are those with less than this fraction of `resolvingCells`. */
  readonly leastResolution: number;
  /** The most on the coarsest level. */
  readonly coarsestSweeps: number;
}

const FAST: SimplecSettings = {
  convective: 0.5,
  diffusive: 0.1,
  drag: 0.3,
  buoyant: 1,
  viscous: 1,
  falseTimeRate: 0,
  sources: 1,
  momentumSweeps: 1,
  pressureSweeps: 2,
  sweeps: 1,
  coarseCorrection: 1,
  fewestCells: 0,
  leastResolution: 0,
  coarsestSweeps: 60,
};
const STANDARD: SimplecSettings = {
  ...FAST,
  momentumSweeps: 2,
  pressureSweeps: 3,
  sweeps: 2,
  coarseCorrection: 0.75,
};
const ROBUST: SimplecSettings = {
  ...STANDARD,
  convective: 1,
  diffusive: 0.4,
  drag: 0.4,
  buoyant: 2,
  pressureSweeps: 4,
  sweeps: 3,
  coarseCorrection: 0,
};
const MOST_ROBUST: SimplecSettings = {
  ...ROBUST,
  convective: 2,
  diffusive: 1,
  drag: 1,
  buoyant: 4,
  sweeps: 5,
  fewestCells: 12,
};
/** With no coarse levels, long steps matter more than smoothing. */
const SINGLE_GRID: SimplecSettings = { ...FAST, convective: 0.1, diffusive: 0.02, pressureSweeps: 4 };

/** On levels much coarser than the first grid, the production of turbulence bears no likeness to the fine one's. */
const TURBULENT: SimplecSettings = {
  ...STANDARD,
  viscous: 0.6,
  falseTimeRate: 1,
  pressureSweeps: 5,
  coarseCorrection: 0.35,
  leastResolution: 0.4,
  coarsestSweeps: 16,
};
/** While the eddy viscosity still changes much from sweep to sweep, the pressure's viscous term would lag behind it. */
const TURBULENT_START: SimplecSettings = { ...TURBULENT, viscous: 0 };
const TURBULENT_ROBUST: SimplecSettings = {
  ...TURBULENT_START,
  convective: 1,
  falseTimeRate: 2,
  sources: 2,
  pressureSweeps: 8,
  sweeps: 3,
  coarseCorrection: 0,
  leastResolution: 0.7,
  coarsestSweeps: 40,
};
const TURBULENT_MOST_ROBUST: SimplecSettings = {
  ...TURBULENT_ROBUST,
  convective: 2,
  falseTimeRate: 4,
  sources: 3,
  buoyant: 4,
  pressureSweeps: 12,
  sweeps: 5,
};
/** For a turbulent flow on its way from rest. */
export const START_UP_SETTINGS = [TURBULENT_START, TURBULENT_ROBUST, TURBULENT_MOST_ROBUST];

/** Its `factor` is the only under-relaxation. The paper leaves the numbers of sweeps to the user. */
const PAPER: SimplecSettings = {
  ...FAST,
  convective: 0,
  diffusive: 0,
  buoyant: 0,
  viscous: 0,
  pressureSweeps: 8,
};

/** Up to this Péclet number of a mean cell, one sweep on each side is enough. */
const RESOLVED_PECLET = 10;
/** Past this Péclet number of the flow, the coarsest levels no longer resemble it. */
const HIGH_PECLET = 4000;

export function settingsFor(
  { peclet, problem, turbulence }: CurvilinearCase,
  counts: readonly number[],
  { iteration, underRelaxation, multigrid }: CurvilinearOptions,
): SimplecSettings[] {
  if (iteration === 'paper') return [{ ...PAPER, factor: underRelaxation }];
  if (!multigrid)
    return turbulence
      ? [{ ...TURBULENT_START, pressureSweeps: 12 }, TURBULENT_MOST_ROBUST]
      : [SINGLE_GRID, ROBUST, MOST_ROBUST];
  if (turbulence) return [TURBULENT, ...START_UP_SETTINGS];
  // A time step steadies the iteration by itself.
  if (problem.time ?? peclet <= RESOLVED_PECLET * Math.min(...counts))
    return [FAST, STANDARD, ROBUST, MOST_ROBUST];
  return peclet > HIGH_PECLET
    ? [{ ...STANDARD, fewestCells: 12 }, STANDARD, ROBUST, MOST_ROBUST]
    : [STANDARD, ROBUST, MOST_ROBUST];
}
