import { type Axis, integrate, type TensorGrid } from '@vcycle/core';
import type { BoxFlow } from '@vcycle/core/box-flow';

/** The cells across the box on the first grid. */
const FIRST_CELLS = 16;
/** The fewest on a grid that leads up to a requested one. */
const FEWEST_LEADING_CELLS = 11;
/** Data with fine detail moves the first grid up, but no further than this. */
const MOST_FIRST_CELLS = 128;
/** Up to this aspect ratio the long side gets cells in proportion; beyond it, by the square root. */
const PROPORTIONAL_ASPECT = 8;

/** How many times more cells a side of this length gets than the shorter side. */
function cellRatio(length: number): number {
  return length <= PROPORTIONAL_ASPECT ? length : Math.sqrt(PROPORTIONAL_ASPECT * length);
}

/**
 * Nodes x(t) at equal steps of t, with dx/dt ∝ 1 − γ cos²ᑫ(πt), or the like for one wall. q confines the
 * clustering to about one short side from a wall, and γ makes the cell at a wall `wallCell` times a mean
 * cell of the short side. The map does not depend on `cells`, so the grids form one smooth family.
 */
function gradedAxis(cells: number, length: number, walls: readonly boolean[], wallCell: number): Axis {
  const [low, high] = walls;
  if (wallCell === 1 || (!low && !high))
    return Float64Array.from({ length: cells + 1 }, (_, k) => length * (k / cells));
  const ratio = cellRatio(length);
  const power = 2 * Math.round(ratio ** 2 * (low && high ? 1 : 4));
  const bump = (t: number) => Math.cos(Math.PI * (low && high ? t : (low ? t : 1 - t) / 2)) ** power;
  const bumps = new Float64Array(cells + 1);
  for (let k = 0; k < cells; k++)
    bumps[k + 1] = bumps[k] + integrate(bump, k / cells, (k + 1) / cells, Infinity);
  const slope = (wallCell * ratio) / length;
  const gamma = (1 - slope) / (1 - slope * bumps[cells]);
  return bumps.map((sum, k) => length * ((k / cells - gamma * sum) / (1 - gamma * bumps[cells])));
}

/** The grids for a flow. `wallCell` is how much thinner than the mean a cell at a no-slip wall is. */
export function boxGrids({ problem, size, sides, detail }: BoxFlow, wallCell: number) {
  const { cells: requested, grading } = problem.solve;
  // A few cells cannot grow smoothly from very thin ones.
  const thinnest =
    grading === 'uniform' ? 1 : Math.min(1, Math.max(wallCell, 4 / Math.min(...(requested ?? [Infinity]))));
  const resolving = Math.min(MOST_FIRST_CELLS, 2 ** Math.ceil(Math.log2(1.5 * detail)));
  const first = requested
    ? [Math.max(FEWEST_LEADING_CELLS, resolving)]
    : size.map((length) => 2 * Math.round((Math.max(FIRST_CELLS, resolving) * cellRatio(length)) / 2));
  return {
    /** The cell counts of the first grid, or with `solve.cells` the fewest on a grid that leads up to that. */
    first,
    nodes(counts: readonly number[]): TensorGrid {
      const [x, y] = counts.map((count, axis) =>
        gradedAxis(count, size[axis], [sides[2 * axis].sticks, sides[2 * axis + 1].sticks], thinnest),
      );
      return { x, y };
    },
  };
}

/** A grid and those of every other node, for as long as both counts are even and leave `fewestCells` or more. */
export function halvedGrids(grid: TensorGrid, fewestCells: number): TensorGrid[] {
  const axes = [grid.x, grid.y];
  if (axes.some(({ length }) => length % 2 === 0 || length <= 2 * fewestCells)) return [grid];
  const [x, y] = axes.map((axis) => axis.filter((_, node) => node % 2 === 0));
  return [grid, ...halvedGrids({ x, y }, fewestCells)];
}
