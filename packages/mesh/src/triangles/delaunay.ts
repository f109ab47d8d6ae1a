// Delaunay refinement (Ruppert 1995), in batches. Each pass triangulates all points anew, and then either splits
// the boundary segments that are missing or encroached upon, or adds the circumcentres of poor triangles. At the
// end every segment is a side of a triangle, so the result is the constrained Delaunay triangulation.
import { briefPoint, distance, InputError, type Point, type Problem } from '@vcycle/core';
import Delaunator from 'delaunator';
import { boundsOf } from '../describe';
import { between, projectOnCurve, type Side } from '../geometry/sides';
import { type FirstCuts, type BoundarySegment, Segments } from './segments';
import type { BoundaryChain, Triangulation } from './triangulation';

/** Circumradius over shortest side, for a least angle of 26°. */
const WORST_SHAPE = 1 / (2 * Math.sin((26 * Math.PI) / 180));
/** No triangle can be good in a corner that turns by more than this. */
const ACUTE = (2 * Math.PI) / 3;
const MOST_POINTS = 200_000;
const MOST_PASSES = 400;
/** As a fraction of the domain's size. */
const SHORTEST = 1e-9;

/** Coarse enough to hide the rounding of other units and another origin, so that ties fall the same way. */
const rounded = (fraction: number) => Math.round(fraction * 2 ** 28) / 2 ** 28;

const nextOf = (edge: number) => (edge % 3 === 2 ? edge - 2 : edge + 1);

/** One triangulation of the points so far: the segments' starts, then the free points, then four far corners. */
class DelaunayPass {
  readonly points: readonly Point[];
  readonly corners: Uint32Array;
  readonly twins: Int32Array;
  /** The half-edge along each segment, or −1. */
  readonly edges: Int32Array;
  /** A length as it is compared with others. */
  readonly rank: (length: number) => number;

  constructor(
    segments: readonly BoundarySegment[],
    free: readonly Point[],
    [low, high]: Point[],
    rounds: boolean,
  ) {
    const size = distance(low, high);
    this.rank = (length) => (rounds ? rounded(length / size) : length);
    const far = [-9, 10].flatMap((i) => [-9, 10].map((j) => [low[0] + i * size, low[1] + j * size]));
    this.points = [...segments.map(({ start }) => start), ...free, ...far];
    const coordinates = new Float64Array(2 * this.points.length);
    // Delaunator's y points down.
    this.points.forEach((point, k) => {
      coordinates[2 * k] = (point[0] - low[0]) / size;
      coordinates[2 * k + 1] = (low[1] - point[1]) / size;
    });
    const { triangles, halfedges } = new Delaunator(rounds ? coordinates.map(rounded) : coordinates);
    [this.corners, this.twins] = [triangles, halfedges];
    this.edges = new Int32Array(segments.length).fill(-1);
    // Of several points at one place, Delaunator uses one.
    const leaving = new Map<Point, number[]>();
    segments.forEach(({ start }, k) => leaving.get(start)?.push(k) ?? leaving.set(start, [k]));
    for (let edge = 0; edge < triangles.length; edge++)
      if (triangles[edge] < segments.length)
        for (const k of leaving.get(this.pointAt(edge)) ?? [])
          if (this.pointAt(nextOf(edge)) === segments[k].next.start) this.edges[k] = edge;
  }

  /** Gives each wedge of triangles at a point the number of its own segment's start. No segment may be missing. */
  slit(): void {
    const walls = new Set(this.edges);
    this.edges.forEach((first, k) => {
      for (let edge = first; edge >= 0;) {
        this.corners[edge] = k;
        const before = nextOf(nextOf(edge));
        edge = walls.has(before) || this.twins[before] === first ? -1 : this.twins[before];
      }
    });
  }

  pointAt(edge: number): Point {
    return this.points[this.corners[edge]];
  }

