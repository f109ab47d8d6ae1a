// The boundary, cut wherever its name changes, its data jump or it has a corner. Grids put a node at each cut.
import { clamp, type Point, surveyLine } from '@vcycle/core';
import { type BoundaryCondition, dataOf, type FlowModel } from '@vcycle/core/model';
import { type BlockChart, DIRECTIONS, otherOf, pointOnSide, type ChartLine } from './chart';

export interface ChartSegment extends ChartLine {
  /** The other parameter, increasing. */
  readonly from: number;
  readonly to: number;
  /** Both are undefined along a seam, where the chart closes on itself. */
  readonly name: string | undefined;
  readonly condition: BoundaryCondition | undefined;
}

/** Cuts nearer than this fraction of the parameter's range are one. */
export const SAME_CUT = 1e-6;

export const alongOf = ({ from, to }: Pick<ChartSegment, 'from' | 'to'>, fraction: number) =>
  from + fraction * (to - from);

/** Whether the fluid goes on beyond it, at the other end of the grid. */
export const isPeriodic = ({ condition }: ChartSegment) => !condition || condition.type === 'periodic';

export const isWall = ({ condition }: ChartSegment) => condition?.type === 'wall';

/** The point at a fraction of a segment, kept just off its ends, where data may jump. */
export function pointWithin(chart: BlockChart, segment: ChartSegment, fraction: number): Point {
  return pointOnSide(chart, segment, alongOf(segment, 1e-9 + (1 - 2e-9) * fraction));
}

/** The sides of fluid patches that border on no other. */
function* exposedSides(chart: BlockChart): Generator<ChartLine & { from: number; to: number }> {
  for (const direction of DIRECTIONS) {
    const [levels, ends] = [chart.cuts[direction], chart.cuts[otherOf(direction)]];
    for (let m = 1; m < ends.length; m++) {
      const middle = (ends[m - 1] + ends[m]) / 2;
      const fluid = levels.slice(1).map((level, n) => {
        const inside = (level + levels[n]) / 2;
        return direction === 0 ? chart.isFluid(inside, middle) : chart.isFluid(middle, inside);
      });
      for (const [n, level] of levels.entries()) {
        const [behind, ahead] = [n > 0 && fluid[n - 1], n < fluid.length && fluid[n]];
        if (behind !== ahead)
          yield { direction, sign: behind ? 1 : -1, level, from: ends[m - 1], to: ends[m] };
      }
    }
  }
}

function cutAt<Piece extends { from: number; to: number }>(
  piece: Piece,
  fractions: readonly number[],
): Piece[] {
  const inner = fractions
    .toSorted((a, b) => a - b)
    .filter((fraction, k, all) => fraction - (k > 0 ? all[k - 1] : 0) > SAME_CUT && fraction < 1 - SAME_CUT);
  const ends = [piece.from, ...inner.map((fraction) => alongOf(piece, fraction)), piece.to];
  return ends.slice(1).map((to, k) => ({ ...piece, from: ends[k], to }));
}

/** The runs of each boundary's curves along a side, in order. A given grid's edges join up, and other curves end at corners. */
function runsOn(
  side: ChartLine & { from: number; to: number },
  curves: readonly { name: string; ends: readonly Point[] }[],
  chart: BlockChart,
) {
  const { direction, level } = side;
  const [across, along] = [direction, otherOf(direction)].map(
    (axis) => SAME_CUT * (Math.max(...chart.cuts[axis]) - chart.cuts[axis][0]),
  );
  return curves
    .filter(({ ends }) => ends.every((end) => Math.abs(end[direction] - level) <= across))
    .map(({ name, ends }) => {
      const [from, to] = ends
        .map((end) => clamp(end[otherOf(direction)], side.from, side.to))
        .sort((a, b) => a - b);
      return { name, from, to };
    })
    .filter(({ from, to }) => to - from > along)
    .sort((a, b) => a.from - b.from)
    .filter(({ name }, k, all) => !(chart.given && k > 0 && all[k - 1].name === name))
    .map(({ name, from }, k, all) => ({
      name,
      from: k > 0 ? from : side.from,
      to: all.at(k + 1)?.from ?? side.to,
    }));
}

export function segmentsOf({ problem, conditions }: FlowModel, chart: BlockChart): ChartSegment[] {
  const curves = [...conditions.values()].flatMap(({ name, curves: own }) =>
    own.map((curve) => ({ name, ends: chart.endsOf(curve) })),
  );
  return [...exposedSides(chart)].flatMap((side): ChartSegment[] => {
    const runs = runsOn(side, curves, chart);
    if (runs.length === 0) return [{ ...side, name: undefined, condition: undefined }];
    return runs.flatMap((run) => {
      const segment = { ...side, ...run, condition: conditions.get(run.name) };
      const nonSmooth = chart.given ? [] : dataOf(segment.condition ?? {}).filter(({ smooth }) => !smooth);
      const jumps = nonSmooth.flatMap(
        ({ at }) =>
          surveyLine((fraction) => at([...pointWithin(chart, segment, fraction), problem.time?.end ?? 0]))
            .jumps,
      );
      return cutAt(segment, jumps);
    });
  });
}
