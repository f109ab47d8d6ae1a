// How much a field varies over the cells round a point. Where the field is smooth that shrinks with the cells. Beside a
// jump it does not, and the value there has an error of the scheme's own making, which is alike on every grid.
import type { Point } from '../case/problem';
import { cellAt } from '../grids/stencils';
import { clamp } from '../clamp';
import { memoised } from '../memoised';
import { isSolid, nearestNodes } from '../method/solid-nodes';
import type { Mesh, Solution } from '../method/solution';
import { fieldAt } from '../ranks/pieces';
import type { FieldIntegrand } from './integrand';
import { evaluated } from './point-values';

/** The nodes that are at most `reach` cells from the one nearest to the point. */
function nodesAround({ points, cells, pointsPerCell }: Mesh, [x, y]: Point, reach: number): number[] {
  let [nearest, least] = [0, Infinity];
  for (let node = 0; 2 * node < points.length; node++) {
    const squared = (points[2 * node] - x) ** 2 + (points[2 * node + 1] - y) ** 2;
    if (squared < least) [nearest, least] = [node, squared];
  }
  const nodes = [nearest];
  // The pass that found each node, counted from 1.
  const found = new Uint8Array(points.length / 2).fill(1, nearest, nearest + 1);
  for (let pass = 1; pass <= reach; pass++) {
    for (let slot = 0; slot < cells.length; slot++) {
      if (found[cells[slot]] !== pass) continue;
      const first = slot - (slot % pointsPerCell);
      for (const node of cells.subarray(first, first + pointsPerCell))
        if (!found[node]) found[nodes[nodes.push(node) - 1]] = pass + 1;
    }
  }
  return nodes;
}

/** In a volume: the nodes along each axis through the point. */
function pointsAround(axes: readonly Float64Array[], point: Point, reach: number): Point[] {
  return axes.flatMap((nodes, axis) =>
    Array.from({ length: 2 * reach + 1 }, (_, k) =>
      point.with(axis, nodes[clamp(cellAt(nodes, point[axis]) + k - reach, 0, nodes.length - 1)]),
    ),
  );
}

function spreadOf(values: Iterable<number>): number {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return most - least;
}

function atNodes(solution: Solution, { points }: Mesh, of: FieldIntegrand): Float64Array {
  if (of.bare) return solution.field(of.bare).nodal();
  const columns = of.fields.map((name) => solution.field(name).nodal());
  const dimensions = points.length / columns[0].length;
  const [point, values] = [dimensions, columns.length].map((length) => Array.from({ length }, () => 0.5));
  return columns[0].map((_, node) => {
    for (let axis = 0; axis < dimensions; axis++) point[axis] = points[dimensions * node + axis];
    for (let k = 0; k < columns.length; k++) values[k] = columns[k][node];
    return of.at(point, values);
  });
}

/** For a function of some fields: its greatest value less its least, in the whole domain or within `reach` cells of a point. */
export function oscillations(solution: Solution) {
  const meshOf = memoised(() => solution.mesh());
  return (of: FieldIntegrand) => {
    const mesh = meshOf(undefined);
    const { axes } = mesh;
    if (axes) {
      const near = (point: Point, reach: number) => {
        const points = pointsAround(axes, point, reach);
        const columns = of.fields.map((name) => fieldAt(solution, name, points));
        return spreadOf(evaluated(of, points, columns));
      };
      // The lines through the point stand for the volume, which is costly to search.
      return { near, whole: (point: Point) => near(point, Math.max(...axes.map(({ length }) => length))) };
    }
    const nodal = atNodes(solution, mesh, of);
    const whole = spreadOf(nodal);
    // In a solid, as many nodes as a lattice would have within reach.
    const around = (point: Point, reach: number) =>
      isSolid(mesh) ? nearestNodes(mesh, point, (2 * reach + 1) ** 3) : nodesAround(mesh, point, reach);
    return {
      whole: () => whole,
      near: (point: Point, reach: number) => spreadOf(around(point, reach).map((node) => nodal[node])),
    };
  };
}
