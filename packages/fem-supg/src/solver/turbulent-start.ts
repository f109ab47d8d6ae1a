// The first state on a turbulent mesh, and the interpolation between two such meshes. Neither sets the boundary's values.
import { type Interpolation, oncePerObject } from '@vcycle/core';
import { interpolated, locateNear } from '@vcycle/fem';
import { pointOf, type Subdivided, weightsBetween } from '@vcycle/mesh/triangles';
import { sidesOf } from '../discretisation/boundary/sides';
import { distanceTo, nearestOn, nearestWalls } from '../discretisation/boundary/walls';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { K, LEAST_K } from '../discretisation/equations/unknowns';
import { besideWall } from '../discretisation/equations/wilcox';
import { interpolationOf } from '../discretisation/grids/interpolation';
import type { MeshSpace } from '../discretisation/space';
import { cellsOf, interleaved } from '../solution/cells';
import { type SupgData, unitsOf } from '../solution/data';

/** The shift that takes one mesh's wall to the other's has halved at this many times its own length from the wall. */
const SHIFT_REACH = 20;

const wallsOf = ({ sides, flow }: TurbulentEquations) => sides.filter(({ rim }) => flow.walls[rim]);
const nearestWallsOf = oncePerObject((equations: TurbulentEquations) =>
  nearestWalls(equations.space.mesh, wallsOf(equations)),
);

/** The fluid at rest, with the case's first turbulence, which gives way to the walls. */
export function startAtRest(equations: TurbulentEquations, state: Float64Array): void {
  const { space, flow } = equations;
  const { distances } = nearestWallsOf(equations);
  state.fill(0);
  space.pointOfNode.forEach((point, node) => {
    const far = flow.atStart(pointOf(space.mesh.points, point));
    const { k, omega } = besideWall(far, distances[point] / flow.units.length, flow.friction, flow.viscosity);
    state.set([k, omega ** -0.5], 5 * node + K);
  });
}

/**
 * Where each point is to be read from in another mesh. Two polygons of one curved wall can lie many layers apart, so
 * the points near a wall move with it.
 */
function placesIn(other: Subdivided, equations: TurbulentEquations): (point: number) => number[] {
  const walls = wallsOf(equations);
  const theirs = sidesOf(other, 1, equations.flow);
  const { nearest, distances } = nearestWallsOf(equations);
  const shifts = walls.map((side) =>
    [side.at(0), side.at(1)].map(([x, y]) => {
      const closest = theirs
        .filter(({ rim }) => rim === side.rim)
        .reduce((a, b) => (distanceTo(b, x, y) < distanceTo(a, x, y) ? b : a));
      const foot = closest.at(nearestOn(closest, x, y));
      return [foot[0] - x, foot[1] - y];
    }),
  );
  return (point) => {
    const [x, y] = pointOf(equations.space.mesh.points, point);
    if (nearest[point] < 0) return [x, y];
    const [t, [first, second]] = [nearestOn(walls[nearest[point]], x, y), shifts[nearest[point]]];
    const shift = first.map((part, axis) => part + t * (second[axis] - part));
    const weight = 1 / (1 + distances[point] / (SHIFT_REACH * Math.hypot(...shift))) || 0;
    return [x + weight * shift[0], y + weight * shift[1]];
  };
}

/** From any mesh of the domain, with no negative weight. */
export function interpolationOnto(
  equations: TurbulentEquations,
  from: Pick<MeshSpace<Subdivided>, 'mesh' | 'nodeOfPoint' | 'nodeCount'>,
): Interpolation {
  const { space } = equations;
  if (from.mesh.patches === space.mesh.patches) {
    const { nodes, weights } = weightsBetween(from.mesh, space.mesh);
    return interpolationOf(from, space, 3, (point, add) => {
      for (let slot = 3 * point; slot < 3 * point + 3; slot++) add(nodes[slot], weights[slot]);
    });
  }
  const [cells, placeOf] = [cellsOf(from.mesh)(1), placesIn(from.mesh, equations)];
  return interpolationOf(from, space, 3, (point, add) => {
    const { cell, reference } = locateNear(cells, placeOf(point));
    const weights = [1 - reference[0] - reference[1], ...reference].map((weight) => Math.max(weight, 0));
    for (let k = 0; k < 3; k++)
      add(from.mesh.cells[6 * cell + k], weights[k] / (weights[0] + weights[1] + weights[2]));
  });
}

export function startFrom(
  { triangulation: mesh, unknowns }: SupgData<Subdivided>,
  equations: TurbulentEquations,
  state: Float64Array,
): void {
  const nodeOfPoint = new Int32Array(mesh.cornerCount).map((_, point) => point);
  const interpolation = interpolationOnto(equations, { mesh, nodeOfPoint, nodeCount: mesh.cornerCount });
  interpolated(
    interpolation,
    interleaved(...unknowns.map((values) => values.subarray(0, mesh.cornerCount))),
    state,
  );
  unitsOf(equations.flow).forEach((unit, field) => {
    for (let row = field; row < state.length; row += 5)
      state[row] = Math.max(state[row] / unit, field < K ? -Infinity : LEAST_K);
  });
}
