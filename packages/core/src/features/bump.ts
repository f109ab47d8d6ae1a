// The size of a peak or a trough of a function on the unit cube.
import { clamp } from '../clamp';
import { solveByBisection } from '../bisection';
import type { Interval } from '../expression/bounds';

export type Place = readonly number[];

/** A function on the unit cube. */
export interface Landscape {
  readonly dimensions: number;
  /** Those along which it may vary. */
  readonly axes: readonly number[];
  readonly smooth: boolean;
  /** Whether going from `ground` to `atRim` is a ramp and no bump, as when a lid slows down towards its ends. */
  isRamp(atRim: number, ground: number): boolean;
  at(place: Place): number;
  /** A range that holds all of its values on a box. */
  bounds(box: readonly Interval[]): Interval;
}

export interface Bump {
  readonly centre: Place;
  readonly value: number;
  /** Above the ground round it. That of a trough is negative. */
  readonly height: number;
  /** Along each axis through the centre: where it has more than half of its height. */
  readonly extent: readonly Interval[];
  /** The axes along which it falls to its ground within a short way. */
  readonly narrow: readonly number[];
}

const FIRST_STEP = 2 ** -26;
/** Anything thinner is a single point, such as `x == 1`, or rounding. The usual grids see anything wider. */
export const WIDTH = { least: 1e-7, most: 1 / 16 };
/** From a smooth crest the fall grows fourfold as the distance doubles. On level ground it grows by less than this. */
const LEVELLING = 1.25;
/** The points across a bump at which a higher top is sought. */
const CLIMBING_POINTS = 16;
/** Centring goes on while a round widens the bump by this factor. */
const CENTRING = { gain: 1.02, rounds: 16 };

const clamped = (share: number) => clamp(share, 0, 1);
const widthOf = ([low, high]: Interval) => high - low;
/** The rim may have cut off half of it. */
const isNarrow = ([low, high]: Interval) => (low === 0 || high === 1 ? 2 : 1) * (high - low) < WIDTH.most;

/** How far a peak (`sign` 1) or trough (−1) stands out along an axis: 0 if it does not, or by less than `least`. */
function heightAlong(land: Landscape, place: Place, axis: number, sign: number, least: number): number {
  const top = land.at(place);
  let before = 0;
  for (let step = FIRST_STEP; step <= 8 * WIDTH.most; step *= 2) {
    const sides = [place[axis] - step, place[axis] + step];
    const falls = sides.map((share) => sign * (top - land.at(place.with(axis, clamped(share)))));
    // The rim may cut one flank off.
    const cut = sides.findIndex((share, k) => share !== clamped(share) && falls[k] < falls[1 - k] / 2);
    const fall = cut < 0 ? Math.min(...falls) : falls[1 - cut];
    if (before > least && fall < LEVELLING * before) {
      const height = Math.max(before, fall);
      return cut >= 0 && land.isRamp(top - sign * falls[cut], top - sign * height) ? 0 : height;
    }
    before = fall;
  }
  return 0;
}

function extentAlong(isInside: (place: Place) => boolean, place: Place, axis: number): Interval {
  const outside = (share: number) => Number(!isInside(place.with(axis, share)));
  const [low, high] = [0, 1].map((rim) => {
    let inner = place[axis];
    for (let step = FIRST_STEP; inner !== rim; step *= 2) {
      const outer = clamped(place[axis] + (rim ? step : -step));
      if (outside(outer)) return solveByBisection(outside, 1, inner, outer);
      inner = outer;
    }
    return rim;
  });
  return [low, high];
}

/** Goes on the way from `from` to `to` with growing strides, and stops well inside. */
function strideOn(isInside: (place: Place) => boolean, from: Place, to: Place): Place {
  const beyond = (strides: number) => to.map((share, axis) => share + strides * (share - from[axis]));
  const isOpen = (place: Place) => place.every((share) => share === clamped(share)) && isInside(place);
  let strides = 1;
  while (strides < 1 / FIRST_STEP && isOpen(beyond(strides))) strides *= 2;
  return strides > 2 ? beyond(strides / 4) : to;
}

function highestAcross(
  land: Landscape,
  centre: Place,
  extent: readonly Interval[],
  axes: readonly number[],
  sign: number,
): Place {
  return axes.reduce((best, axis) => {
    const [low, high] = extent[axis];
    for (let k = 0; k < CLIMBING_POINTS; k++) {
      const place = best.with(axis, low + ((k + 0.5) * (high - low)) / CLIMBING_POINTS);
      if (sign * (land.at(place) - land.at(best)) > 0) best = place;
    }
    return best;
  }, centre);
}

/**
 * The narrow peak or trough on which `start` lies, if there is one higher than `least`. It is measured through its
 * middle, since the edge or the corner of a large patch looks narrow too.
 */
export function bumpAt(land: Landscape, start: Place, sign: number, least: number): Bump | undefined {
  let centre = start;
  let value = land.at(start);
  let widths: number[] | undefined;
  for (let round = 1; ; round++) {
    const heights = land.axes.map((axis) => heightAlong(land, centre, axis, sign, least));
    if (!(Math.max(...heights) > 0)) return undefined;
    // The top of a lopsided bump is not in its middle.
    const here = land.at(centre);
    if (sign * (here - value) > 0) value = here;
    const height = Math.max(...heights) + sign * (value - here);
    const isInside = (place: Place) => sign * (value - land.at(place)) < height / 2;
    const from = centre;
    const extent = centre.map((): Interval => [0, 1]);
    for (const axis of land.axes) {
      extent[axis] = extentAlong(isInside, centre, axis);
      const middle = centre.with(axis, (extent[axis][0] + extent[axis][1]) / 2);
      if (isInside(middle)) centre = middle;
    }
    const narrow = land.axes.filter((axis, k) => heights[k] > 0 && isNarrow(extent[axis]));
    if (narrow.length === 0) return undefined;
    const top = highestAcross(land, centre, extent, narrow, sign);
    if (sign * (land.at(top) - value) > height / 4) {
      // What never stops rising is a pole, which no grid resolves.
      if (round >= CENTRING.rounds) return undefined;
      [centre, widths] = [top, undefined];
      continue;
    }
    const before = widths;
    widths = extent.map(widthOf);
    const settled = before && widths.every((width, axis) => width <= CENTRING.gain * before[axis]);
    if (settled || round >= CENTRING.rounds) return { centre, value, height: sign * height, extent, narrow };
    if (before) centre = strideOn(isInside, from, centre);
  }
}
