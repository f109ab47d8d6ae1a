import { coarsenedGrids, type GridHierarchy, tensorTransfer } from '@vcycle/core';
import { type FlowLevel, flowLevel } from '../../box/level';
import { linesOf, thomFormula, wallEquations } from '../discretisation/lines';

/** On fewer cells than this, the coarse correction of a fast flow does more harm than good. */
const COARSEST_CELLS = 8;

/** The linear operator L on every level: Newton's linearisation, with upwind convection. */
export interface LinearisedHierarchy extends GridHierarchy {
  /** Makes L that of the flow `state`. The finest level reads it in place, so it must not change meanwhile. */
  freeze(state: Float64Array): void;
}

/** Alternating zebra line relaxation, and the operator that it relaxes. */
function linearisedLevel(level: FlowLevel, flow: () => Float64Array, scratch: Float64Array) {
  const { kernels, convection } = level;
  const { plane } = level.layout;
  const directions = linesOf(level);
  const walls = wallEquations(level, directions, thomFormula);
  return {
    operator: {
      size: 2 * plane,
      residual(state: Float64Array, rhs: Float64Array, out: Float64Array) {
        const [{ groups, shape }] = directions;
        kernels.lineResidual(groups, ...shape, plane, convection.reynolds / 4, flow(), state, rhs, out);
        walls(state, rhs, out);
      },
    },
    smoother: {
      smooth(state: Float64Array, rhs: Float64Array, sweeps: number) {
        walls(state, rhs);
        for (let pass = 0; pass < 2 * sweeps; pass++) {
          const { groups, shape, orientation } = directions[pass % 2];
          const signed = (orientation * convection.reynolds) / 4;
          for (let colour = 2; colour > 0; colour--)
            kernels.relaxLines(groups, ...shape, colour, plane, signed, flow(), state, rhs, scratch);
          walls(state, rhs);
        }
      },
    },
  };
}

export function linearisedHierarchy(finest: FlowLevel): LinearisedHierarchy {
  const { runtime, sticks, convection, layout } = finest;
  const grids = coarsenedGrids(finest.grid, COARSEST_CELLS);
  const coarser = grids.slice(1).map((grid) => flowLevel(runtime, grid, sticks, convection));
  const transfers = coarser.map(({ grid }, k) => tensorTransfer(runtime, grids[k], grid, 2));
  const scratch = runtime.arena.doubles(3 * (layout.columns + 3) * (layout.rows + 3));
  const flows = [scratch, ...coarser.map((level) => runtime.arena.doubles(2 * level.layout.plane))];
  return {
    levels: [finest, ...coarser].map((level, k) => linearisedLevel(level, () => flows[k], scratch)),
    transfers,
    freeze(state) {
      flows[0] = state;
      transfers.forEach((transfer, k) => {
        transfer.restrictState(flows[k], flows[k + 1]);
      });
    },
  };
}
