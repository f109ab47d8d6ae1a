// Finds the narrow bumps of a function by branch and bound. A box whose bounds exceed the values at its corners may
// hide one, and is halved until it shows, or until the bounds close in.
import type { Interval } from '../expression/bounds';
import { stencilAt } from '../grids/stencils';
import { sumOf } from '../sums';
import { type Bump, bumpAt, type CubeFunction, type UnitPoint, WIDTH } from './bump';

/** A bump counts if its height is this fraction of the function's range. */
const LEAST_HEIGHT = 0.02;
const ROUNDING = 1e-13;
/** These bound the time. The widest boxes come first, so the whole cube is searched. */
const MOST_HALVINGS = { all: 1500, besideJumps: 200 };
const MOST_MEASURED = 128;
/** The points at which the range is first taken. They step by irrational fractions, so no period hides from them. */
const FIRST_SAMPLES = { count: 64, steps: [2, 3, 5, 7].map(Math.sqrt) };

/** The points of a polynomial round a bump, and the fraction of its height that it may miss. No period fits both steps. */
const WAVE = { points: 8, steps: [1 / Math.sqrt(251), 1 / Math.sqrt(401)], miss: 0.1 };

interface SearchBox {
  readonly sides: readonly Interval[];
  readonly depth: number;
  /** Bit k of the index says which end of the function's axis number k. */
  readonly corners: readonly number[];
  /** By how much its bounds exceed those values. */
  readonly hidden: number;
}

const spreadOf = (values: readonly number[]) => Math.max(...values) - Math.min(...values);

function cornerOf({ axes }: CubeFunction, sides: readonly Interval[], corner: number): UnitPoint {
  return sides.map(([low, high], axis) => {
    const bit = axes.indexOf(axis);
    return bit < 0 ? (low + high) / 2 : (corner >> bit) & 1 ? high : low;
  });
}

function boxOf(f: CubeFunction, sides: readonly Interval[], depth: number, corners: number[]): SearchBox {
  const [least, most] = f.bounds(sides);
  const known = corners.filter(Number.isFinite);
  const hidden = Math.max(Math.min(...known) - least, most - Math.max(...known));
  return { sides, depth, corners, hidden: known.length > 0 ? hidden : 0 };
}

/** Halves a box. `onCrest` hears of each new corner that stands out from the two beside it by more than `least`. */
function halves(
  f: CubeFunction,
  { sides, depth, corners }: SearchBox,
  least: number,
  onCrest: (place: UnitPoint, sign: number) => void,
): SearchBox[] {
  const [axis, bit] = [f.axes[depth % f.axes.length], 1 << (depth % f.axes.length)];
  const [low, high] = sides[axis];
  const middle = (low + high) / 2;
  const [lower, upper] = [[...corners], [...corners]];
  corners.forEach((first, corner) => {
    if (corner & bit) return;
    const place = cornerOf(f, sides, corner).with(axis, middle);
    const [value, second] = [f.at(place), corners[corner | bit]];
    lower[corner | bit] = upper[corner] = value;
    if (value > Math.max(first, second) + least) onCrest(place, 1);
    if (value < Math.min(first, second) - least) onCrest(place, -1);
  });
  return [
    boxOf(f, sides.with(axis, [low, middle]), depth + 1, lower),
    boxOf(f, sides.with(axis, [middle, high]), depth + 1, upper),
  ];
}

/** Whether a box lies on a bump or on its flanks. */
function liesOn({ extent }: Bump, sides: readonly Interval[]): boolean {
  return extent.every(
    ([low, high], axis) => sides[axis][0] >= 2 * low - high && sides[axis][1] <= 2 * high - low,
  );
}

/** A single point is no bump, and neither is a pole: no grid resolves either. */
const isResolvable = ({ extent }: Bump) => extent.every(([low, high]) => high - low > WIDTH.least);

