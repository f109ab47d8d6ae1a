import type { PlannedLevel } from './coarsening';
import type { CellLayout } from '../discretisation/layout';
import { accelerationDepth } from './tuning';
import { mostRows } from '../discretisation/parallel/partition';
import { stagingLayout } from './transfer';

/** In the arena: the state, its right-hand side, its residual, the cycle's scratch space, and χ. */
const STATES_IN_ARENA = 4.25;
/** Outside it: the solution, the coarser grid's, and half a state for fields that are made to be measured. */
const STATES_OUTSIDE = 2;
/** With `initial`: the weights of a norm, and the states before and after following it. */
export const INITIAL_BYTES_PER_CELL = 3 * 4 * 8;
/** The records and the transfers' stencils, for each place on an axis of a level. */
const TABLE_BYTES = 1500;
/** For grids too large to plan. It is what a graded cube takes. */
export const ROUGH_BYTES_PER_CELL = 270;

const tableBytes = ({ cells }: CellLayout) => TABLE_BYTES * cells.reduce((sum, count) => sum + count + 8, 0);

/** Halos 1 and 2 deep are sent and received, which takes twice the room of the copies; the deepest takes it again. */
function messageValues({ partition, row, largestSize }: CellLayout, finest: boolean): number {
  return partition ? (finest ? 4 : 2) * (largestSize - 4 * row * mostRows(partition.owned)) : 0;
}

/** A level that is cut anew is made in one place, and sent to another and back. */
function stagingValues(finer: CellLayout | undefined, layout: CellLayout): number {
  const staging = finer && stagingLayout(finer, layout);
  return staging ? 3 * staging.largestSize + 2 * layout.largestSize : 0;
}

/** A coarse level has a state and a right-hand side. Any level may have four planes for the outlet. */
function levelBytes(layout: CellLayout, finer: CellLayout | undefined, states: number): number {
  const outlet = 4 * layout.row * layout.places(1);
  const shared = messageValues(layout, !finer) + stagingValues(finer, layout);
  return 8 * (states * layout.largestSize + outlet + shared) + tableBytes(layout);
}

/** All that a solve on these levels allocates, on the rank that needs most. */
export function systemBytes(levels: readonly PlannedLevel[]): number {
  const depth = accelerationDepth(levels[0].layout);
  const finestStates = STATES_IN_ARENA + STATES_OUTSIDE + (depth > 0 ? 1.5 + depth : 0);
  return levels.reduce((sum, { layout, withinPlanes }, k) => {
    // The planes' two cycles each have transfers of their own.
    const forPlanes = withinPlanes?.reduce(
      (bytes, within, n) => {
        const finer = n > 0 ? withinPlanes[n - 1] : layout;
        return bytes + levelBytes(within, finer, 2.5) + 8 * stagingValues(finer, within);
      },
      8 * 1.5 * layout.largestSize,
    );
    const own =
      k === 0 ? levelBytes(layout, undefined, finestStates) : levelBytes(layout, levels[k - 1].layout, 2);
    return sum + own + (forPlanes ?? 0);
  }, 0);
}
