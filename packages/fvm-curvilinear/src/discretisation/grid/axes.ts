// Where the nodes lie along each parameter: their density, and the coarser levels of a grid.
import { cellAt, clamp, sumOf } from '@vcycle/core';
import { both, type Direction, type PerDirection } from '../domain/chart';
import type { CurvilinearCase } from '../domain/flow';
import { isPeriodic, SAME_CUT, isWall } from '../domain/segments';

/** The parameters of the nodes in each direction, increasing. They include the region's breaks. */
export type Axes = PerDirection<Float64Array>;

/** Cells on the first grid for each unit of the integral of the density. */
export const FIRST_CELLS = 4;
/** Up to this aspect ratio the long direction gets cells in proportion; beyond it, by the square root. */
const PROPORTIONAL_ASPECT = 8;
/** How near a singular corner cells stop shrinking, as a fraction of the patches beside it. */
const CORNER_REACH = 0.01;

/** The number of the node nearest to a parameter. */
export function nodeAt(axis: ArrayLike<number>, value: number): number {
  const cell = cellAt(axis, value);
  return value - axis[cell] <= axis[cell + 1] - value ? cell : cell + 1;
}

/** The parameters, in `direction`, of re-entrant corners and of changes of condition along a side. */
function singularPlaces({ segments, breaks }: CurvilinearCase, direction: Direction): number[] {
  const ends = segments
    .filter((segment) => !isPeriodic(segment))
    .flatMap((segment) =>
      ([-1, 1] as const).map((sense) => {
        const along = sense > 0 ? segment.to : segment.from;
        const place = segment.direction === 0 ? [segment.level, along] : [along, segment.level];
        return { segment, sense, node: both((axis) => nodeAt(breaks[axis], place[axis])) };
      }),
    );
  const singular = ends.filter(({ segment, sense, node }) =>
    ends.some(({ segment: other, node: otherNode }) => {
      if (other === segment || node.some((number, axis) => number !== otherNode[axis])) return false;
      if (other.direction !== segment.direction) return other.sign !== sense;
      return other.condition?.path !== segment.condition?.path;
    }),
  );
  return singular.map(({ node }) => breaks[direction][node[direction]]);
}

/**
 * The integral of the density of nodes, c + Σ ½ / (reach + distance), with a term for each wall and singular
 * corner. So cells grow in geometric progression away from each, and their size has no jump at a break.
 */
export function measureOf(flow: CurvilinearCase, direction: Direction): (parameter: number) => number {
  const { chart, breaks, segments, length, peclet } = flow;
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
  const clearance = (place: number) =>
    Math.min(
      range / aspect,
      ...cuts.map((cut) => Math.abs(cut - place)).filter((gap) => gap > SAME_CUT * range),
    );
  const layer = clamp(1.5 / Math.sqrt(peclet), 0.015, 0.15);
  const reaches = new Map<number, number>();
  for (const segment of segments)
    if (segment.direction === direction && isWall(segment))
      reaches.set(segment.level, layer * clearance(segment.level));
  for (const place of singularPlaces(flow, direction)) reaches.set(place, CORNER_REACH * clearance(place));
  // Beside a row of wall cells, the first grid's cells are about as high as those.
  for (const [span, isWallRow] of flow.wallRows[direction].entries()) {
    const wallPlaces = ends
      .slice(span, span + 2)
      .filter((place) => reaches.has(place) || cuts.includes(place));
    for (const place of isWallRow ? wallPlaces : []) reaches.set(place, 2 * (ends[span + 1] - ends[span]));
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

/** The fewest cells between two breaks: a blocked domain needs two across each of its channels. */
export function fewestInSpan(
  { chart, breaks }: Pick<CurvilinearCase, 'chart' | 'breaks'>,
  direction: Direction,
): number {
  return chart.cuts[direction].length > 2 || breaks[direction].length === 2 ? 2 : 1;
}

/** The rows of wall cells across a direction. */
export const wallRowCount = ({ wallRows }: Pick<CurvilinearCase, 'wallRows'>, direction: Direction) =>
  sumOf(wallRows[direction].map(Number));

export function fewestCells(flow: CurvilinearCase, direction: Direction): number {
  return sumOf(flow.wallRows[direction].map((isWallRow) => (isWallRow ? 1 : fewestInSpan(flow, direction))));
}

/** The measure of each span between breaks. A row of wall cells has none. */
export function sizesOf(flow: CurvilinearCase, direction: Direction): number[] {
  const [measure, ends] = [measureOf(flow, direction), flow.breaks[direction]];
  return flow.wallRows[direction].map((isWallRow, k) =>
    isWallRow ? 0 : measure(ends[k + 1]) - measure(ends[k]),
  );
}

/** About the fewest cells that give every wall and corner its due, without the rows of wall cells. */
export const resolvingCells = (flow: CurvilinearCase, direction: Direction) =>
  FIRST_CELLS * sumOf(sizesOf(flow, direction));

/** Every other node, and all the breaks. In a span with an odd count, the largest cell that can stays as it is. */
export function coarsenedAxis(axis: Float64Array, breaks: readonly number[], fewest: number): Float64Array {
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
