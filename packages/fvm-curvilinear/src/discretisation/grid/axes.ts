// Where the nodes lie along each parameter: one smooth family of grids, and the coarser levels of each.
import { cellAt, cellCounts, clamp, solveByBisection, sumOf } from '@vcycle/core';
import { both, type Direction, DIRECTIONS, type Pair } from '../domain/chart';
import { detailOf, type FlowCase } from '../domain/flow';
import { isPeriodic, SAME_CUT, sticks } from '../domain/segments';

/** The parameters of the nodes in each direction, increasing. They include the region's breaks. */
export type Axes = Pair<Float64Array>;

/** Cells on the first grid for each unit of the integral of the density. */
const FIRST_CELLS = 4;
const MOST_CELLS_FOR_DETAIL = 128;
const FEWEST_LEADING_CELLS = 8;
const FEWEST_THINNED_CELLS = 3;
/** Up to this aspect ratio the long direction gets cells in proportion; beyond it, by the square root. */
const PROPORTIONAL_ASPECT = 8;
/** How near a singular corner cells stop shrinking, as a share of the patches beside it. */
const CORNER_REACH = 0.01;

/** The number of the node nearest to a parameter. */
export function nodeAt(axis: ArrayLike<number>, value: number): number {
  const cell = cellAt(axis, value);
  return value - axis[cell] <= axis[cell + 1] - value ? cell : cell + 1;
}

/** The parameters, in `direction`, of re-entrant corners and of changes of condition along a side. */
function singularPlaces({ stretches, breaks }: FlowCase, direction: Direction): number[] {
  const ends = stretches
    .filter((stretch) => !isPeriodic(stretch))
    .flatMap((stretch) =>
      ([-1, 1] as const).map((sense) => {
        const along = sense > 0 ? stretch.to : stretch.from;
        const place = stretch.direction === 0 ? [stretch.level, along] : [along, stretch.level];
        return { stretch, sense, node: both((axis) => nodeAt(breaks[axis], place[axis])) };
      }),
    );
  const singular = ends.filter(({ stretch, sense, node }) =>
    ends.some(({ stretch: other, node: otherNode }) => {
      if (other === stretch || node.some((number, axis) => number !== otherNode[axis])) return false;
      if (other.direction !== stretch.direction) return other.sign !== sense;
      return other.condition?.path !== stretch.condition?.path;
    }),
  );
  return singular.map(({ node }) => breaks[direction][node[direction]]);
}

/**
 * The integral of the density of nodes, c + Σ ½ / (reach + distance), with a term for each wall and singular
 * corner. So cells grow in geometric progression away from each, and their size has no jump at a break.
 */
function measureOf(flow: FlowCase, direction: Direction): (parameter: number) => number {
  const { chart, breaks, stretches, length, peclet } = flow;
  const ends = breaks[direction];
  const range = ends[ends.length - 1] - ends[0];
  // The flow round an annulus varies on the scale of its radius, however thin the gap.
  const aspect = Math.min(
    chart.lengths[direction] / length,
    flow.problem.domain.shape === 'annulus' ? PROPORTIONAL_ASPECT : Infinity,
  );
  const even = (1.5 * aspect * Math.min(1, Math.sqrt(PROPORTIONAL_ASPECT / aspect))) / range;
  if (flow.problem.solve.grading === 'uniform') return (parameter) => 2.5 * even * parameter;

  const cuts = chart.cuts[direction];
  const room = (place: number) =>
    Math.min(
      range / aspect,
      ...cuts.map((cut) => Math.abs(cut - place)).filter((gap) => gap > SAME_CUT * range),
    );
  const layer = clamp(1.5 / Math.sqrt(peclet), 0.015, 0.15);
  const reaches = new Map<number, number>();
  for (const stretch of stretches)
    if (stretch.direction === direction && sticks(stretch))
      reaches.set(stretch.level, layer * room(stretch.level));
  for (const place of singularPlaces(flow, direction)) reaches.set(place, CORNER_REACH * room(place));
  // Beside a row of wall cells, the first grid's cells are about as high as those.
  for (const [span, isHeld] of flow.held[direction].entries()) {
    const feet = ends.slice(span, span + 2).filter((place) => reaches.has(place) || cuts.includes(place));
    for (const place of isHeld ? feet : []) reaches.set(place, 2 * (ends[span + 1] - ends[span]));
  }
  // Round a periodic direction, a place is also felt from beyond each end.
  const images = flow.periods[direction] ? [-range, 0, range] : [0];
  const terms = [...reaches].flatMap(([place, reach]) => images.map((shift) => [place + shift, reach]));
  return (parameter) =>
    terms.reduce(
      (sum, [place, reach]) =>
        sum + 0.5 * Math.sign(parameter - place) * Math.log1p(Math.abs(parameter - place) / reach),
      (terms.length > 0 ? 1 : 1.5) * even * parameter,
    );
}

