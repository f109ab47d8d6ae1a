// The first state on a mesh. Neither sets the boundary's values.
import { distance } from '@vcycle/core';
import { pointOf, type Subdivided, weightsBetween } from '@vcycle/mesh/triangles';
import { sidesOf } from '../discretisation/boundary/sides';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { besideWall } from '../discretisation/equations/wilcox';
import { type TurbulentSolution, unitsOf, UNKNOWNS } from '../solution/turbulent-solution';
import { K, LEAST_K } from '../discretisation/equations/unknowns';
import { footOn, nearestWalls } from '../discretisation/boundary/walls';

/** The shift that takes one mesh's wall to the other's has halved at this many times its own length from the wall. */
const SHIFT_REACH = 20;

const wallsOf = ({ constraints, flow }: TurbulentEquations) =>
  constraints.sides.filter(({ rim }) => flow.walls[rim]);

/** The fluid at rest, with the case's first turbulence, which gives way to the walls. */
export function startAtRest(equations: TurbulentEquations, state: Float64Array): void {
  const { space, flow } = equations;
  const { distances } = nearestWalls(space.mesh, wallsOf(equations));
  state.fill(0);
  space.nodes.forEach((node, dof) => {
    const far = flow.atStart(pointOf(space.mesh.points, node));
    const { k, omega } = besideWall(far, distances[node] / flow.units.length, flow.friction, flow.nu);
    state.set([k, omega ** -0.5], 5 * dof + K);
  });
}

/**
 * Where each node is to be read from in another mesh. Two polygons of one curved wall can lie many layers apart, so
 * the nodes near a wall move with it.
 */
function placesIn(other: Subdivided, equations: TurbulentEquations): (node: number) => number[] {
  const { mesh } = equations.space;
  const walls = wallsOf(equations);
  const theirs = sidesOf(other, 1, equations.flow);
  const { nearest, distances } = nearestWalls(mesh, walls);
  const shifts = walls.map((side) =>
    [0, 1].map((t) => {
      const [x, y] = side.at(t);
      let [shift, least] = [[0, 0], Infinity];
      for (const candidate of theirs) {
        if (candidate.rim !== side.rim) continue;
        const foot = footOn(other, candidate, x, y);
        const distance = (foot[0] - x) ** 2 + (foot[1] - y) ** 2;
        if (distance < least) [shift, least] = [[foot[0] - x, foot[1] - y], distance];
      }
      return shift;
    }),
  );
  return (node) => {
    const [x, y] = pointOf(mesh.points, node);
    if (nearest[node] < 0) return [x, y];
    const [side, [first, second]] = [walls[nearest[node]], shifts[nearest[node]]];
    const t = distance(footOn(mesh, side, x, y), side.at(0)) / side.length;
    const shift = first.map((part, axis) => part + t * (second[axis] - part));
    const share = 1 / (1 + distances[node] / (SHIFT_REACH * Math.hypot(...shift))) || 0;
    return [x + share * shift[0], y + share * shift[1]];
  };
}

function weightsBySearch(
  { fields, data }: TurbulentSolution,
  equations: TurbulentEquations,
): ReturnType<typeof weightsBetween> {
  const count = (equations.space.mesh as Subdivided).cornerCount;
  const [nodes, weights] = [new Int32Array(3 * count), new Float64Array(3 * count)];
  const placeOf = placesIn(data.triangulation, equations);
  for (const node of equations.space.nodes) {
    const { cell, s, t } = fields.atlas.locate(placeOf(node));
    const shares = [1 - s - t, s, t].map((share) => Math.max(share, 0));
    nodes.set(data.triangulation.cells.subarray(6 * cell, 6 * cell + 3), 3 * node);
    weights.set(
      shares.map((share) => share / (shares[0] + shares[1] + shares[2])),
      3 * node,
    );
  }
  return { nodes, weights };
}

/** A solution on any mesh of the domain, interpolated. */
export function startFrom(
  guess: TurbulentSolution,
  equations: TurbulentEquations,
  state: Float64Array,
): void {
  const { space, flow } = equations;
  const [from, to] = [guess.data.triangulation, space.mesh as Subdivided];
  const { nodes, weights } =
    from.patches === to.patches ? weightsBetween(from, to) : weightsBySearch(guess, equations);
  unitsOf(flow).forEach((unit, unknown) => {
    const values = guess.data[UNKNOWNS[unknown]];
    for (let dof = 0; dof < space.count; dof++) {
      let sum = 0;
      for (let slot = 3 * space.nodes[dof]; slot < 3 * space.nodes[dof] + 3; slot++)
        sum += weights[slot] * values[nodes[slot]];
      state[5 * dof + unknown] = unknown < K ? sum / unit : Math.max(sum / unit, LEAST_K);
    }
  });
}
