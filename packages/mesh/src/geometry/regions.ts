// The size of each region, and the points that lie in it.
import { distance, type Point, type Region } from '@vcycle/core';
import { boundsOf } from '../describe';
import { areaOnLeft, placeOn, windsRound } from './arcs';
import { TOUCHING } from './outline';
import { polygonOf, type Side } from './sides';

/** How many points stand for a region, and how many are tried at most. */
export const POINTS = 256;
const TRIES = 200_000;

/** The kth term of Kronecker's sequence with the root of this prime, which fills [0, 1] evenly. */
export const spread = (k: number, prime: number) => ((k + 1) * Math.sqrt(prime)) % 1;

/** A region that finds its size and its points when they are first asked for. */
export function lazyRegion(
  findSize: () => number,
  contains: Region['contains'],
  findPoints: () => Point[],
): Region {
  let size: number | undefined;
  let points: Point[] | undefined;
  return {
    contains,
    get size() {
      return (size ??= findSize());
    },
    get points() {
      return (points ??= findPoints());
    },
  };
}

/** On the left of these lines and arcs, or on them. */
function regionWithin(sides: readonly Side[]): Region {
  const start = sides[0].at(0);
  const reach = Math.max(...sides.map((side) => distance(side.at(0.5), start)));
  const slack = TOUCHING * reach + 1e-15 * Math.hypot(...start);
  const contains = (point: Point) =>
    windsRound(sides, point) || sides.some((side) => placeOn(side, point, slack) !== undefined);
  return lazyRegion(
    () => areaOnLeft(sides),
    contains,
    () => {
      const [low, high] = boundsOf(
        Float64Array.from(
          sides.flatMap((side) => polygonOf({ ...side, chords: Math.min(side.chords, 32) })).flat(),
        ),
      );
      const points: Point[] = [];
      for (let k = 0; k < TRIES && points.length < POINTS; k++) {
        const point = low.map((from, axis) => from + spread(k, 2 + axis) * (high[axis] - from));
        if (windsRound(sides, point)) points.push(point);
      }
      return points;
    },
  );
}

/** Of a box or an outline, from all the sides that have a region on their left. */
export const regionsBeside = (names: readonly string[], sides: readonly Side[]) =>
  new Map(names.map((name) => [name, regionWithin(sides.filter(({ regions }) => regions?.includes(name)))]));

/** A plane region swept along z from 0. */
export const sweptRegion = (section: Region, depth: number): Region =>
  lazyRegion(
    () => section.size * depth,
    ([x, y, z]) => Math.abs(z - depth / 2) <= (0.5 + TOUCHING) * depth && section.contains([x, y]),
    () => section.points.map((point, k) => [...point, depth * spread(k, 5)]),
  );
