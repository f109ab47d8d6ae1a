// The row of cells along each wall. Wall functions stand in for all that happens inside it, so it is a part of the
// model: every grid and every coarse level keeps its height, and only the rest is refined.
import { cellAt, cross, difference, distance, solveByBisection, type Point } from '@vcycle/core';
import { both, type BlockChart, type Direction, otherOf, pointOnSide, type ChartLine } from '../domain/chart';
import { type CurvilinearCase, givenVelocity } from '../domain/flow';
import { alongOf, pointWithin, SAME_CUT, isWall, type ChartSegment } from '../domain/segments';
import { type Axes, nodeAt } from '../grid/axes';
import { generatedGrids } from '../grid/families';
import { perpendicular } from '../grid/block';
import { MOST_WALL_FRACTION } from './scales';

/** A row of wall cells, which stands on a grid line. */
interface WallCellRow extends ChartLine {
  /** The parts of that line on which its height is measured. */
  readonly feet: readonly Pick<ChartSegment, 'from' | 'to'>[];
  /** The parameter at which the clear space above it ends. */
  readonly far: number;
}

const FRACTIONS = Array.from({ length: 16 }, (_, k) => (k + 0.5) / 16);
/** The sine of the least angle at which the flow through an opening counts as oblique to a wall. */
const OBLIQUE = 0.01;

/** The next of some increasing parameters on the fluid's side of a grid line. */
const inwardsOf = (values: ArrayLike<number>, { level, sign }: ChartLine) =>
  values[nodeAt(values, level) - sign];

const sineBetween = (a: Point, b: Point) => Math.abs(cross(a, b)) / (Math.hypot(...a) * Math.hypot(...b));

function tangentOf(chart: BlockChart, segment: ChartSegment, fraction: number): Point {
  return difference(
    pointWithin(chart, segment, fraction),
    pointWithin(chart, segment, Math.abs(fraction - 1e-5)),
  );
}

function rowsAlongWalls({ chart, segments }: CurvilinearCase, direction: Direction): WallCellRow[] {
  const walls = segments.filter((segment) => segment.direction === direction && isWall(segment));
  const inLine = (a: ChartLine) => (b: ChartLine) => a.level === b.level && a.sign === b.sign;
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
function rowsAtOpenings(
  { chart, segments, breaks, problem }: CurvilinearCase,
  direction: Direction,
): WallCellRow[] {
  const nodeOf = (segment: ChartSegment, end: number) =>
    both((axis) =>
      nodeAt(breaks[axis], axis === segment.direction ? segment.level : alongOf(segment, end)),
    ).join();
  function crosses(wall: ChartSegment, end: number, other: ChartSegment, otherEnd: number): boolean {
    const condition = other.condition;
    if (nodeOf(wall, end) !== nodeOf(other, otherEnd)) return false;
    if (condition?.type !== 'inlet' && condition?.type !== 'outlet') return false;
    if (other.direction === wall.direction) return true;
    const stream =
      condition.type === 'inlet' && condition.openings.length === 0
        ? givenVelocity(other, pointWithin(chart, other, Math.abs(otherEnd - 1e-3)), problem.time?.end ?? 0)
        : perpendicular(tangentOf(chart, other, otherEnd));
    return sineBetween(stream, tangentOf(chart, wall, end)) > OBLIQUE;
  }
  return segments
    .filter((wall) => wall.direction === otherOf(direction) && isWall(wall))
    .flatMap((wall) =>
      [0, 1]
        .filter((end) =>
          segments.some((other) => crosses(wall, end, other, 0) || crosses(wall, end, other, 1)),
        )
        .map((end): WallCellRow => {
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
function sizedTop({ chart, breaks }: CurvilinearCase, row: WallCellRow, height: number): number {
  const pointAt = (level: number, along: number) => pointOnSide(chart, { ...row, level }, along);
  const places = row.feet.flatMap((foot) =>
    FRACTIONS.map((fraction) => {
      const along = alongOf(foot, fraction);
      const point = pointAt(row.level, along);
      const tangent = difference(pointAt(row.level, alongOf(foot, fraction + 1e-3)), point);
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
  const wanted = Math.min(height, MOST_WALL_FRACTION * meanHeight(row.far));
  const top = solveByBisection(meanHeight, wanted, row.level, row.far);
  // A change of condition just off the wall ends the cell, so that it leaves no sliver.
  const next = inwardsOf(breaks[row.direction], row);
  return Math.abs(next - row.level) < 1.5 * Math.abs(top - row.level) ? next : top;
}

/** Whether the case chooses its wall cells itself, by a grid file or by uniform cells. */
export const choosesWallCells = ({ chart, problem: { solve } }: CurvilinearCase) =>
  chart.given ?? (solve.cells !== undefined && solve.grading === 'uniform');

function ownAxes(flow: CurvilinearCase): Axes {
  const { cells } = flow.problem.solve;
  if (cells) return generatedGrids(flow).axes(cells);
  return both((direction) => Float64Array.from({ length: flow.chart.cuts[direction][1] + 1 }, (_, k) => k));
}

/** A turbulent case gets a break at the top of each row of wall cells, and holds that span. */
export function withWallLayers(flow: CurvilinearCase): CurvilinearCase {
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
    return { breaks, wallRows: breaks.slice(1).map((_, span) => spans.includes(span)) };
  });
  return {
    ...flow,
    breaks: both((direction) => layers[direction].breaks),
    wallRows: both((direction) => layers[direction].wallRows),
  };
}

/** The same flow with wall cells of half the height, and what becomes of a grid from a file. A row that ends at a `fixed` break stays. */
export function halvedWallLayers(flow: CurvilinearCase, fixed: CurvilinearCase['breaks']) {
  const breaks = both((direction) =>
    flow.breaks[direction].map((top, k, all) => {
      const [below, above] = [flow.wallRows[direction][k - 1], flow.wallRows[direction][k]];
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
