// The walls of a turbulent flow in wall units, and whether the grid there suits the model.
import { listOf, roughly } from '../wording';
import { whyOutside } from '../case/extent';
import type { Point, Problem } from '../case/problem';
import type { BoundaryPoint, Solution } from '../method/solution';
import { distancesAlong } from '../quantities/samples';

/** Where the first node off a wall belongs, in wall units. */
export const SUITABLE_Y_PLUS = {
  'k-omega': { from: 0, to: 2.5, reason: 'is resolved down to the wall' },
  'k-epsilon': { from: 20, to: 300, reason: 'uses wall functions' },
};
/** Friction is small in any corner, and large at any sharp edge, so this fraction of the walls may be outside. */
const TOLERATED_FRACTION = 0.2;
/** From one point of a velocity profile to the next. */
const PROFILE_GROWTH = 1.12;
const MOST_PROFILE_POINTS = 160;

export interface TurbulenceResult {
  model: keyof typeof SUITABLE_Y_PLUS;
  /** Of the first node off the walls, on the finest grid. The mean is by length. Null where there are no walls. */
  yPlus: { min: number; mean: number; max: number } | null;
  /** With wall functions: what halving the wall cells' height adds to each quantity on a coarse grid. Null if unknown. */
  wallCellChange?: Record<string, number | null>;
  /** Set where y+ is wrong for the model on much of the walls, or that change exceeds an error bar or is unknown. */
  warning?: string;
}

/** A grid that was solved again with wall cells of half the height: the change in each reading, or why there is none. */
export interface WallCellTrial {
  readonly grid: string;
  readonly changes?: readonly (number | null)[];
  readonly failure?: string;
}

export interface WallFriction {
  readonly name: string;
  readonly points: readonly Point[];
  /** Along the wall, from its start. */
  readonly distance: readonly number[];
  /** The fluid's pull along the wall, per area. It is positive towards +x, or on an upright wall towards +y. */
  readonly shear: readonly number[];
  readonly yPlus: readonly number[];
  /** Along the normal at one place, from the first node out to where the speed stops rising. */
  readonly profile: {
    readonly at: Point;
    readonly yPlus: readonly number[];
    readonly uPlus: readonly number[];
  };
}

function wallsOf({ boundaries }: Problem, solution: Solution): [string, readonly BoundaryPoint[]][] {
  return [...boundaries].flatMap(([name, { condition }]) => {
    const points = condition.type === 'wall' ? solution.boundary(name) : [];
    return points.length > 0 ? [[name, points]] : [];
  });
}

/** Undefined unless the flow is incompressible and turbulent. `advice` says how the method's user can mend y+. */
export function turbulenceResult(
  problem: Problem,
  solution: Solution,
  advice = '',
): TurbulenceResult | undefined {
  const { physics } = problem;
  if (physics.model !== 'incompressible' || !physics.turbulence) return undefined;
  const model = physics.turbulence;
  const { from, to, reason } = SUITABLE_Y_PLUS[model];
  let [min, max, sum, length, low, high] = [Infinity, -Infinity, 0, 0, 0, 0];
  for (const point of wallsOf(problem, solution).flatMap(([, points]) => points)) {
    const yPlus = solution.yPlus?.(point) ?? NaN;
    [min, max] = [Math.min(min, yPlus), Math.max(max, yPlus)];
    sum += point.weight * yPlus;
    length += point.weight;
    if (yPlus < from) low += point.weight;
    if (yPlus > to) high += point.weight;
  }
  if (!Number.isFinite(sum / length)) return { model, yPlus: null };
  const yPlus = { min, mean: sum / length, max };
  if (low + high <= TOLERATED_FRACTION * length) return { model, yPlus };
  const sides = [...(low > 0 ? [`below ${from}`] : []), ...(high > 0 ? [`above ${to}`] : [])];
  const warning =
    `y+ is ${sides.join(' or ')} on ${Math.round((100 * (low + high)) / length)} % of the walls, and runs from ` +
    `${roughly(min)} to ${roughly(max)}. ${model} ${reason}, so the friction there may be wrong by more than ` +
    `the error bars say. ${advice}`;
  return { model, yPlus, warning: warning.trim() };
}

