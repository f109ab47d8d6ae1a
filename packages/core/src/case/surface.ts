// The boundary of a solid mesh or an extrusion, and integrals over it.
import { memoised } from '../memoised';
import { gaussRule } from '../quadrature';
import type { Face, Point } from './problem';

export interface SurfacePoint {
  readonly at: Point;
  /** Of unit length, out of the fluid. */
  readonly normal: Point;
  readonly weight: number;
}

const ruleOf = memoised(gaussRule);
const MOST_POINTS_EACH_WAY = 32;

/** How many of Gauss's points each way give the faces about `total` points in all. */
export const pointsEachWay = (faces: readonly Face[], total: number, least = 1) =>
  Math.max(least, Math.min(MOST_POINTS_EACH_WAY, Math.floor(Math.sqrt(total / faces.length))));

/** Gauss's rule on each face, with `count` points each way. */
export function* quadratureOn(faces: readonly Face[], count: number): Generator<SurfacePoint> {
  const { points, weights } = ruleOf(count);
  for (const face of faces) {
    for (let k = 0; k < count * count; k++) {
      const [i, j] = [k % count, Math.floor(k / count)];
      const [x, y, z] = face.normal(points[i], points[j]);
      const area = Math.hypot(x, y, z);
      const weight = area * weights[i] * weights[j];
      if (area > 0)
        yield { at: face.at(points[i], points[j]), normal: [x / area, y / area, z / area], weight };
    }
  }
}
