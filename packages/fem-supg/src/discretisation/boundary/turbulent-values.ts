// What walls and inlets prescribe.
import { pointOf } from '@vcycle/mesh/triangles';
import { type Constraints, velocityOn } from './constraints';
import type { Space } from '../space';
import { BRISK, type TurbulentFlow } from '../turbulent-flow';
import { sublayerOmega } from '../equations/wilcox';
import { endsOf, K, LEAST_K, U, V } from '../equations/unknowns';
import { distanceFrom, wallCellHeights } from './walls';

/** A wall's ω is the sublayer's at this share of the first cell's height, which moves the wall by as much. */
const WALL_DISTANCE = 0.01;

interface Setting {
  readonly space: Space;
  readonly flow: TurbulentFlow;
  readonly constraints: Constraints;
}

/**
 * Where an inlet meets a wall, the corner moves with the wall, whose first side is far longer than the inlet's and
 * would slip. The inlet's next node makes up the flow rate.
 */
function stopAtWalls({ space, flow, constraints }: Setting, state: Float64Array): void {
  const { sides } = constraints;
  const { walls, inflows, units } = flow;
  const wallsAt = new Map(
    sides.flatMap((side) =>
      walls[side.rim] ? [0, 1].map((t) => [side.nodes[2 * t], { side, t }] as const) : [],
    ),
  );
  sides.forEach((side, n) => {
    for (const t of inflows[side.rim] ? [0, 1] : []) {
      const [wall, beyond] = [wallsAt.get(side.nodes[2 * t]), sides.at(n + 1 - 2 * t)];
      if (!wall || beyond?.nodes[2 * t] !== side.nodes[2 - 2 * t] || !inflows[beyond.rim]) continue;
      const [corner, next] = t === 0 ? endsOf(space, side) : endsOf(space, side).reverse();
      velocityOn(wall.side, wall.t).forEach((part, axis) => {
        const excess = state[corner + axis] - part / units.speed;
        state[corner + axis] -= excess;
        state[next + axis] += (excess * side.length) / (side.length + beyond.length);
      });
    }
  });
}

function imposeInflows({ space, flow, constraints: { sides } }: Setting, state: Float64Array): void {
  const walls = sides.filter(({ rim }) => flow.walls[rim]);
  for (const { rim, nodes } of sides) {
    const inflow = flow.inflows[rim];
    if (!inflow) continue;
    for (const node of [nodes[0], nodes[2]]) {
      const { k, omega } = inflow(pointOf(space.mesh.points, node));
      // No ω is less than a wall makes it, and an inlet that said otherwise would do so across the thinnest cells.
      const least = sublayerOmega(flow.nu, distanceFrom(space.mesh, walls, node) / flow.units.length);
      state.set([Math.max(k, LEAST_K), Math.max(omega, least) ** -0.5], 5 * space.dofs[node] + K);
    }
  }
}

/** Section 7: k = 0, and the sublayer's ω, or on a very coarse mesh that of the flow's large eddies. */
function imposeWalls({ space, flow, constraints: { sides } }: Setting, state: Float64Array): void {
  const heights = wallCellHeights(space.mesh, sides);
  const thinnest = new Map<number, number>();
  sides.forEach((side, n) => {
    for (const first of flow.walls[side.rim] ? endsOf(space, side) : [])
      thinnest.set(first, Math.min(heights[n], thinnest.get(first) ?? Infinity));
  });
  for (const [first, height] of thinnest) {
    const omega = sublayerOmega(flow.nu, (WALL_DISTANCE * height) / flow.units.length);
    state.set([0, Math.max(omega, BRISK.omega) ** -0.5], first + K);
  }
}

/** `spare` is overwritten. */
export function imposeBoundaryValues(setting: Setting, state: Float64Array, spare: Float64Array): void {
  const { space, constraints } = setting;
  for (let dof = 0; dof < space.count; dof++)
    for (const axis of [U, V]) spare[3 * dof + axis] = state[5 * dof + axis];
  constraints.impose(spare);
  for (const dof of constraints.dofs) state.set(spare.subarray(3 * dof, 3 * dof + 2), 5 * dof);
  stopAtWalls(setting, state);
  imposeInflows(setting, state);
  imposeWalls(setting, state);
}
