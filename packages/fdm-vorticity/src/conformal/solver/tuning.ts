// How hard a bearing will be to solve, and the settings that follow from it.
//
// Algorithm B leaves convection out of what it inverts, so its rate is set by the ratio of convection to
// diffusion across the widest gap. In a thin gap that is the reduced Reynolds number of lubrication theory.
import { clamp } from '@vcycle/core';
import type { Bearing } from '../discretisation/bearing';

/** Up to this ratio, Stokes flow is a good first guess. */
const EASY = 150;
/** A grid is too coarse beyond this ratio for each cell across the gap. */
const RESOLVABLE = 50;

export function tuningOf({ reynolds, radii, offset }: Bearing, cellsAcross: number) {
  const widestGap = radii[1] - 1 + Math.abs(offset);
  const ratio = reynolds * widestGap * Math.min(1, widestGap);
  return {
    /** These two are fractions of the case's Reynolds number. */
    easy: EASY / ratio,
    resolvable: (RESOLVABLE * cellsAcross) / ratio,
    /** The cycles that acceleration remembers, at 24 bytes a node each. */
    depth: clamp(Math.round(ratio / 15), 6, 60),
    /** Acceleration mends a step that is too long, but can do nothing with none. */
    shortestStep: Math.min(0.2, 40 / ratio),
    patience: Math.min(100, 30 + ratio / 20),
    errorHalfLife: Math.min(30, ratio / 60),
  };
}
