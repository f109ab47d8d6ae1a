// Divides a box or an outline among its regions. All edges are cut where others end on them, and those that then
// coincide are one. Each has one region or none on either side: the smallest that holds it.
import { briefPoint, difference, distance, InputError, type Point, type Problem } from '@vcycle/core';
import { areaOnLeft, meetingsOf, placeOn, windsRound } from './arcs';
import { type OutlineLoop, loopsOfRegions, TOUCHING } from './outline';
import { cutAt, type Interface, type Side, pieceOfSide, turnBetween } from './sides';

export interface RegionPartition {
  /** The domain's own, with the region beside each side. */
  readonly loops: Side[][];
  readonly interfaces: Interface[];
}

/** A piece between two vertices, with the loops that hold what is on its left and on its right. */
interface PartitionEdge {
  readonly side: Side;
  readonly ends: readonly Point[];
  readonly middle: Point;
  readonly owners: OutlineLoop[];
  readonly hands: readonly [left: Set<OutlineLoop>, right: Set<OutlineLoop>];
}

/** In radians: no cell fits between two edges that part by less. */
const CUSP = 0.01;

/** The points of periodic sides on their partners, which must be cut alike. */
function imagesOf({ conditions }: Problem, sides: readonly Side[], points: readonly Point[], slack: number) {
  const named = (name: string) => sides.filter(({ names }) => names.includes(name));
  const lowest = (own: readonly Side[]) =>
    [0, 1].map((axis) => Math.min(...own.flatMap((side) => [side.at(0)[axis], side.at(1)[axis]])));
  return Object.entries(conditions).flatMap(([name, condition]) => {
    if (condition.type !== 'periodic') return [];
    const pair = [named(name), named(condition.with)];
    return pair.flatMap((own, k) => {
      const shift = difference(lowest(pair[1 - k]), lowest(own));
      return points
        .filter((point) => own.some((side) => placeOn(side, point, slack) !== undefined))
        .map(([x, y]) => [x + shift[0], y + shift[1]]);
    });
  });
}

function cutAtPoints(side: Side, points: readonly Point[], slack: number): Side[] {
  const least = (2 * slack) / Math.hypot(...side.tangent(0));
  const places = points
    .flatMap((point) => placeOn(side, point, slack) ?? [])
    .sort((a, b) => a - b)
    .filter((t, k, all) => t > (k > 0 ? all[k - 1] : 0) + least && t < 1 - least);
  return cutAt(side, places).map((piece) => ({ ...piece, chords: Math.min(piece.chords, side.chords) }));
}

/** Each loop must run counter-clockwise round what it holds, but for the holes. */
function edgesOf(loops: readonly OutlineLoop[], holes: readonly OutlineLoop[], slack: number) {
  const edges: PartitionEdge[] = [];
  const edgeOf = new Map<Side, PartitionEdge>();
  for (const loop of loops)
    for (const side of loop.sides) {
      const [ends, middle] = [[side.at(0), side.at(1)], side.at(0.5)];
      const isNear = (a: Point, b: Point) => distance(a, b) <= 4 * slack;
      const known = edges.find(
        (edge) =>
          isNear(edge.middle, middle) &&
          ends.every((end) => edge.ends.some((other) => isNear(end, other))) &&
          placeOn(edge.side, side.at(0.25), 4 * slack) !== undefined,
      );
      const edge = known ?? { side, ends, middle, owners: [], hands: [new Set(), new Set()] };
      const isAgainst = Math.abs(turnBetween(side.tangent(0.5), edge.side.tangent(0.5))) > 1;
      edge.hands[Number(isAgainst !== holes.includes(loop))].add(loop);
      edge.owners.push(loop);
      edgeOf.set(side, edge);
      if (!known) edges.push(edge);
    }
  for (const { middle, owners, hands } of edges)
    for (const loop of loops)
      if (!owners.includes(loop) && windsRound(loop.sides, middle)) for (const hand of hands) hand.add(loop);
  return { edges, edgeOf };
}

/** Where two edges cross, or touch with no angle between them. */
function clashOf(
  one: PartitionEdge,
  other: PartitionEdge,
  slack: number,
): { at: Point; crosses: boolean } | undefined {
  const ways = ({ side, ends }: PartitionEdge) =>
    ends.map((at, t) => ({ at, away: side.tangent(t).map((part) => (t ? -part : part)) }));
  const common = one.ends.filter((end) => other.ends.some((theirs) => distance(end, theirs) <= 4 * slack));
  if (common.length > 0 && one.side.chords + other.side.chords > 2)
    for (const { at, away } of ways(one))
      for (const theirs of ways(other))
        if (distance(at, theirs.at) <= 4 * slack && Math.abs(turnBetween(away, theirs.away)) < CUSP)
          return { at, crosses: false };
  const at = meetingsOf(one.side, other.side, slack).find((point) =>
    common.every((end) => distance(end, point) > 1e3 * slack),
  );
  if (!at) return undefined;
  const [a, b] = [one, other].map(({ side }) => side.tangent(placeOn(side, at, 2 * slack) ?? 0));
  return { at, crosses: Math.abs(Math.sin(turnBetween(a, b))) > 1e-4 };
}