  /** The triangles that can be reached from the left of the segments, none of which is missing. */
  inside(): number[] {
    const walls = new Set(this.edges);
    const found = new Set(Array.from(this.edges, (edge) => Math.floor(edge / 3)));
    for (const triangle of found) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (!walls.has(edge) && this.twins[edge] >= 0) found.add(Math.floor(this.twins[edge] / 3));
    }
    return [...found];
  }

  circleOf(triangle: number): { centre: Point; radius: number } {
    const [a, b, c] = [
      this.pointAt(3 * triangle),
      this.pointAt(3 * triangle + 1),
      this.pointAt(3 * triangle + 2),
    ];
    const [px, py, qx, qy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
    const [p, q, twiceArea] = [px * px + py * py, qx * qx + qy * qy, px * qy - py * qx];
    const [x, y] = [(qy * p - py * q) / (2 * twiceArea), (px * q - qx * p) / (2 * twiceArea)];
    return { centre: [a[0] + x, a[1] + y], radius: Math.sqrt(x * x + y * y) };
  }
}

/** Whether a point is within the circle that has a segment as its diameter. */
function encroaches(point: Point, { start: a, next: { start: b } }: BoundarySegment): boolean {
  const product = (a[0] - point[0]) * (b[0] - point[0]) + (a[1] - point[1]) * (b[1] - point[1]);
  return product < -1e-9 * ((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
}

/** The circumcentres of triangles that are too flat or too large, but for those that an earlier one would remove. */
function circumcentres(
  pass: DelaunayPass,
  inside: number[],
  segments: Segments,
  sizeAt: (point: Point) => number,
): Point[] {
  const { all, following, turns } = segments;
  function spansAcuteCorner(edge: number): boolean {
    const [one, other] = [edge, nextOf(edge)].map((end) => all.at(pass.corners[end]));
    if (!one || !other) return false;
    // A side's last point is the first of the next.
    const sidesOf = ({ side, from }: BoundarySegment) =>
      from === 0 ? [side, following.indexOf(side)] : [side];
    const meet = (a: BoundarySegment, b: BoundarySegment) =>
      sidesOf(a).some(
        (side) => turns[side] > ACUTE && a.side !== following[side] && sidesOf(b).includes(following[side]),
      );
    return meet(one, other) || meet(other, one);
  }

  const circles = new Map(inside.map((triangle) => [triangle, pass.circleOf(triangle)]));
  const poor = [...circles].filter(([triangle, { centre, radius }]) => {
    const lengths = [0, 1, 2].map((k) =>
      distance(pass.pointAt(3 * triangle + k), pass.pointAt(nextOf(3 * triangle + k))),
    );
    const shortest = Math.min(...lengths);
    if (Math.SQRT2 * radius > sizeAt(centre)) return true;
    return radius > WORST_SHAPE * shortest && !spansAcuteCorner(3 * triangle + lengths.indexOf(shortest));
  });
  const removed = new Set<number>();
  return poor
    .sort(([, a], [, b]) => pass.rank(b.radius) - pass.rank(a.radius))
    .flatMap(([triangle, { centre }]) => {
      if (removed.has(triangle)) return [];
      const cavity = new Set([triangle]);
      for (const member of cavity) {
        removed.add(member);
        for (let edge = 3 * member; edge < 3 * member + 3; edge++) {
          const neighbour = Math.floor(pass.twins[edge] / 3);
          const circle = circles.get(neighbour);
          if (circle && pass.rank(distance(circle.centre, centre)) < pass.rank(circle.radius))
            cavity.add(neighbour);
        }
      }
      return [centre];
    });
}

function withMiddles(pass: DelaunayPass, inside: number[], { all, sides }: Segments): Triangulation {
  const points = pass.points.slice(0, -4);
  const middles = new Int32Array(pass.corners.length).fill(-1);
  const numbers = new Map(all.map((segment, k) => [segment, k]));
  const rims = sides.map((curve, side): BoundaryChain => {
    const [nodes, places] = [[side], [0]];
    for (let segment = all[side]; places[places.length - 1] < 1; segment = segment.next) {
      const place = projectOnCurve(
        curve,
        segment.from,
        segment.to,
        between(segment.start, segment.next.start, 0.5),
      );
      middles[pass.edges[nodes[nodes.length - 1]]] = points.length;
      nodes.push(points.push(curve.at(place)) - 1, numbers.get(segment.next) ?? -1);
      places.push(place, segment.to);
    }
    return { names: curve.names, nodes, source: curve, trace: { curve, places } };
  });
  const cells = new Int32Array(6 * inside.length);
  inside.forEach((triangle, cell) => {
    for (let k = 0, edge = 3 * triangle; k < 3; k++, edge++) {
      if (middles[edge] < 0) {
        const middle = between(pass.pointAt(edge), pass.pointAt(nextOf(edge)), 0.5);
        middles[edge] = middles[pass.twins[edge]] = points.push(middle) - 1;
      }
      cells[6 * cell + k] = pass.corners[edge];
      cells[6 * cell + 3 + k] = middles[edge];
    }
  });
  return { points: Float64Array.from(points.flat()), cells, rims };
}

/**
 * A quality mesh of the loops, whose sides are no longer than about `sizeAt`. With `firstCuts`, the boundary is split
 * further only for the triangles' shape, and the mesh does not depend on the units. Loops may touch if `paired` is
 * given, and each then has its own nodes. It has the pairs of sides, by their numbers, whose nodes match in reverse.
 * Throws an InputError.
 */
export function delaunayTriangles(
  problem: Problem,
  loops: readonly (readonly Side[])[],
  sizeAt: (point: Point) => number,
  firstCuts?: FirstCuts,
  paired?: readonly (readonly number[])[],
): Triangulation {
  const segments = new Segments(problem, loops, firstCuts, paired);
  const { all } = segments;
  const lengthOf = ({ start, next }: BoundarySegment) => distance(start, next.start);
  const refuse = (point: Point) =>
    new InputError(
      problem.diagnose(
        ['domain'],
        `cannot be meshed near ${briefPoint(point)}: the boundary crosses itself there, or has a gap far narrower than it is long`,
        'Check the geometry, or bring a mesh with stretched cells.',
      ),
    );
  for (let k = 0; k < all.length && !firstCuts; k++) {
    while (lengthOf(all[k]) > sizeAt(between(all[k].start, all[k].next.start, 0.5))) segments.split(all[k]);
    if (all.length > MOST_POINTS) throw refuse(all[k].start);
  }
  const bounds = boundsOf(Float64Array.from(all.flatMap(({ start }) => start)));
  let free: Point[] = [];

  for (let count = 0; ; count++) {
    const pass = new DelaunayPass(all, free, bounds, !!firstCuts);
    const unsound = all.filter((segment, k) => {
      const edge = pass.edges[k];
      return edge < 0 || encroaches(pass.pointAt(nextOf(nextOf(edge))), segment);
    });
    const stuck = count === MOST_PASSES || pass.points.length > MOST_POINTS;
    if (stuck) throw refuse(unsound.at(0)?.start ?? pass.points[pass.points.length - 5]);
    if (unsound.length > 0) {
      // A free point that encroaches gives way to the split, and so none is left outside.
      free = free.filter((point) => !unsound.some((segment) => encroaches(point, segment)));
      for (const [segment, to] of unsound.map((each) => [each, each.to] as const)) {
        if (lengthOf(segment) < SHORTEST * distance(bounds[0], bounds[1])) throw refuse(segment.start);
        // It may have been split as another's periodic image.
        if (segment.to === to) segments.split(segment);
      }
      continue;
    }
    if (paired) pass.slit();
    const inside = pass.inside();
    // The fluid leaks to the far corners only where loops overlap.
    if (
      inside.some((triangle) =>
        pass.corners.subarray(3 * triangle, 3 * triangle + 3).includes(pass.points.length - 1),
      )
    )
      throw refuse(all[0].start);
    const centres = circumcentres(pass, inside, segments, sizeAt);
    if (centres.length === 0) return withMiddles(pass, inside, segments);
    free = [...free, ...centres];
  }
}
