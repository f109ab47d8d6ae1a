// The right-hand side of the equations for ψ and ω, integrated over the nodes' cells.
import type { TensorGrid } from '../grids/coarsening';
import type { PlaneLayout } from '../grids/layout';
import { type Axis, controlLength } from '../grids/stencils';
import { forceCurl, INWARD_SLOPE, wallDrive } from './drives';
import type { BoxFlow } from './flow';

/** A grid, and how its vectors are stored. */
export interface StoredGrid {
  readonly grid: TensorGrid;
  readonly layout: PlaneLayout;
}

/** Calls `visit` for each node of a side but its ends, with the axis along it and the distance to the next node in. */
export function eachWallNode(
  { grid, layout }: StoredGrid,
  side: number,
  visit: (index: number, along: Axis, node: number, depth: number) => void,
): void {
  const [along, across] = side < 2 ? [grid.y, grid.x] : [grid.x, grid.y];
  const wall = (side % 2) * (across.length - 1);
  const depth = 2 * controlLength(across, wall);
  for (let node = 1; node < along.length - 1; node++) {
    visit(side < 2 ? layout.index(wall, node) : layout.index(node, wall), along, node, depth);
  }
}

/**
 * Writes into `rhs`, which starts as zeros: in field 0 at no-slip walls, −∂ψ/∂n times the node's length of wall,
 * with n into the box; and in field 1, the curl of the force times the node's area.
 */
export function addSources(level: StoredGrid, { sides, force }: BoxFlow, rhs: Float64Array): void {
  sides.forEach((side, k) => {
    if (side.sticks)
      eachWallNode(
        level,
        k,
        (index, along, node) => (rhs[index] -= INWARD_SLOPE[k] * wallDrive(side, along, node)),
      );
  });
  if (force.largest > 0) level.layout.write(forceCurl(level.grid, force), rhs, 1);
}
