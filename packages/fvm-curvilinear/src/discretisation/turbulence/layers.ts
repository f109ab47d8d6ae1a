// The row of cells along each wall. Wall functions stand in for all that happens inside it, so it is a part of the
// model: every grid and every coarse level keeps its height, and only the rest is refined.
import { cellAt, cross, difference, distance, solveByBisection, type Point } from '@vcycle/core';
import { both, type Chart, type Direction, otherOf, pointOnSide, type Side } from '../domain/chart';
import { type FlowCase, givenVelocity } from '../domain/flow';
import { alongOf, pointWithin, SAME_CUT, sticks, type Stretch } from '../domain/segments';
import { type Axes, generatedGrids, nodeAt } from '../grid/axes';
import { turned } from '../grid/block';
import { MOST_WALL_SHARE } from './scales';

/** A row of held cells, which stands on a grid line. */
interface Row extends Side {
  /** The parts of that line on which its height is measured. */
  readonly feet: readonly Pick<Stretch, 'from' | 'to'>[];
  /** The parameter at which its room ends. */
  readonly far: number;
}

const SHARES = Array.from({ length: 16 }, (_, k) => (k + 0.5) / 16);
/** The sine of the least angle at which the flow through an opening counts as aslant to a wall. */
const ASLANT = 0.01;

/** The next of some increasing parameters on the fluid's side of a grid line. */
const inwardsOf = (values: ArrayLike<number>, { level, sign }: Side) => values[nodeAt(values, level) - sign];

const sineBetween = (a: Point, b: Point) => Math.abs(cross(a, b)) / (Math.hypot(...a) * Math.hypot(...b));

function tangentOf(chart: Chart, stretch: Stretch, share: number): Point {
  return difference(pointWithin(chart, stretch, share), pointWithin(chart, stretch, Math.abs(share - 1e-5)));
}

function rowsAlongWalls({ chart, stretches }: FlowCase, direction: Direction): Row[] {
  const walls = stretches.filter((stretch) => stretch.direction === direction && sticks(stretch));
  const inLine = (a: Side) => (b: Side) => a.level === b.level && a.sign === b.sign;
  return walls
    .filter((wall) => walls.find(inLine(wall)) === wall)
    .map((wall) => ({
      ...wall,
      feet: walls.filter(inLine(wall)),
      far: inwardsOf(chart.cuts[direction], wall),
    }));
}

/**
 * Where the flow across a wall's line jumps, at the edge of an opening, a cell that is held in height and refined in
 * width would be strained ever harder. So the wall's last cell there is held in both.
 */
function rowsAtOpenings({ chart, stretches, breaks, problem }: FlowCase, direction: Direction): Row[] {
  const nodeOf = (stretch: Stretch, end: number) =>
    both((axis) =>
      nodeAt(breaks[axis], axis === stretch.direction ? stretch.level : alongOf(stretch, end)),
    ).join();
  function crosses(wall: Stretch, end: number, other: Stretch, otherEnd: number): boolean {
    const condition = other.condition;
    if (nodeOf(wall, end) !== nodeOf(other, otherEnd)) return false;
    if (condition?.type !== 'inlet' && condition?.type !== 'outlet') return false;
    if (other.direction === wall.direction) return true;
    const stream =
      condition.type === 'inlet' && condition.openings.length === 0
        ? givenVelocity(other, pointWithin(chart, other, Math.abs(otherEnd - 1e-3)), problem.time?.end ?? 0)
        : turned(tangentOf(chart, other, otherEnd));
    return sineBetween(stream, tangentOf(chart, wall, end)) > ASLANT;
  }
  return stretches
    .filter((wall) => wall.direction === otherOf(direction) && sticks(wall))
    .flatMap((wall) =>
      [0, 1]
        .filter((end) =>
          stretches.some((other) => crosses(wall, end, other, 0) || crosses(wall, end, other, 1)),
        )
        .map((end): Row => {
          const inside = alongOf({ from: wall.level, to: inwardsOf(breaks[wall.direction], wall) }, 1e-3);
          const [level, far] = end === 0 ? [wall.from, wall.to] : [wall.to, wall.from];
          return {
            direction,
            level,
            far,
            sign: end === 0 ? -1 : 1,
            feet: [{ from: wall.level, to: inside }],
          };
        }),
    );
}

