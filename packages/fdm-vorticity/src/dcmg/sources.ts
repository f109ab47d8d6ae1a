// The right-hand side of the equations in kernels/upwind.ts: the walls' speeds and the curl of the force.
import { type Axis, controlLength } from '@vcycle/core';
import { type BoxFlow, forceCurl, INWARD_SLOPE, wallDrive } from '@vcycle/core/box-flow';
import { type FlowLevel, OMEGA } from './level';

/** Calls `visit` for each node of a side but its ends, with the axis along it and the distance to the next node in. */
export function eachWallNode(
  { grid, layout }: FlowLevel,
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

/** `rhs` starts as zeros. */
export function addSources(level: FlowLevel, { sides, force }: BoxFlow, rhs: Float64Array): void {
  sides.forEach((side, k) => {
    if (side.sticks)
      eachWallNode(
        level,
        k,
        (index, along, node) => (rhs[index] -= INWARD_SLOPE[k] * wallDrive(side, along, node)),
      );
  });
  if (force.largest > 0) level.layout.write(forceCurl(level.grid, force), rhs, OMEGA);
}