/** Shares `total` cells among the spans between breaks, in proportion, with at least `least` in each that has a size. */
function apportion(total: number, sizes: readonly number[], least: number): number[] {
  const counts = sizes.map((size) => (size > 0 ? least : 0));
  for (let given = sumOf(counts); given < total; given++) {
    const needs = sizes.map((size, k) => size / (counts[k] + 0.5));
    counts[needs.indexOf(Math.max(...needs))]++;
  }
  return counts;
}

/** The fewest cells between two breaks: a blocked domain needs two across each of its channels. */
export function fewestInSpan(
  { chart, breaks }: Pick<FlowCase, 'chart' | 'breaks'>,
  direction: Direction,
): number {
  return chart.cuts[direction].length > 2 || breaks[direction].length === 2 ? 2 : 1;
}

/** The rows of wall cells across a direction. */
export const heldCells = ({ held }: Pick<FlowCase, 'held'>, direction: Direction) =>
  sumOf(held[direction].map(Number));

export function fewestCells(flow: FlowCase, direction: Direction): number {
  return sumOf(flow.held[direction].map((isHeld) => (isHeld ? 1 : fewestInSpan(flow, direction))));
}

function spread(
  ends: readonly number[],
  counts: readonly number[],
  measure: (parameter: number) => number,
): Float64Array {
  const nodes = [ends[0]];
  for (const [span, count] of counts.entries()) {
    const [from, to] = [measure(ends[span]), measure(ends[span + 1])];
    for (let k = 1; k < count; k++) {
      const target = from + (k / count) * (to - from);
      nodes.push(solveByBisection(measure, target, nodes[nodes.length - 1], ends[span + 1]));
    }
    nodes.push(ends[span + 1]);
  }
  return Float64Array.from(nodes);
}

export interface GridFamily {
  /** The cells in each direction of grid number `level`, or undefined past the last. */
  counts(level: number): readonly number[] | undefined;
  /** Set if the case fixes the last grid. */
  readonly requested: readonly number[] | undefined;
  axes(counts: readonly number[]): Axes;
}

/** The measure of each span between breaks. A row of wall cells has none. */
function sizesOf(flow: FlowCase, direction: Direction): number[] {
  const [measure, ends] = [measureOf(flow, direction), flow.breaks[direction]];
  return flow.held[direction].map((isHeld, k) => (isHeld ? 0 : measure(ends[k + 1]) - measure(ends[k])));
}

/** About the fewest cells that give every wall and corner its due, without the rows of wall cells. */
export const outliningCells = (flow: FlowCase, direction: Direction) =>
  FIRST_CELLS * sumOf(sizesOf(flow, direction));

