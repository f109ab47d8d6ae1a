// The ever finer grids of a case: generated as one smooth family, or made from a given grid.
import {
  clamp,
  countsLeadingTo,
  growingCounts,
  requestedHalvings,
  solveByBisection,
  subdivisionsAt,
  sumOf,
} from '@vcycle/core';
import { both, DIRECTIONS } from '../domain/chart';
import { type CurvilinearCase, detailOf } from '../domain/flow';
import {
  type Axes,
  coarsenedAxis,
  fewestCells,
  fewestInSpan,
  FIRST_CELLS,
  measureOf,
  sizesOf,
  wallRowCount,
} from './axes';

const MOST_CELLS_FOR_DETAIL = 128;
const FEWEST_LEADING_CELLS = 8;
const FEWEST_COARSENED_CELLS = 3;

export interface GridFamily {
  /** The cells in each direction of grid number `level`, or undefined past the last. */
  counts(level: number): readonly number[] | undefined;
  /** Set if the case fixes the last grid. */
  readonly requested: readonly number[] | undefined;
  axes(counts: readonly number[]): Axes;
}

/** Divides `total` cells among the spans between breaks, in proportion, with at least `least` in each that has a size. */
function apportion(total: number, sizes: readonly number[], least: number): number[] {
  const counts = sizes.map((size) => (size > 0 ? least : 0));
  for (let given = sumOf(counts); given < total; given++) {
    const needs = sizes.map((size, k) => size / (counts[k] + 0.5));
    counts[needs.indexOf(Math.max(...needs))]++;
  }
  return counts;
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

export function generatedGrids(flow: CurvilinearCase): GridFamily {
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
  const withWallRows = (cells: readonly number[], sign: 1 | -1) =>
    both((direction) => cells[direction] + sign * wallRowCount(flow, direction));

  function counts(level: number): readonly number[] | undefined {
    if (!requested) return withWallRows(growingCounts(level, first), 1);
    const free = withWallRows(requested, -1);
    // A direction with very few cells, as in a flow that does not vary along it, must not end the sequence early.
    const least = clamp(Math.min(...free) / 3, 3, FEWEST_LEADING_CELLS);
    return countsLeadingTo(free, least)
      .map((cells) => withWallRows(cells, 1))
      .filter((cells) => DIRECTIONS.every((direction) => cells[direction] >= fewestCells(flow, direction)))
      .at(level);
  }

  return {
    counts,
    requested,
    axes: (cells) =>
      both((direction) => {
        const free = withWallRows(cells, -1)[direction];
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

/** A given grid, coarsened on the way to it, and then with each cell cut in 2, 3, 4, 6, 8, … each way. */
export function givenGrids(flow: CurvilinearCase): GridFamily {
  const { chart, breaks, problem } = flow;
  const own = both((direction) => chart.cuts[direction][1]);
  const cut = (parts: number) =>
    both((direction) => {
      const nodes = [0];
      for (const [span, isWallRow] of flow.wallRows[direction].entries()) {
        const [from, to] = [span, span + 1].map((end) => Math.round(breaks[direction][end]));
        const count = isWallRow ? 1 : (to - from) * parts;
        for (let k = 1; k <= count; k++) nodes.push(from + (k * (to - from)) / count);
      }
      return Float64Array.from(nodes);
    });
  const wallRows = both((direction) => wallRowCount(flow, direction));
  const countsIn = (parts: number) =>
    both((direction) => (own[direction] - wallRows[direction]) * parts + wallRows[direction]);
  const countsOf = (axes: Axes) => axes.map(({ length }) => length - 1);
  const coarser: Axes[] = [cut(1)];
  for (;;) {
    const axes = both((direction) => coarsenedAxis(coarser[0][direction], breaks[direction], 1));
    const halved = countsOf(axes).every(
      (count, direction) => count >= FEWEST_COARSENED_CELLS && count < 0.7 * coarser[0][direction].length,
    );
    if (!halved) break;
    coarser.unshift(axes);
  }
  const mostParts = 2 ** (requestedHalvings(problem) ?? Infinity);
  return {
    requested: mostParts < Infinity ? countsIn(mostParts) : undefined,
    counts(level) {
      if (level < coarser.length) return countsOf(coarser[level]);
      const parts = subdivisionsAt(level - coarser.length + 1);
      return parts <= mostParts ? countsIn(parts) : undefined;
    },
    axes: (cells) =>
      coarser.find(([xi]) => xi.length === cells[0] + 1) ??
      cut((cells[0] - wallRows[0]) / (own[0] - wallRows[0])),
  };
}
