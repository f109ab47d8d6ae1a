import type { Operator, Smoother } from '@vcycle/core';
import type { FlowLevel } from './level';

/** The first-order equations: with ψ upwinded, Luchini's (9), which the smoother solves; without, his (3). */
export function upwindOperator(level: FlowLevel, upwindsPsi: boolean): Operator {
  const { kernels, rows, shape, metrics, convection } = level;
  return {
    size: 2 * level.layout.plane,
    residual(state, rhs, out) {
      kernels.upwindResidual(rows, shape, metrics, state, rhs, out, convection.reynolds, Number(upwindsPsi));
    },
  };
}

/** Red-black Gauss-Seidel on equation (9), solving for ψ and ω of a node together. */
export function coupledSmoother({ kernels, rows, shape, metrics, convection }: FlowLevel): Smoother {
  return {
    smooth(state, rhs, sweeps) {
      if (!rows.shared) {
        kernels.sweep(rows, shape, metrics, state, rhs, convection.reynolds, sweeps);
        return;
      }
      for (let sweep = 0; sweep < sweeps; sweep++) {
        kernels.sweep(rows, shape, metrics, state, rhs, convection.reynolds, 1);
        kernels.finishSweep(rows, shape, metrics, state, rhs, convection.reynolds);
      }
    },
  };
}
