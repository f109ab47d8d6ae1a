import type { Axis } from './stencils';

/** The nodes of a plane grid: every x with every y. */
export interface TensorGrid {
  readonly x: Axis;
  readonly y: Axis;
}

/** A point smoother still smooths along cells this many times longer than the thinnest. */
const TOLERATED_ASPECT = 3;

function thinnestCell(axis: Axis): number {
  let least = Infinity;
  for (let k = 1; k < axis.length; k++) least = Math.min(least, axis[k] - axis[k - 1]);
  return least;
}

/**
 * Joins neighbouring cells in pairs where they make a cell no longer than `limit`. It works inwards from
 * both ends, so that the walls keep regular cells and a symmetric axis stays symmetric.
 */
function joinCells(axis: Axis, limit: number): Axis {
  const dropped = new Set<number>();
  let low = 0;
  let high = axis.length - 1;
  const joins = (from: number) => axis[from + 2] - axis[from] <= limit && dropped.add(from + 1);
  while (high - low >= 4) {
    low += joins(low) ? 2 : 1;
    high -= joins(high - 2) ? 2 : 1;
  }
  if (high - low === 2) joins(low);
  return axis.filter((_, node) => !dropped.has(node));
}

/**
 * Ever coarser grids, each made of some nodes of the one before, down to about `fewestCells` a side.
 *
 * A point smoother damps error only across the short side of a cell, so only thin cells are joined: a
 * uniform grid is halved, long cells are semi-coarsened, and a graded grid loses its grading first.
 * Any cell count works.
 */
export function coarsenedGrids(finest: TensorGrid, fewestCells: number): TensorGrid[] {
  const grids = [finest];
  // The margin keeps rounding from deciding between cells of one length.
  let limit = 2.001 * TOLERATED_ASPECT * Math.min(thinnestCell(finest.x), thinnestCell(finest.y));
  const longestCell =
    Math.min(...[finest.x, finest.y].map((axis) => axis[axis.length - 1] - axis[0])) / fewestCells;
  for (let last = false; !last; limit *= 2) {
    last = limit >= 2 * TOLERATED_ASPECT * longestCell;
    const fine = grids[grids.length - 1];
    const [x, y] = [fine.x, fine.y].map((axis) => {
      const joined = joinCells(axis, Math.min(limit, 1.5 * longestCell));
      return joined.length > fewestCells ? joined : axis;
    });
    if (x.length < fine.x.length || y.length < fine.y.length) grids.push({ x, y });
  }
  return grids;
}
