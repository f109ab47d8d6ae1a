import type { Operator } from '@vcycle/core';
import type { VorticityLevel } from '../../box/level';

/** The first-order equations: with ψ upwinded, Luchini's (9), which the smoother solves; without, his (3). */
export function upwindOperator(level: VorticityLevel, upwindsPsi: boolean): Operator {
  const { kernels, rows, shape, metrics, convection } = level;
  return {
    size: 2 * level.layout.plane,
    residual(state, rhs, out) {
      kernels.upwindResidual(rows, shape, metrics, state, rhs, out, convection.reynolds, Number(upwindsPsi));
    },
  };
}
