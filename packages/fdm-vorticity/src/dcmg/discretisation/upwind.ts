import {
  coarsenedGrids,
  type GridHierarchy,
  type Operator,
  type Smoother,
  tensorTransfer,
} from '@vcycle/core';
import { type FlowLevel, flowLevel } from '../../box/level';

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

/** Equation (9) on a level and on coarser ones, down to about `coarsestCells` across. */
export function upwindHierarchy(finest: FlowLevel, coarsestCells: number): GridHierarchy {
  const { runtime, sticks, convection } = finest;
  const grids = coarsenedGrids(finest.grid, coarsestCells);
  const levels = [finest, ...grids.slice(1).map((grid) => flowLevel(runtime, grid, sticks, convection))];
  return {
    levels: levels.map((level) => ({
      operator: upwindOperator(level, true),
      smoother: coupledSmoother(level),
    })),
    transfers: grids.slice(1).map((coarse, k) => tensorTransfer(runtime, grids[k], coarse, 2)),
  };
}
