// The size of a peak or a trough of a function on the unit cube.
import { clamp } from '../clamp';
import { solveByBisection } from '../bisection';
import type { Interval } from '../expression/bounds';

export type UnitPoint = readonly number[];

/** A function on the unit cube. */
export interface CubeFunction {
  readonly dimensions: number;
  /** Those along which it may vary. */
  readonly axes: readonly number[];
  readonly smooth: boolean;
  /** Whether going from `baseline` to `atEdge` is a ramp and no bump, as when a lid slows down towards its ends. */
  isRamp(atEdge: number, baseline: number): boolean;
  at(place: UnitPoint): number;
  /** A range that holds all of its values on a box. */
  bounds(box: readonly Interval[]): Interval;
}

export interface Bump {
  readonly centre: UnitPoint;
  readonly value: number;
  /** Above the baseline round it. That of a trough is negative. */
  readonly height: number;
  /** Along each axis through the centre: where it has more than half of its height. */
  readonly extent: readonly Interval[];
  /** The axes along which it falls to its baseline within a short way. */
  readonly narrow: readonly number[];
}

const FIRST_STEP = 2 ** -26;
/** Anything thinner is a single point, such as `x == 1`, or rounding. The usual grids see anything wider. */
export const WIDTH = { least: 1e-7, most: 1 / 16 };
/** From a smooth crest the fall grows fourfold as the distance doubles. On a flat baseline it grows by less than this. */
const LEVELLING = 1.25;
/** The points across a bump at which a higher top is sought. */
const CLIMBING_POINTS = 16;
/** Centring goes on while a round widens the bump by this factor. */
const CENTRING = { gain: 1.02, rounds: 16 };

const clamped = (coordinate: number) => clamp(coordinate, 0, 1);
const widthOf = ([low, high]: Interval) => high - low;
/** The cube's boundary may have cut off half of it. */
const isNarrow = ([low, high]: Interval) => (low === 0 || high === 1 ? 2 : 1) * (high - low) < WIDTH.most;

/** How far a peak (`sign` 1) or trough (−1) stands out along an axis: 0 if it does not, or by less than `least`. */
function heightAlong(f: CubeFunction, place: UnitPoint, axis: number, sign: number, least: number): number {
  const top = f.at(place);
  let before = 0;
  for (let step = FIRST_STEP; step <= 8 * WIDTH.most; step *= 2) {
    const sides = [place[axis] - step, place[axis] + step];
    const falls = sides.map((coordinate) => sign * (top - f.at(place.with(axis, clamped(coordinate)))));
    // The cube's boundary may cut one flank off.
    const cut = sides.findIndex(
      (coordinate, k) => coordinate !== clamped(coordinate) && falls[k] < falls[1 - k] / 2,
    );
    const fall = cut < 0 ? Math.min(...falls) : falls[1 - cut];
    if (before > least && fall < LEVELLING * before) {
      const height = Math.max(before, fall);
      return cut >= 0 && f.isRamp(top - sign * falls[cut], top - sign * height) ? 0 : height;
    }
    before = fall;
  }
  return 0;
}

function extentAlong(isInside: (place: UnitPoint) => boolean, place: UnitPoint, axis: number): Interval {
  const outside = (coordinate: number) => Number(!isInside(place.with(axis, coordinate)));
  const [low, high] = [0, 1].map((edge) => {
    let inner = place[axis];
    for (let step = FIRST_STEP; inner !== edge; step *= 2) {
      const outer = clamped(place[axis] + (edge ? step : -step));
      if (outside(outer)) return solveByBisection(outside, 1, inner, outer);
      inner = outer;
    }
    return edge;
  });
  return [low, high];
}

/** Goes on the way from `from` to `to` with growing strides, and stops well inside. */
function extrapolateInside(
  isInside: (place: UnitPoint) => boolean,
  from: UnitPoint,
  to: UnitPoint,
): UnitPoint {
  const beyond = (strides: number) =>
    to.map((coordinate, axis) => coordinate + strides * (coordinate - from[axis]));
  const isOpen = (place: UnitPoint) =>
    place.every((coordinate) => coordinate === clamped(coordinate)) && isInside(place);
  let strides = 1;
  while (strides < 1 / FIRST_STEP && isOpen(beyond(strides))) strides *= 2;
  return strides > 2 ? beyond(strides / 4) : to;
}

function highestAcross(
  f: CubeFunction,
  centre: UnitPoint,
  extent: readonly Interval[],
  axes: readonly number[],
  sign: number,
): UnitPoint {
  return axes.reduce((best, axis) => {
    const [low, high] = extent[axis];
    for (let k = 0; k < CLIMBING_POINTS; k++) {
      const place = best.with(axis, low + ((k + 0.5) * (high - low)) / CLIMBING_POINTS);
      if (sign * (f.at(place) - f.at(best)) > 0) best = place;
    }
    return best;
  }, centre);
}

/**
 * The narrow peak or trough on which `start` lies, if there is one higher than `least`. It is measured through its
 * middle, since the edge or the corner of a large patch looks narrow too.
 */
export function bumpAt(f: CubeFunction, start: UnitPoint, sign: number, least: number): Bump | undefined {
  let centre = start;
  let value = f.at(start);
  let widths: number[] | undefined;
  for (let round = 1; ; round++) {
    const heights = f.axes.map((axis) => heightAlong(f, centre, axis, sign, least));
    if (!(Math.max(...heights) > 0)) return undefined;
    // The top of an asymmetric bump is not in its middle.
    const here = f.at(centre);
    if (sign * (here - value) > 0) value = here;
    const height = Math.max(...heights) + sign * (value - here);
    const isInside = (place: UnitPoint) => sign * (value - f.at(place)) < height / 2;
    const from = centre;
    const extent = centre.map((): Interval => [0, 1]);
    for (const axis of f.axes) {
      extent[axis] = extentAlong(isInside, centre, axis);
      const middle = centre.with(axis, (extent[axis][0] + extent[axis][1]) / 2);
      if (isInside(middle)) centre = middle;
    }
    const narrow = f.axes.filter((axis, k) => heights[k] > 0 && isNarrow(extent[axis]));
    if (narrow.length === 0) return undefined;
    const top = highestAcross(f, centre, extent, narrow, sign);
    if (sign * (f.at(top) - value) > height / 4) {
      // What never stops rising is a pole, which no grid resolves.
      if (round >= CENTRING.rounds) return undefined;
      [centre, widths] = [top, undefined];
      continue;
    }
    const before = widths;
    widths = extent.map(widthOf);
    const settled = before && widths.every((width, axis) => width <= CENTRING.gain * before[axis]);
    if (settled || round >= CENTRING.rounds) return { centre, value, height: sign * height, extent, narrow };
    if (before) centre = extrapolateInside(isInside, from, centre);
  }
}