export function withWallCellTrial(
  result: TurbulenceResult,
  { grid, changes, failure }: WallCellTrial,
  names: readonly string[],
  quantities: Readonly<Record<string, { value: number | null; error: number | null }>>,
): TurbulenceResult {
  const beyondBars = names.flatMap((name, k) => {
    const [{ value, error }, change] = [quantities[name], changes?.[k] ?? null];
    if (value === null) return [];
    if (change === null) return `${name} by an unknown amount`;
    if (Math.abs(change) <= (error ?? 0)) return [];
    const percent = Math.abs(value) > (error ?? 0) ? ` (${roughly(Math.abs((100 * change) / value))} %)` : '';
    return `${name} by ${change > 0 ? '+' : ''}${roughly(change)}${percent}`;
  });
  const found = changes
    ? beyondBars.length > 0 &&
      `The height of the wall cells matters more than the error bars say: on the ${grid} grid, halving it changes ` +
        `${listOf(beyondBars)}. Refining does not lessen that, and still thinner cells may change more.`
    : `How much the height of the wall cells matters is unknown, and the error bars leave it out: the ${grid} grid ` +
      `was solved again with half that height, and ${failure}.`;
  const warning = [result.warning, found].filter(Boolean).join(' ');
  const wallCellChange = Object.fromEntries(names.map((name, k) => [name, changes?.[k] ?? null]));
  return { ...result, wallCellChange, ...(warning && { warning }) };
}

function tangentAt({ normal: [x, y] }: BoundaryPoint): Point {
  const sense = Math.abs(y) > 1e-9 ? Math.sign(y) : -Math.sign(x);
  return [sense * y, -sense * x];
}

/** The friction on each wall of an incompressible, turbulent flow. */
export function wallFriction(problem: Problem, solution: Solution): WallFriction[] {
  const { physics, domain, shape } = problem;
  if (physics.model !== 'incompressible' || !physics.turbulence) return [];
  const { density, viscosity } = physics;

  function profileAt(point: BoundaryPoint, shear: number): WallFriction['profile'] {
    const friction = Math.sqrt(Math.abs(shear) / density);
    const [u, v] = [solution.field('u'), solution.field('v')];
    const tangent = tangentAt(point);
    const along = (place: Point) => (tangent[0] * u.at(place) + tangent[1] * v.at(place)) / friction;
    const [yPlus, uPlus]: number[][] = [[], []];
    const onWall = along(point.at);
    for (
      let y = solution.yPlus?.(point) ?? NaN;
      y > 0 && yPlus.length < MOST_PROFILE_POINTS;
      y *= PROFILE_GROWTH
    ) {
      const place = point.at.map(
        (value, axis) => value - (point.normal[axis] * y * viscosity) / (density * friction),
      );
      if (!(friction > 0) || (whyOutside(domain, place) ?? shape?.whyOutside(place))) break;
      const speed = Math.sign(shear) * (along(place) - onWall);
      if (!(speed > (uPlus.at(-1) ?? 0))) break;
      yPlus.push(y);
      uPlus.push(speed);
    }
    return { at: point.at, yPlus, uPlus };
  }

  return wallsOf(problem, solution).map(([name, points]) => {
    const shear = points.map((point) => {
      const [traction, tangent] = [solution.traction(point), tangentAt(point)];
      return traction[0] * tangent[0] + traction[1] * tangent[1];
    });
    // The median of the friction, by length, is clear of corners and of separation.
    const order = [...points.keys()].sort((a, b) => Math.abs(shear[a]) - Math.abs(shear[b]));
    let left = points.reduce((sum, { weight }) => sum + weight, 0) / 2;
    const median = order.find((k) => (left -= points[k].weight) <= 0) ?? 0;
    return {
      name,
      points: points.map(({ at }) => at),
      distance: distancesAlong(points),
      shear,
      yPlus: points.map((point) => solution.yPlus?.(point) ?? NaN),
      profile: profileAt(points[median], shear[median]),
    };
  });
}
