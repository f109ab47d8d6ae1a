// Boxes, mapped domains and annuli, as images of the unit square.
import {
  briefPoint,
  cross,
  difference,
  distance,
  InputError,
  type Point,
  type Problem,
  sumOf,
} from '@vcycle/core';
import {
  areaWithin,
  between,
  CHORDS_OF_A_CURVE,
  circle,
  cutAtKinks,
  lengthOf,
  line,
  reversed,
  type Side,
  pieceOfSide,
} from './sides';

export interface Chart {
  readonly at: (place: Point) => Point;
  /** Whether ξ and η turn the other way from x and y. */
  readonly mirrored: boolean;
  /** The direction in which it closes on itself, as a ring does. */
  readonly wraps?: 0 | 1;
  /** Whether a side shrinks to a point, as at the centre of a sector. */
  readonly pinched?: boolean;
  /** Its boundary, but for the seam of a ring. */
  readonly loops: readonly (readonly Side[])[];
  /** The two sides that meet in a ring's seam, if the case has names for them. */
  readonly seam: readonly Side[];
}

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];
const NAMES = ['bottom', 'right', 'top', 'left'];
/** As a fraction of the perimeter. */
const COINCIDENT = 1e-10;

const edgeOfSquare = (k: number) => [CORNERS[k], CORNERS[(k + 1) % 4]] as const;

function imageOfEdge(at: Chart['at'], k: number): Side {
  const onChart = edgeOfSquare(k);
  const point = (t: number) => at(between(...onChart, t));
  // Differences stay within the square, where the formulas have values.
  const tangent = (t: number) => {
    const [low, high] = [Math.max(0, t - 1e-6), Math.min(1, t + 1e-6)];
    const before = point(low);
    return point(high).map((value, axis) => (value - before[axis]) / (high - low));
  };
  return { names: [NAMES[k]], chords: CHORDS_OF_A_CURVE, at: point, tangent, onChart };
}

function mappedChart(at: Chart['at']): Chart {
  const sides = NAMES.map((_, k) => imageOfEdge(at, k));
  const lengths = sides.map(lengthOf);
  const slack = COINCIDENT * sumOf(lengths);
  const mirrored = areaWithin(sides) < 0;
  const meets = (k: number) =>
    [0, 0.37, 0.71, 1].every((t) => distance(sides[k].at(t), sides[k + 2].at(1 - t)) <= slack);
  const wraps = meets(1) ? 0 : meets(0) ? 1 : undefined;
  const loopOf = (members: number[]) => {
    const loop = members.filter((k) => lengths[k] > slack).flatMap((k) => cutAtKinks(sides[k]));
    return mirrored ? reversed(loop) : loop;
  };
  const pinched = lengths.some((length) => length <= slack);
  if (wraps === undefined) return { at, mirrored, pinched, loops: [loopOf([0, 1, 2, 3])], seam: [] };
  const loops = [loopOf([wraps]), loopOf([wraps + 2])].filter(({ length }) => length > 0);
  return { at, mirrored, pinched, wraps, loops, seam: loopOf([1 - wraps, 3 - wraps]) };
}

/** A map is looked at for folds in this many places each way. */
const SAMPLES = 64;

function unfolded(chart: Chart, { diagnose }: Problem): Chart {
  const { at, mirrored } = chart;
  const step = 0.25 / SAMPLES;
  for (let k = 0; k < SAMPLES ** 2; k++) {
    const [xi, eta] = [k % SAMPLES, Math.floor(k / SAMPLES)].map((index) => (index + 0.5) / SAMPLES);
    const point = at([xi, eta]);
    const area = cross(difference(at([xi + step, eta]), point), difference(at([xi, eta + step]), point));
    if (mirrored ? area < 0 : area > 0) continue;
    throw new InputError(
      diagnose(
        ['domain'],
        `the mapping folds over, or has no area, at xi, eta = ${briefPoint([xi, eta])}, which is ${briefPoint(point)}`,
        'Each point of the domain must come from one xi and eta.',
      ),
    );
  }
  return chart;
}

/** Throws an InputError for a mapping that folds over. */
export function chartOf(problem: Problem): Chart | undefined {
  const { domain } = problem;
  if (domain.shape === 'mapped')
    return unfolded(
      mappedChart((place) => [domain.x.at(place), domain.y.at(place)]),
      problem,
    );
  if (domain.shape === 'box') {
    const { size, origin = [0, 0] } = domain;
    const at = (place: Point) => place.map((fraction, axis) => origin[axis] + fraction * size[axis]);
    const loop = NAMES.map((name, k): Side => {
      const onChart = edgeOfSquare(k);
      return { ...line([name], at(onChart[0]), at(onChart[1])), onChart };
    });
    return { at, mirrored: false, loops: [loop], seam: [] };
  }
  if (domain.shape !== 'annulus') return undefined;
  const inner = { ...circle(['inner'], [0, 0], domain.innerRadius), onChart: edgeOfSquare(0) };
  const outer: Side = {
    ...circle(['outer'], [domain.offset ?? 0, 0], domain.outerRadius),
    onChart: [CORNERS[3], CORNERS[2]],
  };
  return {
    at: ([around, across]) => between(inner.at(around), outer.at(around), across),
    mirrored: true,
    wraps: 0,
    loops: [[outer], [pieceOfSide(inner, 1, 0)]],
    seam: [],
  };
}
