import { placeOfValue } from '../bisection';
import type { Point } from '../case/problem';
import { applyStencil, cellAt, type Stencil, stencilAt } from '../grids/stencils';
import type { BoundaryPoint, Solution } from '../method/solution';

/**
 * Shear weaker than this share of its mean has no direction. In a corner it reverses without end, ever
 * more weakly (Moffatt 1964), and "first" and "last" would otherwise move with every finer grid.
 */
const FAINT = 1e-3;
const STENCIL_WIDTH = 6;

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
  const faint =
    (FAINT * points.reduce((sum, { weight }, k) => sum + weight * Math.abs(shear[k]), 0)) / length;

  const from = kind === 'separation' ? 1 : -1;
  const clear = [...shear.keys()].filter((k) => Math.abs(shear[k]) > faint);
  const turns = clear
    .slice(1)
    .flatMap((k, n) => (from * shear[clear[n]] > 0 && from * shear[k] < 0 ? [[x[clear[n]], x[k]]] : []));
  const bracket = turns.at(kind === 'separation' ? 0 : -1);
  if (!bracket) return NaN;
  return placeOfValue((at) => -from * shearAt(at), 0, bracket[0], bracket[1]);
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