/** Whether polynomials through distant points predict a bump, as they do the end of a long wave that the boundary cuts off. */
function isPartOfWave(f: CubeFunction, { centre, height, narrow }: Bump): boolean {
  function predicted(axis: number, step: number): number {
    const places = Float64Array.from(
      { length: 2 * WAVE.points + 1 },
      (_, k) => centre[axis] + (k - WAVE.points) * step,
    ).filter((place, k) => k !== WAVE.points && place >= 0 && place <= 1);
    const { start, weights } = stencilAt(places, centre[axis], WAVE.points);
    return sumOf(weights.map((weight, k) => weight * f.at(centre.with(axis, places[start + k]))));
  }
  return narrow.every((axis) =>
    WAVE.steps.every((step) => Math.abs(predicted(axis, step) - f.at(centre)) < WAVE.miss * Math.abs(height)),
  );
}

/** A bump that runs diagonally or in a curve is found at several places. */
export function narrowBumps(f: CubeFunction): Bump[] {
  const cube = Array.from({ length: f.dimensions }, (): Interval => [0, 1]);
  const seen = Array.from({ length: FIRST_SAMPLES.count }, (_, k) =>
    f.at(cube.map((_, axis) => ((k + 1) * FIRST_SAMPLES.steps[axis]) % 1)),
  ).filter(Number.isFinite);
  // Terms that cancel leave their rounding behind, and only the bounds show how large they are.
  const rounding = ROUNDING * Math.max(...[...f.bounds(cube).filter(Number.isFinite), ...seen].map(Math.abs));
  const leastHeight = () => Math.max(LEAST_HEIGHT * spreadOf(seen), rounding);
  let least = leastHeight();

  const bumps: Bump[] = [];
  const isKnown = (sides: readonly Interval[]) => bumps.some((bump) => liesOn(bump, sides));
  const isNew = (place: UnitPoint) => !isKnown(place.map((coordinate) => [coordinate, coordinate]));
  const measured = [0, 0];
  let crests = 0;
  function measure(place: UnitPoint, sign: number): void {
    crests++;
    const standsOut =
      sign * f.at(place) > Math.max(...seen.map((value) => sign * value)) + spreadOf(seen) / 4;
    // The crests of a wavy baseline must not use up the measurements that a higher peak needs.
    if (!isNew(place) || measured[Number(standsOut)]++ >= MOST_MEASURED) return;
    const bump = bumpAt(f, place, sign, least);
    if (!bump || !isNew(bump.centre) || !isResolvable(bump)) return;
    bumps.push(bump);
    seen.push(bump.value);
    least = leastHeight();
  }

  let halvings = 0;
  // Beside a jump, a sliver may hide within the values at the corners.
  const isOpen = ({ sides, depth, corners, hidden }: SearchBox) =>
    2 ** -(depth / f.axes.length) > WIDTH.least &&
    halvings < MOST_HALVINGS.all &&
    (hidden > least || (!f.smooth && halvings < MOST_HALVINGS.besideJumps && spreadOf(corners) > least)) &&
    !isKnown(sides);
  const corners = Array.from({ length: 2 ** f.axes.length }, (_, k) => f.at(cornerOf(f, cube, k)));
  // No halving makes these, and a bump may sit in a corner.
  for (const k of corners.keys()) for (const sign of [1, -1]) measure(cornerOf(f, cube, k), sign);
  const waiting: SearchBox[][] = [[boxOf(f, cube, 0, corners)]];
  for (const boxes of waiting) {
    for (let box of boxes) {
      // Dive after what is hidden, and leave the other halves for later.
      for (const before = crests; isOpen(box); halvings++) {
        const [first, second] = halves(f, box, least, measure).sort((a, b) => b.hidden - a.hidden || 0);
        const later = (waiting[first.depth] ??= []);
        later.push(second);
        // What the bounds only overstate shrinks with the box.
        const persists = first.hidden > Math.max(least, box.hidden / 2);
        box = first;
        if (persists || (crests === before && first.hidden > least)) continue;
        later.push(first);
        halvings++;
        break;
      }
    }
  }
  return bumps.filter((bump) => Math.abs(bump.height) >= least && !isPartOfWave(f, bump));
}
