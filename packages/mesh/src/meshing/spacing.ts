// Where the vertices lie along one line.
import { clamp, type Point, sumOf } from '@vcycle/core';
import { range } from '../solid/vectors';

/** How fine a generated mesh is. All of it shrinks as `across` grows. */
export interface Fineness {
  readonly across: number;
  /** The most that one cell turns along a curve, in radians. */
  readonly turn: number;
  /** The slope of the cells' size against the distance from a small feature, and from a wall. */
  readonly growth: number;
  readonly wallGrowth: number;
  readonly wallCell?: number;
  /** Whether cells follow the flow's likely needs, and not only the geometry. */
  readonly graded: boolean;
}

export const finenessOf = (across: number, graded: boolean, wallCell?: number): Fineness => ({
  across,
  turn: Math.min(Math.PI / 4, 2 / across),
  growth: Math.min(0.8, 1.6 / across),
  wallGrowth: Math.min(Math.LN2, 2.8 / across),
  wallCell: graded ? wallCell : undefined,
  graded,
});

/** Of one layer at a corner to the next. */
export const CORNER_RATIO = 0.25;
/** Cells along a channel grow to this aspect, or further if it would need more than so many times `across` of them. */
const [ASPECT, MOST_ALONG] = [4, 16];
/** As a fraction of the line: breaks that are so near are one. */
const SAME_BREAK = 1e-6;

/** As many of the layers as leave the least cell some digits, from a cell of this size at this point. */
export function layersThatFit(layers: number, size: number, point: Point): number {
  const least = 1e-11 * (size + Math.hypot(...point));
  return clamp(Math.floor(Math.log(least / size) / Math.log(CORNER_RATIO)), 0, layers);
}

/** The two ends, and in rising order the breaks between them. Of two that are one, the earlier in the list stays. */
export function distinct(from: number, to: number, breaks: readonly number[]): number[] {
  const kept = [from, to];
  for (const place of breaks)
    if (
      place > from &&
      place < to &&
      kept.every((other) => Math.abs(other - place) > SAME_BREAK * (to - from))
    )
      kept.push(place);
  return kept.sort((a, b) => a - b);
}

/** ∫ dx / size from the start to each of some places. They come from halving, so that a symmetric size stays so. */
function cellsBefore(from: number, to: number, sizeAt: (place: number) => number) {
  const [places, sums] = [[from], [0]];
  function add(low: number, high: number, depth: number): void {
    const cells = (high - low) / sizeAt((low + high) / 2);
    if (depth < 2 || (cells > 0.113 && depth < 44)) {
      add(low, (low + high) / 2, depth + 1);
      add((low + high) / 2, high, depth + 1);
    } else {
      places.push(high);
      sums.push(sums[sums.length - 1] + cells);
    }
  }
  add(from, to, 0);
  return { places, sums, total: sums[sums.length - 1] };
}

/** Vertices at the rising `breaks`, and about `sizeAt` apart between them; or in proportion to it, for `count` cells. */
export function spaced(
  breaks: readonly number[],
  sizeAt: (place: number) => number,
  count?: number,
): number[] {
  const spans = breaks.slice(1).map((to, k) => cellsBefore(breaks[k], to, sizeAt));
  const counts = spans.map(({ total }) => (count ? 1 : Math.max(1, Math.ceil(total - 0.263))));
  for (let left = (count ?? 0) - sumOf(counts); left > 0; left--) {
    const sizes = spans.map(({ total }, k) => total / (counts[k] + 0.5));
    counts[sizes.findIndex((size) => size > (1 - 1e-6) * Math.max(...sizes))]++;
  }
  const starts = spans.flatMap(({ places, sums, total }, span) => {
    let k = 0;
    return range(counts[span]).map((cell) => {
      const sum = (total * cell) / counts[span];
      while (sums[k + 1] < sum) k++;
      return places[k] + ((places[k + 1] - places[k]) * (sum - sums[k])) / (sums[k + 1] - sums[k]);
    });
  });
  return [...starts, breaks[breaks.length - 1]];
}

/** One direction of a tensor grid. */
export interface GridAxis {
  readonly from: number;
  readonly to: number;
  /** The narrow width of the domain. */
  readonly width: number;
  /** Where a vertex must be. */
  readonly breaks: readonly number[];
  /** Where the flow changes along the axis. Cells are stretched far from these, and from the size sources. */
  readonly changes: readonly number[];
  /** Where cells must be small. */
  readonly sizeSources: readonly { readonly at: number; readonly size: number }[];
  readonly walls: readonly number[];
  /** Whether there is no fluid right across the grid at a place, so that walls need no small cells there. */
  readonly isDry?: (place: number) => boolean;
  /** The true length of a unit of the axis, if it is not 1. */
  readonly metric?: (place: number) => number;
}

/** The vertices along an axis. There are more than `count` cells only if the breaks need more. */
export function placesOn(axis: GridAxis, fineness: Fineness, count?: number): number[] {
  const { from, to, width, changes, sizeSources, walls, metric = () => 1 } = axis;
  const { across, growth, wallCell, wallGrowth, graded } = fineness;
  const breaks = distinct(from, to, axis.breaks);
  if (count && !graded) return spaced(breaks, () => to - from, count);
  const longest = graded ? Math.max(ASPECT, (to - from) / width / MOST_ALONG) : 1;
  const small = sizeSources.filter(({ size }) => size < width / across).map(({ at }) => at);
  const marks = [...changes, ...small];
  // With this size on a wall, the first cell is `wallCell` thick.
  const onWall = ((wallCell ?? Infinity) * wallGrowth) / Math.expm1(wallGrowth);
  function sizeAt(place: number): number {
    const gap = marks.reduce((least, at) => Math.min(least, Math.abs(place - at)), Infinity);
    let size = ((width / across) * clamp(0.75 + gap / width / 2, 1, longest)) / Math.max(1, metric(place));
    for (const sizeSource of sizeSources)
      size = Math.min(size, sizeSource.size + growth * Math.abs(place - sizeSource.at));
    if (axis.isDry?.(place)) return size;
    for (const at of walls) size = Math.min(size, onWall / metric(at) + wallGrowth * Math.abs(place - at));
    return size;
  }
  return spaced(breaks, sizeAt, count);
}

export interface GradedPlace {
  readonly at: number;
  readonly layers: number;
}

/** Halves every cell so many times, and then adds layers on both sides of the vertices at some places. */
export function splitPlaces(
  given: readonly number[],
  refinements: number,
  corners: readonly GradedPlace[],
): number[] {
  const parts = 2 ** refinements;
  const last = given[given.length - 1];
  const places = [
    ...given.slice(1).flatMap((to, k) => range(parts).map((n) => given[k] + ((to - given[k]) * n) / parts)),
    last,
  ];
  const layersAt = (place: number) =>
    Math.max(
      0,
      ...corners.map(({ at, layers }) =>
        Math.abs(at - place) <= SAME_BREAK * (last - given[0]) ? layers : 0,
      ),
    );
  const tips = given.map(layersAt);
  return places.flatMap((place, k, all) => {
    const towards = (other: number | undefined) =>
      other === undefined || k % parts > 0
        ? []
        : range(layersThatFit(tips[k / parts], Math.abs(other - place), [place])).map(
            (layer) => place + (other - place) * CORNER_RATIO ** (layer + 1),
          );
    return [...towards(k > 0 ? all[k - 1] : undefined), place, ...towards(all.at(k + 1)).reverse()];
  });
}
