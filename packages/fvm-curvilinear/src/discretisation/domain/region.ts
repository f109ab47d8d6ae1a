// A case's domain and boundaries as a structured grid sees them, before any grid is chosen.
import { briefPoint, distance, InputError, type KeyPath, type Point } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { both, type BlockChart, type Direction, otherOf, type PerDirection, pointOnSide } from './chart';
import { locator } from './locate';
import { alongOf, isPeriodic, SAME_CUT, type ChartSegment, segmentsOf } from './segments';

export interface ChartRegion {
  readonly chart: BlockChart;
  readonly segments: readonly ChartSegment[];
  /** The values of each parameter at which every grid has a node. */
  readonly breaks: PerDirection<readonly number[]>;
  /** For each span between those, whether it is a row of wall cells, which is one cell high on every grid. */
  readonly wallRows: PerDirection<readonly boolean[]>;
  /** In a periodic direction, the step from the low side to the high one. */
  readonly periods: PerDirection<Point | undefined>;
  readonly axisymmetric: boolean;
  /** The parameters of a point, or undefined if it is not in the fluid. */
  locate(point: Point): Point | undefined;
}

type RegionFault = (path: KeyPath, message: string, suggestion: string) => InputError;

const FRACTIONS = Array.from({ length: 17 }, (_, k) => k / 16);

function breaksOf({ cuts }: BlockChart, segments: readonly ChartSegment[], direction: Direction): number[] {
  const breaks = [...cuts[direction]];
  const near = SAME_CUT * (breaks[breaks.length - 1] - breaks[0]);
  for (const { from, to } of segments.filter((segment) => segment.direction !== direction))
    for (const end of [from, to]) if (breaks.every((other) => Math.abs(other - end) > near)) breaks.push(end);
  return breaks.sort((a, b) => a - b);
}

function periodOf(
  chart: BlockChart,
  segments: readonly ChartSegment[],
  direction: Direction,
  refuse: RegionFault,
): Point | undefined {
  const facing = segments.filter((segment) => segment.direction === direction);
  const periodic = facing.filter(isPeriodic);
  if (periodic.length === 0) return undefined;
  const levels = [chart.cuts[direction][0], chart.cuts[direction][chart.cuts[direction].length - 1]];
  const opposite = ({ sign }: ChartSegment) => ({ direction, sign, level: levels[sign > 0 ? 0 : 1] });
  const stepAt = (segment: ChartSegment, fraction: number) => {
    const [here, there] = [segment, opposite(segment)].map((side) =>
      pointOnSide(chart, side, alongOf(segment, fraction)),
    );
    return here.map((value, axis) => segment.sign * (value - there[axis]));
  };
  const period = stepAt(periodic[0], 0);
  const slack = 1e-7 * chart.lengths[otherOf(direction)];
  const path = periodic.find(({ condition }) => condition)?.condition?.path ?? ['domain'];
  for (const segment of facing.filter((side) => isPeriodic(side) || levels.includes(side.level))) {
    const middle = alongOf(segment, 0.5);
    const partner = facing.find(
      ({ level, from, to }) => level === opposite(segment).level && from <= middle && middle <= to,
    );
    const condition = segment.condition;
    const paired =
      condition?.type === 'periodic' ? condition.partner === partner?.name : !condition && !partner?.name;
    if (!paired || !partner || !levels.includes(segment.level)) {
      throw refuse(
        path,
        `curvilinear joins only whole opposite sides of its grid, and the boundary at ${briefPoint(pointOnSide(chart, segment, middle))} has no periodic partner there`,
        'Make all of left and right, or of bottom and top, a periodic pair.',
      );
    }
    const misfit = FRACTIONS.find((fraction) =>
      stepAt(segment, fraction).some((step, axis) => Math.abs(step - period[axis]) > slack),
    );
    if (misfit === undefined) continue;
    throw refuse(
      path,
      `the periodic sides are not one curve moved along: they differ at ${briefPoint(pointOnSide(chart, segment, alongOf(segment, misfit)))}`,
      'curvilinear has no rotational periodicity. Solve the whole annulus, or make the sides match.',
    );
  }
  return period;
}

/** One global correction cannot divide the flow between separate openings. */
function checkOutlet({ chart, segments }: ChartRegion, refuse: RegionFault): void {
  const pieces = segments.filter(({ condition }) => condition?.type === 'outlet');
  const ends = pieces.flatMap((piece) => [piece.from, piece.to].map((end) => pointOnSide(chart, piece, end)));
  const near = 2 * SAME_CUT * Math.min(...chart.lengths);
  let openingOf = pieces.map((_, piece) => piece);
  ends.forEach((end, k) => {
    for (const [other] of [...ends.entries()].filter(([, point]) => distance(end, point) <= near)) {
      const [joined, kept] = [openingOf[k >> 1], openingOf[other >> 1]];
      openingOf = openingOf.map((opening) => (opening === joined ? kept : opening));
    }
  });
  const openings = new Set(openingOf).size;
  if (openings <= 1) return;
  throw refuse(
    pieces[0].condition?.path ?? ['boundaries'],
    `curvilinear takes only one outlet, and this one has ${openings} separate openings`,
    'Give the velocity at all openings but one.',
  );
}

/** Throws an InputError for boundaries that the grid cannot honour. */
export function regionOf(model: FlowModel, chart: BlockChart): ChartRegion {
  const { problem } = model;
  const refuse: RegionFault = (...fault) => new InputError(problem.diagnose(...fault));
  const segments = segmentsOf(model, chart);
  const breaks = both((direction) => breaksOf(chart, segments, direction));
  const region = {
    chart,
    segments,
    breaks,
    wallRows: both((direction) => breaks[direction].slice(1).map(() => false)),
    periods: both((direction) => periodOf(chart, segments, direction, refuse)),
    axisymmetric: problem.physics.model === 'incompressible' && problem.physics.axisymmetric === true,
    locate: locator(chart),
  };
  checkOutlet(region, refuse);
  return region;
}
