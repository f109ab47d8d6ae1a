import { placeOfValue } from '../bisection';
import { applyStencil, stencilAt } from '../grids/stencils';
import type { Solution } from '../method/solution';

/**
 * Shear weaker than this share of its mean has no direction. In a corner it reverses without end, ever
 * more weakly (Moffatt 1964), and "first" and "last" would otherwise move with every finer grid.
 */
const FAINT = 1e-3;

/** The x at which the wall shear first turns against +x, or last turns back; NaN if it never does. */
export function shearReversal(
  solution: Solution,
  boundary: string,
  kind: 'separation' | 'reattachment',
): number {
  const points = solution
    .boundary(boundary)
    .filter(({ normal }) => Math.abs(normal[1]) > 1e-9)
    .toSorted((a, b) => a.at[0] - b.at[0]);
  const x = Float64Array.from(points, ({ at }) => at[0]);
  const shear = Float64Array.from(points, (point) => {
    const [fx, fy] = solution.traction(point);
    const [nx, ny] = point.normal;
    return (fx * ny - fy * nx) * Math.sign(ny);
  });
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
  return placeOfValue((at) => -from * applyStencil(stencilAt(x, at, 6), shear), 0, bracket[0], bracket[1]);
}
