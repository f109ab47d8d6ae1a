// What walls and inlets prescribe in turbulent flow.
import { pointOf } from '@vcycle/mesh/triangles';
import type { TurbulentEquations } from '../equations/turbulent-equations';
import { K, LEAST_K } from '../equations/unknowns';
import { sublayerOmega } from '../equations/wilcox';
import { DEFAULT_START } from '../turbulent-flow';
import { velocityOn } from './constraints';
import { distanceFrom, wallCellHeight } from './walls';

/** A wall's ω is the sublayer's at this fraction of the first cell's height, which moves the wall by as much. */
const WALL_DISTANCE = 0.01;

/**
 * Where an inlet meets a wall, the corner moves with the wall, whose first side is far longer than the inlet's and
 * would slip. The inlet's next node makes up the flow rate.
 */
function stopAtWalls({ flow, sides, constraints }: TurbulentEquations, state: Float64Array): void {
  const { walls, inflows, units } = flow;
  const wallsAt = new Map(
    sides.flatMap((side) =>
      walls[side.rim] ? [0, 1].map((t) => [side.points[2 * t], { side, t }] as const) : [],
    ),
  );
  sides.forEach((side, n) => {
    for (const t of inflows[side.rim] ? [0, 1] : []) {
      const [wall, beyond] = [wallsAt.get(side.points[2 * t]), sides.at(n + 1 - 2 * t)];
      if (!wall || beyond?.points[2 * t] !== side.points[2 - 2 * t] || !inflows[beyond.rim]) continue;
      const [corner, next] = [2 * t, 2 - 2 * t].map((k) => constraints.rowOf(side, k));
      velocityOn(wall.side, wall.t).forEach((part, axis) => {
        const excess = state[corner + axis] - part / units.speed;
        state[corner + axis] -= excess;
        state[next + axis] += (excess * side.length) / (side.length + beyond.length);
      });
    }
  });
}

function imposeInflows({ space, flow, sides }: TurbulentEquations, state: Float64Array): void {
  const walls = sides.filter(({ rim }) => flow.walls[rim]);
  for (const { rim, points } of sides) {
    const inflow = flow.inflows[rim];
    if (!inflow) continue;
    for (const point of [points[0], points[2]]) {
      const { k, omega } = inflow(pointOf(space.mesh.points, point));
      // No ω is less than a wall makes it, and an inlet that said otherwise would do so across the thinnest cells.
      const least = sublayerOmega(flow.viscosity, distanceFrom(space.mesh, walls, point) / flow.units.length);
      state.set([Math.max(k, LEAST_K), Math.max(omega, least) ** -0.5], 5 * space.nodeOfPoint[point] + K);
    }
  }
}

/** Section 7: k = 0, and the sublayer's ω, or on a very coarse mesh that of the flow's large eddies. */
function imposeWalls({ flow, sides, constraints }: TurbulentEquations, state: Float64Array): void {
  const thinnest = new Map<number, number>();
  for (const side of sides.filter(({ rim }) => flow.walls[rim]))
    for (const first of [0, 2].map((k) => constraints.rowOf(side, k)))
      thinnest.set(first, Math.min(wallCellHeight(side), thinnest.get(first) ?? Infinity));
  for (const [first, height] of thinnest) {
    const omega = sublayerOmega(flow.viscosity, (WALL_DISTANCE * height) / flow.units.length);
    state.set([0, Math.max(omega, DEFAULT_START.omega) ** -0.5], first + K);
  }
}

/** Gives the parts of `state` that are not free their values. */
export function imposeBoundaryValues(equations: TurbulentEquations, state: Float64Array): void {
  equations.constraints.impose(state);
  stopAtWalls(equations, state);
  imposeInflows(equations, state);
  imposeWalls(equations, state);
}