/** The parameter at the top of a row of this mean height. */
function sizedTop({ chart, breaks }: FlowCase, row: Row, height: number): number {
  const pointAt = (level: number, along: number) => pointOnSide(chart, { ...row, level }, along);
  const places = row.feet.flatMap((foot) =>
    SHARES.map((share) => {
      const along = alongOf(foot, share);
      const point = pointAt(row.level, along);
      const tangent = difference(pointAt(row.level, alongOf(foot, share + 1e-3)), point);
      const line = difference(pointAt(row.level + 1e-6 * (row.far - row.level), along), point);
      return { along, point, weight: Math.abs(foot.to - foot.from), sine: sineBetween(tangent, line) };
    }),
  );
  const total = places.reduce((sum, { weight }) => sum + weight, 0);
  const meanHeight = (level: number) =>
    places.reduce(
      (sum, { along, point, weight, sine }) => sum + weight * sine * distance(pointAt(level, along), point),
      0,
    ) / total;
  const wanted = Math.min(height, MOST_WALL_SHARE * meanHeight(row.far));
  const top = solveByBisection(meanHeight, wanted, row.level, row.far);
  // A change of condition just off the wall ends the cell, so that it leaves no sliver.
  const next = inwardsOf(breaks[row.direction], row);
  return Math.abs(next - row.level) < 1.5 * Math.abs(top - row.level) ? next : top;
}

/** Whether the case chooses its wall cells itself, by a grid file or by uniform cells. */
export const choosesWallCells = ({ chart, problem: { solve } }: FlowCase) =>
  chart.given ?? (solve.cells !== undefined && solve.grading === 'uniform');

function ownAxes(flow: FlowCase): Axes {
  const { cells } = flow.problem.solve;
  if (cells) return generatedGrids(flow).axes(cells);
  return both((direction) => Float64Array.from({ length: flow.chart.cuts[direction][1] + 1 }, (_, k) => k));
}

/** A turbulent case gets a break at the top of each row of wall cells, and holds that span. */
export function withWallLayers(flow: FlowCase): FlowCase {
  const { turbulence } = flow;
  if (!turbulence) return flow;
  const chosen = choosesWallCells(flow) ? ownAxes(flow) : undefined;
  const layers = both((direction) => {
    const breaks = [...flow.breaks[direction]];
    const near = 1e-3 * SAME_CUT * (breaks[breaks.length - 1] - breaks[0]);
    const rows = [...rowsAlongWalls(flow, direction), ...rowsAtOpenings(flow, direction)].filter(
      (row, number, all) =>
        number ===
        all.findIndex(({ level, sign }) => sign === row.sign && Math.abs(level - row.level) < 1e3 * near),
    );
    for (const row of rows) {
      const top = chosen
        ? inwardsOf(chosen[direction], row)
        : sizedTop(flow, row, 2 * turbulence.wallDistance);
      if (breaks.every((other) => Math.abs(other - top) > near)) breaks.push(top);
    }
    breaks.sort((a, b) => a - b);
    const spans = rows.map(({ level, sign }) => nodeAt(breaks, level) - (sign > 0 ? 1 : 0));
    return { breaks, held: breaks.slice(1).map((_, span) => spans.includes(span)) };
  });
  return {
    ...flow,
    breaks: both((direction) => layers[direction].breaks),
    held: both((direction) => layers[direction].held),
  };
}

/** The same flow with wall cells of half the height, and what becomes of a grid from a file. A row that ends at a `fixed` break stays. */
export function halvedWallLayers(flow: FlowCase, fixed: FlowCase['breaks']) {
  const breaks = both((direction) =>
    flow.breaks[direction].map((top, k, all) => {
      const [below, above] = [flow.held[direction][k - 1], flow.held[direction][k]];
      return fixed[direction].includes(top) || below === above ? top : (top + all[below ? k - 1 : k + 1]) / 2;
    }),
  );
  const moved = (axes: Axes): Axes =>
    both((direction) =>
      axes[direction].map((node) => {
        const [from, to] = [flow.breaks[direction], breaks[direction]];
        const k = cellAt(from, node);
        return alongOf({ from: to[k], to: to[k + 1] }, (node - from[k]) / (from[k + 1] - from[k]));
      }),
    );
  const turbulence = flow.turbulence && {
    ...flow.turbulence,
    wallDistance: flow.turbulence.wallDistance / 2,
  };
  return { thinner: { ...flow, breaks, turbulence }, moved };
}
