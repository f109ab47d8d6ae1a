// A box, a mapped domain or an annulus as blocks: its square is cut wherever the boundary's data change.
import { type Curve, InputError, type Point, surveyLine } from '@vcycle/core';
import { type Datum, dataOf, type FlowModel } from '@vcycle/core/model';
import type { Chart, Geometry } from '@vcycle/mesh';
import { type GridBlock, onSide } from './blocks';

type Charted = Extract<Geometry, { loops: unknown }>;

export interface ChartBlocks {
  readonly blocks: readonly GridBlock[];
  /** For each direction, the places where blocks meet, from 0 to 1. A line lies between two of them. */
  readonly breaks: readonly (readonly number[])[];
  /** Whether some data jump or kink too often for the blocks to follow. */
  readonly rough: boolean;
}

interface Stretch {
  readonly curve: Curve;
  readonly data: readonly Datum[];
  readonly from: Point;
  readonly to: Point;
}

/** Places closer than this are one. */
const SAME_PLACE = 1e-7;
/** A ring has this many blocks around it or more, so that no two of their sides join the same vertices. */
const RING_BLOCKS = 4;
/** Data with more jumps than this along a side are left to refinement. */
const MOST_JUMPS = 12;
const KINK_STEPS = 512;
/** As a fraction of the data's size over the side's length. */
const LEAST_KINK = 0.01;

/** Where the slope of f jumps on [0, 1]. A bend straightens out under magnification, and a kink does not. */
function kinksOf(f: (t: number) => number, size: number): number[] {
  const turnAt = (at: number, step: number) => Math.abs(f(at - step) - 2 * f(at) + f(at + step)) / step;
  const coarse = 1 / KINK_STEPS;
  const turns = Array.from({ length: KINK_STEPS - 3 }, (_, k) => turnAt((k + 2) * coarse, coarse));
  return turns.flatMap((turn, k) => {
    if (turn <= turns[k - 1] || turn < turns[k + 1]) return [];
    let place = (k + 2) * coarse;
    for (let step = coarse / 2; step > 1e-9; step /= 2) {
      const tries = [place, place - step, place + step];
      const found = tries.map((at) => turnAt(at, step));
      if (!(Math.max(...found) > LEAST_KINK * size)) return [];
      place = tries[found.indexOf(Math.max(...found))];
    }
    return place;
  });
}

function breaksAlong(axis: number, stretches: readonly Stretch[], at: Chart['at'], ring: boolean) {
  let rough = false;
  const places = ring ? Array.from({ length: RING_BLOCKS }, (_, k) => k / RING_BLOCKS) : [];
  for (const { from, to, data } of stretches) {
    places.push(from[axis], to[axis]);
    if (from[axis] === to[axis]) continue;
    const along = (t: number) => from.with(axis, from[axis] + t * (to[axis] - from[axis]));
    for (const formula of data.filter(({ smooth }) => !smooth)) {
      const value = (t: number) => formula.at(at(along(t)));
      const { jumps, largest } = surveyLine(value);
      const kinks = kinksOf(value, largest).filter((kink) =>
        jumps.every((jump) => Math.abs(jump - kink) > 1e-3),
      );
      const found = [...jumps, ...kinks];
      if (found.length <= MOST_JUMPS) places.push(...found.map((t) => along(t)[axis]));
      else rough = true;
    }
  }
  const inner = places.filter((place) => place > SAME_PLACE && place < 1 - SAME_PLACE).sort((a, b) => a - b);
  return {
    rough,
    places: [0, ...inner.filter((place, k) => k === 0 || place - inner[k - 1] > SAME_PLACE), 1],
  };
}

export function chartBlocks(
  { problem, conditionAlong }: FlowModel,
  { curves }: Charted,
  chart: Chart,
): ChartBlocks {
  const upright = (place: Point): Point => (chart.mirrored ? [place[0], 1 - place[1]] : place);
  const at = (place: Point) => chart.at(upright(place));
  const stretches = Array.from<Charted['curves'][number]>(curves).flatMap((curve): Stretch[] => {
    const condition = conditionAlong(curve);
    if (!curve.onChart || condition.type === 'periodic') return [];
    return [
      { curve, data: dataOf(condition), from: upright(curve.onChart[0]), to: upright(curve.onChart[1]) },
    ];
  });
  const stretchAt = (place: Point) =>
    stretches.find(({ from, to }) =>
      place.every((value, axis) => (value - from[axis]) * (value - to[axis]) <= 0),
    );
  // A seam that has a condition of its own is a plate of no thickness.
  const isRing = (axis: number) => chart.wraps === axis && !stretchAt([0.5, 0.5].with(axis, 0));

  const surveys = [0, 1].map((axis) => breaksAlong(axis, stretches, at, chart.wraps === axis));
  const breaks = surveys.map(({ places }) => places);
  const [columns, rows] = breaks.map(({ length }) => length - 1);
  const vertex = (i: number, j: number) =>
    (isRing(1) ? j % rows : j) * (columns + 1) + (isRing(0) ? i % columns : i);
  const blocks = Array.from({ length: columns * rows }, (_, number): GridBlock => {
    const [i, j] = [number % columns, Math.floor(number / columns)];
    const [[left, right], [bottom, top]] = [breaks[0].slice(i), breaks[1].slice(j)];
    const place = (s: number, t: number) => [(1 - s) * left + s * right, (1 - t) * bottom + t * top];
    const outermost = [j === 0, i === columns - 1, j === rows - 1, i === 0];
    const sides = outermost.map((outer, side) => {
      if (!outer || isRing(1 - (side % 2))) return undefined;
      const stretch = stretchAt(place(...onSide(side, 0.5)));
      if (stretch) return stretch.curve;
      throw new InputError(
        problem.diagnose(
          ['domain'],
          'lowmach needs four sides, and one is a point or periodic',
          'Use a mesh file.',
        ),
      );
    });
    return {
      corners: [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)],
      lines: [i, columns + j],
      curves: sides,
      at: (s, t) => at(place(s, t)),
    };
  });
  return { blocks, breaks, rough: surveys.some(({ rough }) => rough) };
}
