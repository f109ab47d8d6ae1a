// The family of grids for a flow. Along each axis the density of cells is a fixed function, and nodes lie at equal
// steps of its integral. That is the stretching z(ζ) of Fuchs and Zhao (1984), in all three directions.
import { type Axis, solveByBisection, sumOf } from '@vcycle/core';
import { TOUCHING } from './boundary-data';
import type { BoxFace, VolumeFlow } from './flow';
import { AXES } from './frame';
import type { FeatureInterval } from './narrow-features';

/** The depth of a wall's layer of thin cells: in slow flow, and times √Re in fast flow. */
const SLOW_LAYER = 0.3;
const FAST_LAYER = 1.2;
/** The density of cells far from the ends of a long axis. */
const FAR_DENSITY = 1;
/** Up to this length, cells far from the ends keep their size. Beyond it they grow as its square root. */
const PROPORTIONAL_LENGTH = 8;
/** The density of cells on a uniform grid. */
const EVEN_DENSITY = 3;
/** The weight of the cells that cluster around a narrow feature, against those of a wall's layer. */
const FEATURE_WEIGHT = 0.4;

/** The number of cells between the low end and a place, but for a factor that all axes share. */
type CumulativeDensity = (at: number) => number;

/** Cells grow in proportion to the distance from a point this far behind the face. */
function layerDepth({ type, sticks }: BoxFace, { reynolds }: VolumeFlow): number {
  if (!sticks) return Infinity;
  return (type === 'wall' ? 1 : 2) / Math.hypot(1 / SLOW_LAYER, Math.sqrt(reynolds) / FAST_LAYER);
}

/** The places between the ends of an axis where patches meet or narrow features end, and where every grid has nodes. */
function breaksAlong(
  { patches, frame }: VolumeFlow,
  axis: number,
  features: readonly FeatureInterval[] = [],
): number[] {
  return [...patches.flatMap(({ low, high }) => [low[axis], high[axis]]), ...features.flat()]
    .sort((a, b) => a - b)
    .filter((at, k, all) => k > 0 && at > all[k - 1] + TOUCHING && at < frame.size[axis]);
}

function countAlong(
  flow: VolumeFlow,
  axis: number,
  breaks: readonly number[],
  uniform: boolean,
): CumulativeDensity {
  const length = flow.frame.size[axis];
  const sparse = Math.max(1, Math.sqrt(length / PROPORTIONAL_LENGTH));
  const [low, high] = [0, 1].map((end) =>
    uniform ? Infinity : layerDepth(flow.faces[2 * axis + end], flow),
  );
  const ends = [low, high].filter(Number.isFinite).length;
  const even =
    ends === 0 ? EVEN_DENSITY / Math.min(1, length) : FAR_DENSITY * Math.max(0, 1 - ends / (2 * length));
  // A shear layer starts where patches meet.
  const shear = uniform ? Infinity : layerDepth({ type: 'inlet', sticks: true }, flow);
  const fromStart = (at: number) =>
    (even * at) / sparse +
    Math.log1p(at / low) -
    Math.log1p((length - at) / high) +
    breaks.reduce((sum, place) => sum + Math.asinh((at - place) / shear) / Math.sqrt(breaks.length), 0);
  const start = fromStart(0);
  return (at) => fromStart(at) - start;
}

/** Cells grow in proportion to the distance from a narrow feature. */
function clusteredAround(features: readonly FeatureInterval[], count: CumulativeDensity): CumulativeDensity {
  const cluster = (at: number) =>
    features.reduce((sum, [from, to]) => sum + Math.asinh((2 * at - from - to) / (to - from)), 0);
  return (at) => count(at) + FEATURE_WEIGHT * (cluster(at) - cluster(0));
}

/** Each segment between `ends` gets cells in proportion to its weight, and at least one. */
function nodesOf(
  count: CumulativeDensity,
  ends: readonly number[],
  weights: readonly number[],
  cells: number,
): Axis {
  const nodes = [0];
  const total = sumOf(weights);
  let passed = 0;
  weights.forEach((weight, k) => {
    const last = Math.min(Math.round((cells * (passed += weight)) / total), cells - (weights.length - 1 - k));
    const steps = Math.max(1, last + 1 - nodes.length);
    const [from, to] = [count(ends[k]), count(ends[k + 1])];
    for (let step = 1; step < steps; step++)
      nodes.push(solveByBisection(count, from + ((to - from) * step) / steps, ends[k], ends[k + 1]));
    nodes.push(ends[k + 1]);
  });
  return Float64Array.from(nodes);
}

/** The cells across the narrowest gap on the first grid, and the fewest along any axis. */
const FIRST_CELLS = 8;
const FEWEST_FIRST_CELLS = 4;

/** With `selfSimilar`, the segments divide the cells as on the first grid, so that the grids differ only in scale. */
export function gridFamily(
  flow: VolumeFlow,
  uniform: boolean,
  selfSimilar: boolean,
  features: readonly FeatureInterval[][] = [],
) {
  const { size } = flow.frame;
  const axes = AXES.map((axis) => {
    const own = features.at(axis) ?? [];
    const count = clusteredAround(own, countAlong(flow, axis, breaksAlong(flow, axis), uniform));
    const ends = [0, ...breaksAlong(flow, axis, own), size[axis]];
    return { count, ends, weights: ends.slice(1).map((end, k) => count(end) - count(ends[k])) };
  });
  const unit = countAlong(flow, size.indexOf(1), [], uniform)(1);
  const firstCells = axes.map(({ weights }) =>
    weights.map((weight) =>
      Math.max(
        weights.length > 1 ? 2 : FEWEST_FIRST_CELLS,
        2 * Math.round((FIRST_CELLS * weight) / unit / 2),
      ),
    ),
  );
  return {
    /** The cells of the first grid, all even. */
    first: firstCells.map((cells) => sumOf(cells)),
    /** Along each axis. A grid needs a cell for each. */
    segments: axes.map(({ weights }) => weights.length),
    nodes: (cells: readonly number[]) =>
      axes.map(({ count, ends, weights }, axis) =>
        nodesOf(count, ends, selfSimilar ? firstCells[axis] : weights, cells[axis]),
      ),
  };
}