export function generatedGrids(flow: FlowCase): GridFamily {
  const { breaks, problem } = flow;
  const requested = problem.solve.cells;
  const measures = both((direction) => measureOf(flow, direction));
  const sizes = both((direction) => sizesOf(flow, direction));
  const detail = requested ? [0, 0] : detailOf(flow);
  // Every span has an even count on the first grid, so that all later ones are exact multiples of it.
  const firstSpans = both((direction) => {
    const total = sumOf(sizes[direction]);
    const closed = flow.periods[direction] && !flow.chart.cartesian ? 24 : 0;
    const cells = Math.max(
      FIRST_CELLS * total,
      closed,
      Math.min(1.5 * detail[direction], MOST_CELLS_FOR_DETAIL),
    );
    return sizes[direction].map((size) => size && 2 * Math.max(1, Math.round((cells * size) / (2 * total))));
  });
  const first = firstSpans.map(sumOf);
  const withHeld = (cells: readonly number[], sign: 1 | -1) =>
    both((direction) => cells[direction] + sign * heldCells(flow, direction));

  function counts(level: number): readonly number[] | undefined {
    if (!requested) return withHeld(cellCounts(level, first) ?? [], 1);
    const free = withHeld(requested, -1);
    // A direction with very few cells, as in a flow that does not vary along it, must not end the sequence early.
    const least = clamp(Math.min(...free) / 3, 3, FEWEST_LEADING_CELLS);
    const sequence = [];
    for (let next; (next = cellCounts(sequence.length, [least], free));) sequence.push(withHeld(next, 1));
    return sequence
      .filter((cells) => DIRECTIONS.every((direction) => cells[direction] >= fewestCells(flow, direction)))
      .at(level);
  }

  return {
    counts,
    requested,
    axes: (cells) =>
      both((direction) => {
        const free = withHeld(cells, -1)[direction];
        const spans = requested
          ? apportion(free, sizes[direction], fewestInSpan(flow, direction))
          : firstSpans[direction].map((count) => Math.round((count * free) / first[direction]));
        return spread(
          breaks[direction],
          spans.map((count) => count || 1),
          measures[direction],
        );
      }),
  };
}

/** Every other node, and all the breaks. In a span with an odd count, the largest cell that can stays as it is. */
export function thinned(axis: Float64Array, breaks: readonly number[], fewest: number): Float64Array {
  const marks = breaks.map((value) => nodeAt(axis, value));
  const kept = [axis[0]];
  for (let span = 1; span < marks.length; span++) {
    const [from, to] = [marks[span - 1], marks[span]];
    let single = (to - from) % 2 === 1 ? from : -1;
    for (let k = from; single >= 0 && k < to; k += 2)
      if (axis[k + 1] - axis[k] > (1 + 1e-9) * (axis[single + 1] - axis[single])) single = k;
    for (let k = from; k < to;) kept.push(axis[(k += k === single || to - from <= fewest ? 1 : 2)]);
  }
  return Float64Array.from(kept);
}

/** A given grid, thinned out on the way to it, and then with each cell cut in 2, 3, 4, 6, 8, … each way. */
export function givenGrids(flow: FlowCase): GridFamily {
  const { chart, breaks, problem } = flow;
  const own = both((direction) => chart.cuts[direction][1]);
  const cut = (parts: number) =>
    both((direction) => {
      const nodes = [0];
      for (const [span, isHeld] of flow.held[direction].entries()) {
        const [from, to] = [span, span + 1].map((end) => Math.round(breaks[direction][end]));
        const count = isHeld ? 1 : (to - from) * parts;
        for (let k = 1; k <= count; k++) nodes.push(from + (k * (to - from)) / count);
      }
      return Float64Array.from(nodes);
    });
  const held = both((direction) => heldCells(flow, direction));
  const countsIn = (parts: number) =>
    both((direction) => (own[direction] - held[direction]) * parts + held[direction]);
  const countsOf = (axes: Axes) => axes.map(({ length }) => length - 1);
  const thinner: Axes[] = [cut(1)];
  for (;;) {
    const axes = both((direction) => thinned(thinner[0][direction], breaks[direction], 1));
    const halved = countsOf(axes).every(
      (count, direction) => count >= FEWEST_THINNED_CELLS && count < 0.7 * thinner[0][direction].length,
    );
    if (!halved) break;
    thinner.unshift(axes);
  }
  const { accuracy, refine = 0 } = problem.solve;
  const mostParts = accuracy === undefined ? 2 ** refine : Infinity;
  return {
    requested: accuracy === undefined ? countsIn(mostParts) : undefined,
    counts(level) {
      if (level < thinner.length) return countsOf(thinner[level]);
      const [parts] = cellCounts(level - thinner.length, [2]) ?? [Infinity];
      return parts <= mostParts ? countsIn(parts) : undefined;
    },
    axes: (cells) =>
      thinner.find(([xi]) => xi.length === cells[0] + 1) ?? cut((cells[0] - held[0]) / (own[0] - held[0])),
  };
}
