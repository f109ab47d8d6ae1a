// Exact geometry of sides that are lines or circular arcs, traced at a constant speed, as those of boxes and outlines are.
import { clamp, cross, difference, distance, dot, oncePerObject, type Point, sumOf } from '@vcycle/core';
import { type Side, turnBetween } from './sides';

/** The side as seen from its middle, so that a slight arc keeps its digits. */
const frameOf = oncePerObject((side: Side) => {
  const tangent = side.tangent(0.5);
  const length = Math.hypot(...tangent);
  const sweep = side.chords === 1 ? 0 : 4 * turnBetween(tangent, side.tangent(0.75));
  const along = tangent.map((part) => part / length);
  return { middle: side.at(0.5), along, length, sweep, curvature: sweep / length };
});

/** The place on the side's whole line or circle that is nearest to a point, and how far to its left the point is. */
function footOf(side: Side, point: Point) {
  const { middle, along, length, sweep, curvature: k } = frameOf(side);
  const offset = difference(point, middle);
  const [x, y] = [dot(along, offset), cross(along, offset)];
  return {
    place: 0.5 + (sweep ? Math.atan2(k * x, 1 - k * y) / sweep : x / length),
    left: (2 * y - k * (x * x + y * y)) / (1 + Math.hypot(k * x, 1 - k * y)),
  };
}

/** The place at which a side passes within `slack` of a point, if it does. */
export function placeOn(side: Side, point: Point, slack: number): number | undefined {
  const { place, left } = footOf(side, point);
  if (Math.abs(left) > slack) return undefined;
  return distance(side.at(clamp(place, 0, 1)), point) <= slack ? clamp(place, 0, 1) : undefined;
}

/**
 * The points at which two sides cross or touch. The first is m + (s e + κ s² n / 2) / (1 + κ² s² / 4), and on it the
 * equation of the second, 2 y − κ r² = 0, is a quadratic in s.
 */
export function meetingsOf(one: Side, other: Side, slack: number): Point[] {
  const [own, theirs] = [frameOf(one), frameOf(other)];
  const offset = difference(own.middle, theirs.middle);
  if (Math.hypot(...offset) > (own.length + theirs.length) / 2 + slack) return [];
  const [k, q, [ex, ey]] = [own.curvature, theirs.curvature, theirs.along];
  const gradient = [-2 * (ey + q * offset[0]), 2 * (ex - q * offset[1])];
  const c = 2 * cross(theirs.along, offset) - q * dot(offset, offset);
  const b = dot(own.along, gradient);
  const a = (c * k * k) / 4 + (k * cross(own.along, gradient)) / 2 - q;
  const root = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - 4 * a * c)) / 2;
  return [root / a, c / root, -b / (2 * a)]
    .map((s) => 0.5 + (k ? (2 * Math.atan((k * s) / 2)) / own.sweep : s / own.length))
    .filter((t) => t >= 0 && t <= 1)
    .map((t) => one.at(t))
    .filter((point) => placeOn(other, point, slack) !== undefined);
}

/** Whether closed loops of sides, in any order, wind round a point that is on none of them. */
export function windsRound(sides: readonly Side[], point: Point): boolean {
  let angle = 0;
  for (const side of sides) {
    const { middle, sweep } = frameOf(side);
    const [from, halfway, to] = [side.at(0), middle, side.at(1)].map((end) => difference(end, point));
    // From within its circle, an arc is always seen to turn its own way.
    const within = sweep * footOf(side, point).left > 0;
    for (const turn of [turnBetween(from, halfway), turnBetween(halfway, to)])
      angle += within && turn * sweep < 0 ? turn + 2 * Math.PI * Math.sign(sweep) : turn;
  }
  return Math.abs(angle) > Math.PI;
}

/** On the left of closed loops of sides, in any order: that of the chords, and of the segments between those and the arcs. */
export function areaOnLeft(sides: readonly Side[]): number {
  const origin = sides[0].at(0);
  return sumOf(
    sides.map((side) => {
      const { length, sweep } = frameOf(side);
      const segment = Math.abs(sweep) < 1e-3 ? sweep / 6 : (sweep - Math.sin(sweep)) / sweep ** 2;
      return (
        (cross(difference(side.at(0), origin), difference(side.at(1), origin)) + length ** 2 * segment) / 2
      );
    }),
  );
}