function checkEdges(
  { diagnose }: Problem,
  edges: readonly PartitionEdge[],
  [outer, ...holes]: readonly OutlineLoop[],
  regions: readonly OutlineLoop[],
  slack: number,
): void {
  const refuse = (region: OutlineLoop, fault: string, at: Point, suggestion: string) =>
    new InputError(diagnose(region.path, `${region.called} ${fault} near ${briefPoint(at)}`, suggestion));
  const crossing = (region: OutlineLoop, other: OutlineLoop, at: Point) =>
    refuse(
      region,
      `crosses ${other.called}`,
      at,
      regions.includes(other)
        ? 'Let the two share an edge, or let one lie wholly within the other.'
        : 'Let it end on that boundary, with corners there and edges along it.',
    );
  edges.forEach((edge, k) => {
    const [region] = edge.owners;
    for (const other of regions.includes(region) ? edges.slice(0, k) : []) {
      const clash = other.owners[0] === region ? undefined : clashOf(edge, other, slack);
      if (clash?.crosses) throw crossing(region, other.owners[0], clash.at);
      if (clash)
        throw refuse(
          region,
          `touches ${other.owners[0].called} in a cusp, where no cell fits,`,
          clash.at,
          'Leave a gap, or let the two share a short edge.',
        );
    }
  });
  const places = edges.flatMap(({ hands, middle }) => hands.map((within) => ({ within, middle })));
  regions.forEach((region, k) => {
    const own = places.filter(({ within }) => within.has(region));
    const beyond = own.find(({ within }) => !within.has(outer));
    if (beyond)
      throw refuse(region, 'lies outside the domain', beyond.middle, 'Move it, or make it smaller.');
    for (const other of [...holes, ...regions.slice(0, k)]) {
      const shared = own.find(({ within }) => within.has(other));
      if (!shared) continue;
      const holdsIt = places.every(({ within }) => within.has(region) || !within.has(other));
      const isHeld = own.every(({ within }) => within.has(other));
      if (!holdsIt && !isHeld) throw crossing(region, other, shared.middle);
      if (isHeld && (holdsIt || holes.includes(other)))
        throw refuse(region, `takes the place of ${other.called}`, shared.middle, 'Remove one of the two.');
    }
  });
}

/** `boundary` is the outer loop and then the holes, with the domain on their left. Throws an InputError. */
export function partitionOf(problem: Problem, boundary: readonly (readonly Side[])[]): RegionPartition {
  const { domain, diagnose } = problem;
  const start = boundary[0][0].at(0);
  const size = Math.max(...boundary[0].map((side) => distance(side.at(0.5), start)));
  const slack = TOUCHING * size + 1e-15 * Math.hypot(...start);
  const drawn = loopsOfRegions(problem, slack);
  const corners = drawn.flatMap(({ sides }) => sides.map((side) => side.at(0)));
  const points = [
    ...corners,
    ...imagesOf(problem, boundary[0], corners, slack),
    ...boundary.flat().map((side) => side.at(0)),
  ];
  const cut = (sides: readonly Side[]) => sides.flatMap((side) => cutAtPoints(side, points, slack));
  const names = 'holes' in domain ? (domain.holes ?? []).map(({ name }) => `the hole ${name}`) : [];
  const own = boundary.map((sides, k): OutlineLoop => ({
    called: k ? names[k - 1] : 'the boundary',
    path: [],
    sides: cut(sides),
  }));
  const regions = drawn.map((loop) => ({ ...loop, sides: cut(loop.sides), area: areaOnLeft(loop.sides) }));
  const { edges, edgeOf } = edgesOf([...own, ...regions], own.slice(1), slack);
  checkEdges(problem, edges, own, regions, slack);

  const bySize = regions.toSorted((a, b) => a.area - b.area);
  const beside = (side: Side, within?: ReadonlySet<OutlineLoop>): Side => {
    const region = bySize.find((loop) => within?.has(loop));
    return region ? { ...side, regions: [region.name] } : side;
  };
  const loops = own.map(({ sides }) => sides.map((side) => beside(side, edgeOf.get(side)?.hands[0])));
  const interfaces = edges
    .filter(({ owners }) => !own.includes(owners[0]))
    .map(({ side, hands }): Interface => [beside(side, hands[0]), beside(pieceOfSide(side, 1, 0), hands[1])]);
  const used = new Set([...loops, ...interfaces].flat().flatMap((side) => side.regions ?? []));
  const empty = regions.find(({ name }) => !used.has(name));
  if (!empty) return { loops, interfaces };
  throw new InputError(
    diagnose(empty.path, `other regions and holes fill all of ${empty.called}`, 'Remove it.'),
  );
}
