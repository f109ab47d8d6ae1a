// Vectors of any length. `plane.ts` has those of two components.
import type { Point } from './case/problem';

/** The inner product, over the components that `a` has. */
export const inner = (a: Point, b: ArrayLike<number>) =>
  a.reduce((sum, part, axis) => sum + part * b[axis], 0);

/** vector·(point − origin) */
export const along = (vector: Point, point: Point, origin: Point) =>
  vector.reduce((sum, part, axis) => sum + part * (point[axis] - origin[axis]), 0);

/** a + factor × b */
export const plus = (a: Point, factor: number, b: Point) => a.map((part, k) => part + factor * b[k]);
