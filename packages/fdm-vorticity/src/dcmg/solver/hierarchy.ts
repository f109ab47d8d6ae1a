// Luchini's equation (9) on a sequence of levels, with its smoother and the transfers between them.
import {
  coarsenedGrids,
  controlLength,
  type GridHierarchy,
  type Smoother,
  type TensorGrid,
  tensorTransfer,
  type Transfer,
} from '@vcycle/core';
import { halvedGrids } from '../../box/grids';
import { type VorticityLevel, vorticityLevel, OMEGA, PSI } from '../../box/level';
import { upwindOperator } from '../discretisation/upwind';

/** Red-black Gauss-Seidel on equation (9), solving for ψ and ω of a node together. */
export function coupledSmoother({ kernels, rows, shape, metrics, convection }: VorticityLevel): Smoother {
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

function hierarchyOn(
  finest: VorticityLevel,
  grids: readonly TensorGrid[],
  transfer: (fine: VorticityLevel, coarse: VorticityLevel) => Transfer,
): GridHierarchy {
  const { runtime, sticks, convection } = finest;
  const levels = [finest, ...grids.slice(1).map((grid) => vorticityLevel(runtime, grid, sticks, convection))];
  return {
    levels: levels.map((level) => ({
      operator: upwindOperator(level, true),
      smoother: coupledSmoother(level),
    })),
    transfers: levels.slice(1).map((coarse, k) => transfer(levels[k], coarse)),
  };
}

const fullWeighting = (fine: VorticityLevel, coarse: VorticityLevel) =>
  tensorTransfer(fine.runtime, fine.grid, coarse.grid, 2);

/**
 * For a halved grid. A sweep ends on the black nodes and leaves them no residual, so a coarse node, which is red,
 * takes half of its own. The equations are integrals over control volumes, so the ratio of those enters too.
 */
function halfInjection(fine: VorticityLevel, coarse: VorticityLevel): Transfer {
  const transfer = fullWeighting(fine, coarse);
  const [alongX, alongY] = (['x', 'y'] as const).map((axis) =>
    coarse.grid[axis].map((_, k, nodes) => controlLength(nodes, k) / controlLength(fine.grid[axis], 2 * k)),
  );
  return {
    ...transfer,
    restrictResidual(from, to) {
      transfer.restrictState(from, to);
      for (const field of [PSI, OMEGA])
        for (let j = 0; j < alongY.length; j++)
          for (let i = 0; i < alongX.length; i++)
            to[coarse.layout.index(i, j, field)] *= (alongX[i] * alongY[j]) / 2;
    },
  };
}

/** Joins only thin cells, down to about `coarsestCells` across, and restricts by full weighting. */
export function semiCoarsenedHierarchy(finest: VorticityLevel, coarsestCells: number): GridHierarchy {
  return hierarchyOn(finest, coarsenedGrids(finest.grid, coarsestCells), fullWeighting);
}

/** The paper's: each grid has half the cells each way, and residuals are restricted by half injection. */
export function halvedHierarchy(finest: VorticityLevel, coarsestCells: number): GridHierarchy {
  return hierarchyOn(finest, halvedGrids(finest.grid, coarsestCells), halfInjection);
}
