// How boldly to relax. Nothing here changes the answer, and a solve that fails moves on to the next, gentler attempt.
import type { FlowCase } from '../discretisation/domain/flow';
import type { Relaxation } from './simplec';

export interface Attempt extends Relaxation {
  /** Before and after each coarse correction. */
  readonly sweeps: number;
  /** The share of the correction to second order on coarse levels. */
  readonly coarseCorrection: number;
  /** Levels with fewer cells in a direction are left out. */
  readonly fewestCells: number;
  /** So are those with less than this share of the cells that outline the flow. */
  readonly leastResolution: number;
  /** The most on the coarsest level. */
  readonly coarsestSweeps: number;
}

const BRISK: Attempt = {
  convective: 0.5,
  diffusive: 0.1,
  drag: 0.3,
  buoyant: 1,
  viscous: 1,
  pace: 0,
  sources: 1,
  momentumSweeps: 1,
  pressureSweeps: 2,
  sweeps: 1,
  coarseCorrection: 1,
  fewestCells: 0,
  leastResolution: 0,
  coarsestSweeps: 60,
};
const FIRM: Attempt = { ...BRISK, momentumSweeps: 2, pressureSweeps: 3, sweeps: 2, coarseCorrection: 0.75 };
const GENTLE: Attempt = {
  ...FIRM,
  convective: 1,
  diffusive: 0.4,
  drag: 0.4,
  buoyant: 2,
  pressureSweeps: 4,
  sweeps: 3,
  coarseCorrection: 0,
};
const GENTLEST: Attempt = {
  ...GENTLE,
  convective: 2,
  diffusive: 1,
  drag: 1,
  buoyant: 4,
  sweeps: 5,
  fewestCells: 12,
};
/** With no coarse levels, long steps matter more than smoothing. */
const ALONE: Attempt = { ...BRISK, convective: 0.1, diffusive: 0.02, pressureSweeps: 4 };

/** On levels much coarser than the first grid, the production of turbulence bears no likeness to the fine one's. */
const EDDYING: Attempt = {
  ...FIRM,
  viscous: 0.6,
  pace: 1,
  pressureSweeps: 5,
  coarseCorrection: 0.35,
  leastResolution: 0.4,
  coarsestSweeps: 16,
};
/** While the eddy viscosity still leaps from sweep to sweep, a pressure that answers it would be left behind. */
export const WARY: Attempt = { ...EDDYING, viscous: 0 };
const WARIER: Attempt = {
  ...WARY,
  convective: 1,
  pace: 2,
  sources: 2,
  pressureSweeps: 8,
  sweeps: 3,
  coarseCorrection: 0,
  leastResolution: 0.7,
  coarsestSweeps: 40,
};
const WARIEST: Attempt = {
  ...WARIER,
  convective: 2,
  pace: 4,
  sources: 3,
  buoyant: 4,
  pressureSweeps: 12,
  sweeps: 5,
};

/** Up to this Péclet number of a mean cell, one sweep on each side is enough. */
const RESOLVED_PECLET = 10;
/** Past this Péclet number of the flow, the coarsest levels no longer resemble it. */
const FAST_PECLET = 4000;

export function attemptsFor(
  { peclet, problem, turbulence }: FlowCase,
  counts: readonly number[],
  multigrid: boolean,
): Attempt[] {
  if (!multigrid) return turbulence ? [{ ...WARY, pressureSweeps: 12 }, WARIEST] : [ALONE, GENTLE, GENTLEST];
  if (turbulence) return [EDDYING, WARY, WARIER, WARIEST];
  // A time step steadies the iteration by itself.
  if (problem.time ?? peclet <= RESOLVED_PECLET * Math.min(...counts)) return [BRISK, FIRM, GENTLE, GENTLEST];
  return peclet > FAST_PECLET
    ? [{ ...FIRM, fewestCells: 12 }, FIRM, GENTLE, GENTLEST]
    : [FIRM, GENTLE, GENTLEST];
}
