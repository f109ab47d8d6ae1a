// The map of a plane cell from the curves of its sides.
import type { Point } from '@vcycle/core';

/** A side from t = 0 to 1, or undefined if it is straight. */
export type SideCurve = ((t: number) => Point) | undefined;

/** The linear or bilinear shape functions of three or four corners, counter-clockwise. */
export const cornerWeights = (count: number, [xi, eta]: Point) =>
  count === 3 ? [1 - xi - eta, xi, eta] : [(1 - xi) * (1 - eta), xi * (1 - eta), xi * eta, (1 - xi) * eta];

/**
 * The point (ξ, η) of the cell with these corners and sides, both counter-clockwise. It is that of the straight cell,
 * plus each side's departure d(t) from its chord times a weight. A quadrilateral's weight is linear (Gordon and Hall).
 * On a triangle's side from a to b, t = (1 + λb − λa) / 2 and the weight is λa λb / (t (1 − t)), after Szabó and
 * Babuška: d vanishes at both ends, so the map is as smooth as the curve.
 */
export function blended(corners: readonly Point[], sides: readonly SideCurve[], place: Point): Point {
  const { length } = corners;
  const weights = cornerWeights(length, place);
  const origin = corners[0];
  let x = 0;
  let y = 0;
  for (let k = 0; k < length; k++) {
    const next = (k + 1) % length;
    const from = corners[k];
    const side = sides.at(k);
    x += weights[k] * (from[0] - origin[0]);
    y += weights[k] * (from[1] - origin[1]);
    if (!side) continue;
    const to = corners[next];
    const a = weights[k];
    const b = weights[next];
    const t = length === 3 ? (1 + b - a) / 2 : b / (a + b);
    if (!(t > 0 && t < 1)) continue;
    const weight = length === 3 ? (a * b) / (t * (1 - t)) : a + b;
    const point = side(t);
    x += weight * (point[0] - from[0] - t * (to[0] - from[0]));
    y += weight * (point[1] - from[1] - t * (to[1] - from[1]));
  }
  return [origin[0] + x, origin[1] + y];
}
