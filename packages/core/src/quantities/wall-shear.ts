import { solveByBisection } from '../bisection';
import type { Point } from '../case/problem';
import { applyStencil, cellAt, type Stencil, stencilAt } from '../grids/stencils';
import type { BoundaryPoint, Solution } from '../method/solution';
import { cross, difference, distance, dot } from '../plane';

/**
 * Shear weaker than this fraction of its mean has no direction. In a corner it reverses without end, ever
 * more weakly (Moffatt 1964), and "first" and "last" would otherwise move with every finer grid.
 */
const NEGLIGIBLE_SHEAR = 1e-3;
const STENCIL_WIDTH = 6;
/** The shear at a point is interpolated from up to this many neighbours, whose normals make at least this cosine with its own. */
const [NEIGHBOURS, SMOOTH_TURN] = [3, 0.8];

/** The direction along the wall that points towards +x. */
const tangentAt = ({ normal: [nx, ny] }: BoundaryPoint) => [Math.abs(ny), -nx * Math.sign(ny)];

/** The points of a wall in the order of x, and interpolation between them. */
function alongX(all: readonly BoundaryPoint[]) {
  const points = all.filter(({ normal }) => Math.abs(normal[1]) > 1e-9).toSorted((a, b) => a.at[0] - b.at[0]);
  const x = Float64Array.from(points, ({ at }) => at[0]);
  function stencil(at: number): Stencil {
    const left = cellAt(x, at);
    const [before, after] = [points[left].weight, points.at(left + 1)?.weight ?? 0];
    const nearest = (at - x[left]) * after > (x[left + 1] - at) * before ? left + 1 : left;
    const { piece } = points[nearest];
    if (piece === undefined) return stencilAt(x, at, STENCIL_WIDTH);
    let [start, end] = [nearest, nearest + 1];
    while (start > 0 && points[start - 1].piece === piece) start--;
    while (points.at(end)?.piece === piece) end++;
    return { start, weights: stencilAt(x.subarray(start, end), at, end - start).weights };
  }
  return { points, x, stencil };
}

function shearAlong(solution: Solution, boundary: string) {
  const wall = alongX(solution.boundary(boundary));
  const shear = Float64Array.from(wall.points, (point) => {
    const [[fx, fy], [tx, ty]] = [solution.traction(point), tangentAt(point)];
    return fx * tx + fy * ty;
  });
  return { ...wall, shear, shearAt: (at: number) => applyStencil(wall.stencil(at), shear) };
}

/** The x at which the wall shear first turns against +x, or last turns back; NaN if it never does. */
export function shearReversal(
  solution: Solution,
  boundary: string,
  kind: 'separation' | 'reattachment',
): number {
  const { points, x, shear, shearAt } = shearAlong(solution, boundary);
  const length = points.reduce((sum, { weight }) => sum + weight, 0);
  const negligible =
    (NEGLIGIBLE_SHEAR * points.reduce((sum, { weight }, k) => sum + weight * Math.abs(shear[k]), 0)) / length;

  const from = kind === 'separation' ? 1 : -1;
  const clear = [...shear.keys()].filter((k) => Math.abs(shear[k]) > negligible);
  const turns = clear
    .slice(1)
    .flatMap((k, n) => (from * shear[clear[n]] > 0 && from * shear[k] < 0 ? [[x[clear[n]], x[k]]] : []));
  const bracket = turns.at(kind === 'separation' ? 0 : -1);
  if (!bracket) return NaN;
  return solveByBisection((at) => -from * shearAt(at), 0, bracket[0], bracket[1]);
}

/** A zero of the shear τ at x moves by −δτ / (dτ/dx). This gives `factor` times that, as weights on the traction. */
export function reversalWeights(solution: Solution, boundary: string, at: number, factor: number) {
  const { x, shearAt } = shearAlong(solution, boundary);
  const left = cellAt(x, at);
  const step = 0.1 * (x[left + 1] - x[left]);
  const slope = (shearAt(at + step) - shearAt(at - step)) / (2 * step);
  return (all: readonly BoundaryPoint[]): Point[] => {
    const { points, stencil } = alongX(all);
    const { start, weights } = stencil(at);
    const own = new Map(weights.map((weight, k) => [points[start + k], (-factor * weight) / slope]));
    return all.map((point) => tangentAt(point).map((part) => part * (own.get(point) ?? 0)));
  };
}

/** The part of the traction that lies along the wall. In axisymmetric flow the swirl's is along it too. */
export function shearOn(solution: Solution, point: BoundaryPoint): Point {
  const { normal } = point;
  const traction = solution.traction(point);
  const normalStress = normal.reduce((sum, part, axis) => sum + part * traction[axis], 0);
  return traction.map((part, axis) => part - normalStress * (normal.at(axis) ?? 0));
}

export const wallShearOn = (solution: Solution, point: BoundaryPoint) =>
  Math.hypot(...shearOn(solution, point));

/**
 * The wall shear at a place on a wall, beside point number `index` of its rule. In the plane it is interpolated with its
 * sign, from the points of the same face or else from the neighbours that no corner cuts off.
 */
export function wallShearNear(
  solution: Solution,
  points: readonly BoundaryPoint[],
  index: number,
  place: Point,
): number {
  const nearest = points[index];
  const { at: origin, normal, piece } = nearest;
  if (place.length === 3) {
    const height = normal.reduce((sum, part, axis) => sum + part * (place[axis] - origin[axis]), 0);
    return wallShearOn(solution, { ...nearest, at: place.map((part, axis) => part - height * normal[axis]) });
  }
  const along = (point: Point) => cross(normal, difference(point, origin));
  const follows = (next: BoundaryPoint | undefined, last: BoundaryPoint) =>
    next !== undefined &&
    next.piece === piece &&
    dot(next.normal, normal) > SMOOTH_TURN &&
    distance(next.at, last.at) < next.weight + last.weight &&
    Math.abs(along(next.at)) > Math.abs(along(last.at));
  const run = [nearest];
  for (const step of [-1, 1]) {
    const reach = piece === undefined ? NEIGHBOURS : points.length;
    for (
      let k = index + step;
      Math.abs(k - index) <= reach && follows(points[k], points[k - step]);
      k += step
    )
      run.push(points[k]);
  }
  run.sort((a, b) => along(a.at) - along(b.at));
  const width = piece === undefined ? NEIGHBOURS + 1 : run.length;
  const stencil = stencilAt(
    Float64Array.from(run, ({ at }) => along(at)),
    along(place),
    width,
  );
  const shear = Float64Array.from(run, (point) => cross(point.normal, solution.traction(point)));
  return Math.abs(applyStencil(stencil, shear));
}
