// The boundary of a solid mesh or an extrusion, and integrals over it.
import { memoised } from '../memoised';
import { gaussRule } from '../quadrature';
import type { Point } from './problem';

/** A smooth piece of the boundary, for s and t from 0 to 1. A triangle has one side of that square shrunk to a point. */
export interface Face {
  /** A mesh's face may be in several groups. */
  readonly names: readonly string[];
  /** Those that lie behind it, as for a curve. */
  readonly regions?: readonly string[];
  at(s: number, t: number): Point;
  /** Out of the fluid. Its length is the area per ds dt. */
  normal(s: number, t: number): Point;
}

/** A short or a straight stretch along which two faces meet. */
export interface SurfaceEdge {
  readonly from: Point;
  readonly to: Point;
  /** Through the fluid, halfway along: π where the surface is smooth, and 2π at the rim of a baffle. */
  readonly angle: number;
  /** Each face, with a point just inside it there, and its unit normal. */
  readonly sides: readonly { readonly face: Face; readonly at: Point; readonly normal: Point }[];
}

export interface Surface {
  readonly faces: readonly Face[];
  /** The range of each coordinate. */
  readonly extent: readonly (readonly [number, number])[];
  /** Set for a mesh of order 2 or more, whose creases are real edges and not those between facets. */
  readonly curved?: boolean;
  /** Whether a point is in the fluid or on its boundary. */
  contains(point: Point): boolean;
  /** Those at which the names change or the surface has a crease. They are found on the first call. */
  edges(): readonly SurfaceEdge[];
}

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
