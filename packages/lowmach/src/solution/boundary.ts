// The boundary of a solution in the case's units: its quadrature, loads, and Nusselt numbers.
import {
  type BoundaryPoint,
  distance,
  type Field,
  gaussRule,
  memoised,
  oncePerObject,
  type Point,
  type Singularity,
} from '@vcycle/core';
import { alongEdge } from '../discretisation/boundary-data';
import { type Edge, type Space, toCase } from '../discretisation/space';

export interface EdgePoint extends BoundaryPoint {
  readonly edge: Edge;
  readonly share: number;
}

/** Errors from a singular point reach this many cells. */
const CELLS_NEAR_SINGULARITY = 2;
/** A point this many of an edge's lengths from it is not on the boundary. */
const OFF_THE_EDGE = 0.02;

function edgePoint(space: Space, edge: Edge, share: number, weight: number): EdgePoint {
  const { x, y, dx, dy, pace } = alongEdge(space, edge, share);
  const length = weight * pace * space.region.flow.units.length;
  return { edge, share, at: toCase(space.region, x, y), normal: [dy / pace, -dx / pace], weight: length };
}

/** Gauss points along the edges that have this name, in order. */
function gaussPoints(space: Space, name: string): EdgePoint[] {
  const { points, weights } = gaussRule(space.velocity.basis.degree + 1);
  const named = ({ wall }: Edge) => wall.names.includes(name);
  return space.loops.flatMap((loop) => {
    const first = loop.findIndex(
      (edge, k) => named(edge) && !named(loop[(k + loop.length - 1) % loop.length]),
    );
    return [...loop.slice(Math.max(0, first)), ...loop.slice(0, Math.max(0, first))]
      .filter(named)
      .flatMap((edge) => Array.from(points, (share, k) => edgePoint(space, edge, share, weights[k])));
  });
}

/** Every iterate on a grid has the same rules. */
const rules = oncePerObject((space: Space) => memoised((name: string) => gaussPoints(space, name)));

export function boundaryPoints(space: Space, name: string): EdgePoint[] {
  return rules(space)(name);
}

/** The point of the boundary that is nearest. Its weight is the length of its edge. */
export function nearestOnBoundary(space: Space, point: Point): EdgePoint {
  const { x, y, region, velocity } = space;
  const { origin, length } = region.flow.units;
  const [atX, atY] = [0, 1].map((axis) => (point[axis] - origin[axis]) / length);
  let best = { edge: space.loops[0][0], share: 0, gap: Infinity };
  for (const edge of space.loops.flat()) {
    const [first, last] = [edge.nodes[0], edge.nodes[velocity.basis.degree]];
    const reach = 2 * Math.hypot(x[last] - x[first], y[last] - y[first]);
    if (Math.hypot(atX - x[first], atY - y[first]) - reach > best.gap) continue;
    let [share, gap] = [0.5, Infinity];
    for (let step = 0, moved = 1; step < 20 && moved > 1e-13; step++) {
      const { x: onX, y: onY, dx, dy } = alongEdge(space, edge, share);
      const next = Math.max(
        0,
        Math.min(1, share + ((atX - onX) * dx + (atY - onY) * dy) / (dx * dx + dy * dy)),
      );
      [gap, moved, share] = [Math.hypot(atX - onX, atY - onY), Math.abs(next - share), next];
    }
    if (gap < best.gap) best = { edge, share, gap };
  }
  return edgePoint(space, best.edge, best.share, 1);
}

/** A field that exists on the boundary alone. Inside it is NaN, but is drawn as 0. */
export function boundaryField(space: Space, value: (edge: Edge, share: number) => number): Field {
  const edges = space.loops.flat();
  const { nodes: shares, weights } = space.velocity.basis;
  const meanOf = (power: number) => {
    const points = edges.flatMap((edge) =>
      Array.from(shares, (share, n) => edgePoint(space, edge, share, weights[n])),
    );
    const length = points.reduce((sum, { weight }) => sum + weight, 0);
    return (
      points.reduce((sum, { edge, share, weight }) => sum + weight * value(edge, share) ** power, 0) / length
    );
  };
  return {
    at(point) {
      const { edge, share, at, weight } = nearestOnBoundary(space, point);
      return distance(at, point) <= OFF_THE_EDGE * weight ? value(edge, share) : NaN;
    },
    extremum(kind) {
      const sign = kind === 'max' ? 1 : -1;
      let best = { edge: edges[0], share: 0, height: -Infinity };
      const attempt = (edge: Edge, share: number) => {
        const height = share >= 0 && share <= 1 ? sign * value(edge, share) : -Infinity;
        if (height > best.height) best = { edge, share, height };
      };
      const steps = 4 * shares.length;
      for (const edge of edges) for (let k = 0; k <= steps; k++) attempt(edge, k / steps);
      for (let step = 0.5 / steps; step > 1e-8; step /= 2)
        for (const share of [best.share - step, best.share + step]) attempt(best.edge, share);
      return { value: sign * best.height, at: edgePoint(space, best.edge, best.share, 1).at };
    },
    mean: () => meanOf(1),
    scale: () => Math.sqrt(meanOf(2)),
    nodal() {
      const values = new Float64Array(space.velocity.count);
      for (const edge of edges) edge.nodes.forEach((node, n) => (values[node] = value(edge, shares[n])));
      return values;
    },
  };
}

export function singularitiesOf(space: Space): Singularity[] {
  const edges = space.loops.flat();
  return space.region.joints
    .filter(({ unbounded }) => unbounded.length > 0)
    .map(({ walls, ...corner }) => {
      const touching = edges.filter(
        ({ wall, from, to }) => (wall === walls[0] && to === 1) || (wall === walls[1] && from === 0),
      );
      const longest = Math.max(...touching.map((edge) => edgePoint(space, edge, 0.5, 1).weight));
      return { ...corner, radius: CELLS_NEAR_SINGULARITY * longest };
    });
}
