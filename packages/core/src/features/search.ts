// Finds the narrow bumps of a function by branch and bound. A box whose bounds exceed the values at its corners may
// hide one, and is halved until it shows, or until the bounds close in.
import type { Interval } from '../expression/bounds';
import { stencilAt } from '../grids/stencils';
import { sumOf } from '../sums';
import { type Bump, bumpAt, type Landscape, type Place, WIDTH } from './bump';

/** A bump counts if its height is this share of the function's range. */
const LEAST_HEIGHT = 0.02;
const ROUNDING = 1e-13;
/** These bound the time. The widest boxes come first, so the whole cube gets its share. */
const MOST_HALVINGS = { all: 1500, besideJumps: 200 };
const MOST_MEASURED = 128;
/** The points at which the range is first taken. They step by irrational shares, so no period hides from them. */
const FIRST_SAMPLES = { count: 64, steps: [2, 3, 5, 7].map(Math.sqrt) };

/** The points of a polynomial round a bump, and the fraction of its height that it may miss. No period fits both steps. */
const WAVE = { points: 8, steps: [1 / Math.sqrt(251), 1 / Math.sqrt(401)], miss: 0.1 };

interface Box {
  readonly sides: readonly Interval[];
  readonly depth: number;
  /** Bit k of the index says which end of the landscape's axis number k. */
  readonly corners: readonly number[];
  /** By how much its bounds exceed those values. */
  readonly hidden: number;
}

const spreadOf = (values: readonly number[]) => Math.max(...values) - Math.min(...values);

function cornerOf({ axes }: Landscape, sides: readonly Interval[], corner: number): Place {
  return sides.map(([low, high], axis) => {
    const bit = axes.indexOf(axis);
    return bit < 0 ? (low + high) / 2 : (corner >> bit) & 1 ? high : low;
  });
}

function boxOf(land: Landscape, sides: readonly Interval[], depth: number, corners: number[]): Box {
  const [least, most] = land.bounds(sides);
  const known = corners.filter(Number.isFinite);
  const hidden = Math.max(Math.min(...known) - least, most - Math.max(...known));
  return { sides, depth, corners, hidden: known.length > 0 ? hidden : 0 };
}

/** Halves a box. `onCrest` hears of each new corner that stands out from the two beside it by more than `least`. */
function halves(
  land: Landscape,
  { sides, depth, corners }: Box,
  least: number,
  onCrest: (place: Place, sign: number) => void,
): Box[] {
  const [axis, bit] = [land.axes[depth % land.axes.length], 1 << (depth % land.axes.length)];
  const [low, high] = sides[axis];
  const middle = (low + high) / 2;
  const [lower, upper] = [[...corners], [...corners]];
  corners.forEach((first, corner) => {
    if (corner & bit) return;
    const place = cornerOf(land, sides, corner).with(axis, middle);
    const [value, second] = [land.at(place), corners[corner | bit]];
    lower[corner | bit] = upper[corner] = value;
    if (value > Math.max(first, second) + least) onCrest(place, 1);
    if (value < Math.min(first, second) - least) onCrest(place, -1);
  });
  return [
    boxOf(land, sides.with(axis, [low, middle]), depth + 1, lower),
    boxOf(land, sides.with(axis, [middle, high]), depth + 1, upper),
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

/** Whether polynomials through distant points foretell a bump, as they do the end of a long wave that the rim cuts off. */
function isPartOfWave(land: Landscape, { centre, height, narrow }: Bump): boolean {
  function foretold(axis: number, step: number): number {
    const places = Float64Array.from(
      { length: 2 * WAVE.points + 1 },
      (_, k) => centre[axis] + (k - WAVE.points) * step,
    ).filter((place, k) => k !== WAVE.points && place >= 0 && place <= 1);
    const { start, weights } = stencilAt(places, centre[axis], WAVE.points);
    return sumOf(weights.map((weight, k) => weight * land.at(centre.with(axis, places[start + k]))));
  }
  return narrow.every((axis) =>
    WAVE.steps.every(
      (step) => Math.abs(foretold(axis, step) - land.at(centre)) < WAVE.miss * Math.abs(height),
    ),
  );
}

/** A bump that runs aslant or in a curve is found at several places. */
export function narrowBumps(land: Landscape): Bump[] {
  const cube = Array.from({ length: land.dimensions }, (): Interval => [0, 1]);
  const seen = Array.from({ length: FIRST_SAMPLES.count }, (_, k) =>
    land.at(cube.map((_, axis) => ((k + 1) * FIRST_SAMPLES.steps[axis]) % 1)),
  ).filter(Number.isFinite);
  // Terms that cancel leave their rounding behind, and only the bounds show how large they are.
  const rounding =
    ROUNDING * Math.max(...[...land.bounds(cube).filter(Number.isFinite), ...seen].map(Math.abs));
  const leastHeight = () => Math.max(LEAST_HEIGHT * spreadOf(seen), rounding);
  let least = leastHeight();

  const bumps: Bump[] = [];
  const isKnown = (sides: readonly Interval[]) => bumps.some((bump) => liesOn(bump, sides));
  const isNew = (place: Place) => !isKnown(place.map((share) => [share, share]));
  const measured = [0, 0];
  let crests = 0;
  function measure(place: Place, sign: number): void {
    crests++;
    const standsOut =
      sign * land.at(place) > Math.max(...seen.map((value) => sign * value)) + spreadOf(seen) / 4;
    // The crests of a wavy ground must not use up the turns of what rises above them all.
    if (!isNew(place) || measured[Number(standsOut)]++ >= MOST_MEASURED) return;
    const bump = bumpAt(land, place, sign, least);
    if (!bump || !isNew(bump.centre) || !isResolvable(bump)) return;
    bumps.push(bump);
    seen.push(bump.value);
    least = leastHeight();
  }

  let halvings = 0;
  // Beside a jump, a sliver may hide within the values at the corners.
  const isOpen = ({ sides, depth, corners, hidden }: Box) =>
    2 ** -(depth / land.axes.length) > WIDTH.least &&
    halvings < MOST_HALVINGS.all &&
    (hidden > least || (!land.smooth && halvings < MOST_HALVINGS.besideJumps && spreadOf(corners) > least)) &&
    !isKnown(sides);
  const corners = Array.from({ length: 2 ** land.axes.length }, (_, k) => land.at(cornerOf(land, cube, k)));
  // No halving makes these, and a bump may sit in a corner.
  for (const k of corners.keys()) for (const sign of [1, -1]) measure(cornerOf(land, cube, k), sign);
  const waiting: Box[][] = [[boxOf(land, cube, 0, corners)]];
  for (const boxes of waiting) {
    for (let box of boxes) {
      // Dive after what is hidden, and leave the other halves for later.
      for (const before = crests; isOpen(box); halvings++) {
        const [first, second] = halves(land, box, least, measure).sort((a, b) => b.hidden - a.hidden || 0);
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
  return bumps.filter((bump) => Math.abs(bump.height) >= least && !isPartOfWave(land, bump));
}
