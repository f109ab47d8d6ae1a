// Vectors in the plane.
import type { Point } from './case/problem';

export const difference = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
export const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1];
export const unitVector = (vector: Point): Point => vector.map((part) => part / Math.hypot(...vector));
/** Positive if `b` lies counter-clockwise from `a`. */
export const cross = (a: Point, b: Point) => a[0] * b[1] - a[1] * b[0];
