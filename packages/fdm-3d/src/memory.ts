import type { PlannedLevel } from './coarsening';
import type { Layout } from './layout';
import { accelerationDepth } from './pace';

/** In the arena: the state, its right-hand side, its residual, the cycle's scratch space, and χ. */
const STATES_IN_ARENA = 4.25;
/** Outside it: the solution that is being measured, the one before, and the coarser grid's. */
const STATES_OUTSIDE = 2.5;
/** The records and the transfers' stencils, for each place on an axis of a level. */
const TABLE_BYTES = 1500;
/** For grids too large to plan. It is what a graded cube takes. */
export const ROUGH_BYTES_PER_CELL = 270;

const tableBytes = ({ cells }: Layout) => TABLE_BYTES * cells.reduce((sum, count) => sum + count + 8, 0);
/** A coarse level has a state and a right-hand side. Any level may have four planes for the outlet. */
const levelBytes = (layout: Layout, states: number) =>
  8 * (states * layout.size + 4 * layout.plane) + tableBytes(layout);

/** All that a solve on these levels allocates. */
export function systemBytes(levels: readonly PlannedLevel[]): number {
  const depth = accelerationDepth(levels[0].layout);
  const finestStates = STATES_IN_ARENA + STATES_OUTSIDE + (depth > 0 ? 2 + depth : 0);
  return levels.reduce((sum, { layout, withinPlanes }, k) => {
    const forPlanes = withinPlanes?.reduce(
      (bytes, within) => bytes + levelBytes(within, 2.5),
      levelBytes(layout, 1.5),
    );
    return sum + levelBytes(layout, k === 0 ? finestStates : 2) + (forPlanes ?? 0);
  }, 0);
}
