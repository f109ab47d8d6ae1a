// Finds the cell that holds a point, and the point's place in the reference cell, by Newton's method on the cell's map.
import { memoised, oncePerObject } from '@vcycle/core';
import { range } from '../arrays';
import { centreOf, type Element, elementOf, evaluatorOf } from '../reference/element';
import { cornerNodesOf } from '../space/numbering';
import { type Cells, placeOf, valuesOnCell } from '../space/space';
import { cellSearch } from './box-tree';
import { CellPolynomial, distanceOutside } from './polynomial';

export interface Location {
  readonly cell: number;
  readonly reference: readonly number[];
  /** How far outside the reference cell that is. It is negative inside. */
  readonly outside: number;
}

const NEWTON_STEPS = 20;
const ON_BOUNDARY = 1e-10;

const fromCorners = oncePerObject((element: Element) =>
  evaluatorOf(
    elementOf(element.shape, 1),
    element.bases.map(({ nodes }) => nodes),
  ),
);

/** A straight cell has its map of degree 1, which is far quicker. */
function mapOf(cells: Cells, cell: number) {
  const { coordinates, dimensions } = cells;
  const [block, own] = placeOf(cells, cell);
  const { element } = block;
  const nodes = valuesOnCell(block, own, coordinates, dimensions);
  const corners = Float64Array.from(
    cornerNodesOf(element).flatMap((node) => [...nodes.subarray(dimensions * node, dimensions * (node + 1))]),
  );
  const size = Math.max(...corners.map((x, k) => Math.abs(x - corners[k % dimensions])));
  const straight = fromCorners(element)(corners, dimensions).every(
    (x, k) => Math.abs(x - nodes[k]) < 1e-11 * size,
  );
  const map = straight
    ? new CellPolynomial(elementOf(element.shape, 1), corners, dimensions)
    : new CellPolynomial(element, nodes, dimensions);
  return { element, map, centre: centreOf(element) };
}

function determinantOf([a, b, c]: readonly Float64Array[]): number {
  if (a.length === 2) return a[0] * b[1] - a[1] * b[0];
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) +
    a[1] * (b[2] * c[0] - b[0] * c[2]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

/** Gives the cell that holds a point, or else the nearest of those that it is close to. It tries `start` first. */
export const locatorOf = oncePerObject(
  (cells: Cells): ((point: ArrayLike<number>, start?: Location) => Location | undefined) => {
    const axes = range(cells.dimensions);
    const [search, maps] = [cellSearch(cells), memoised((cell: number) => mapOf(cells, cell))];
    const [gap, ...tangents] = range(1 + axes.length).map(() => new Float64Array(axes.length));

    /** The next point is often close to the last. */
    let last: Location | undefined;

    function within(cell: number, point: ArrayLike<number>): Location {
      const { element, map, centre } = maps(cell);
      const reference = [...(last?.cell === cell ? last.reference : centre)];
      for (let count = 0; count < NEWTON_STEPS; count++) {
        map.at(reference, gap);
        for (const axis of axes) {
          gap[axis] = point[axis] - gap[axis];
          map.at(reference, tangents[axis], axis);
        }
        const determinant = determinantOf(tangents);
        const step = axes.map((axis) => determinantOf(tangents.with(axis, gap)) / determinant);
        const length = Math.hypot(...step);
        for (const axis of axes) reference[axis] += step[axis] / Math.max(1, length);
        const outside = distanceOutside(element, reference);
        // Convergence is quadratic, so the error is now far below the step.
        if (length < 1e-7) return { cell, reference, outside };
        if (!(outside < 1)) break;
      }
      return { cell, reference, outside: Infinity };
    }

    return (point, start) => {
      last = start ?? last;
      let best = within(last?.cell ?? 0, point);
      for (const cell of best.outside > ON_BOUNDARY ? search(point) : []) {
        const location = within(cell, point);
        if (location.outside < best.outside) best = location;
        if (best.outside <= ON_BOUNDARY) break;
      }
      return (last = best.outside < Infinity ? best : undefined);
    };
  },
);

/** For values at the points: the polynomial on each cell, made when it is first needed. */
export const polynomialsOf = (cells: Cells, values: Float64Array, width: number) =>
  memoised((cell: number) => {
    const [block, own] = placeOf(cells, cell);
    return new CellPolynomial(block.element, valuesOnCell(block, own, values, width), width);
  });
