// Children are linear between their corners, so those of a twisted solid cell may fold over although it does not.
import { memoised } from '@vcycle/core';
import { determinant, meanOf, range } from '../../solid/vectors';
import { type CellShape, edgesOf, SHAPES, topologyOf } from '../cell-mesh';
import type { RefinementCells } from './cells';
import { linearShapes, type SplitPattern } from './pattern';

/** Of a child's least Jacobian to its greatest. */
const LEAST_RATIO = 1e-3;
const STEP = 1e-6;

/** The derivatives of the shape functions along each axis, at the places where the Jacobian may be least. */
const slopesOf = memoised((shape: CellShape) => {
  const { corners, faces } = topologyOf(shape);
  const centreOf = (own: readonly number[]) => meanOf(own.map((k) => corners[k]));
  const places =
    shape === 'tetrahedron'
      ? corners.slice(0, 1)
      : shape === 'pyramid'
        ? corners.slice(0, 4)
        : [...corners, ...edgesOf(shape).map(centreOf), ...faces.map(centreOf)];
  return places.map((place) =>
    range(3).map((axis) => {
      const [from, to] = [place, place.with(axis, place[axis] + STEP)].map((at) => linearShapes(shape, at));
      return to.map((weight, k) => (weight - from[k]) / STEP);
    }),
  );
});

/** Whether a child of a solid cell would have a Jacobian of the wrong sign in its root, or nearly. */
export function folds(
  { starts, places }: RefinementCells,
  cell: number,
  { weights, children }: SplitPattern,
): boolean {
  const start = 6 * starts[cell];
  const points = weights.map((row) =>
    [0, 1, 2].map((axis) =>
      row.reduce((sum, w, k) => sum + w * (places[start + 6 * k + axis] - places[start + axis]), 0),
    ),
  );
  const matrix = new Float64Array(9);
  return children.some(({ shape, corners }) => {
    let [least, most] = [Infinity, 0];
    for (const slopes of slopesOf(SHAPES[shape])) {
      matrix.fill(0);
      for (let k = 1; k < corners.length; k++)
        for (let i = 0; i < 3; i++)
          for (let j = 0; j < 3; j++)
            matrix[3 * i + j] += slopes[j][k] * (points[corners[k]][i] - points[corners[0]][i]);
      least = Math.min(least, determinant(matrix));
      most = Math.max(most, determinant(matrix));
    }
    return least <= LEAST_RATIO * most;
  });
}
