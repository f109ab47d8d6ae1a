// Finds the cells of a solid mesh that hold a point.
import { clamp, type Point } from '@vcycle/core';
import { blockOf, cellCoordinates, countCells, type SolidMesh } from '../../solid/mesh';
import { jacobianAt, positionAt, shapesAt } from '../../solid/shapes';
import { determinant, dot, meanOf, minus, norm } from '../../solid/vectors';

/**
 * As fractions of a cell: how far outside it a point still counts as on its face. A point of a curved wall misses the
 * cell's polynomial by more than rounding.
 */
export const SLACK = { straight: 1e-6, curved: 1e-3 };
/** A curved cell bulges beyond the box round its nodes by less than this fraction of that box. */
const BULGE = 0.15;
const MOST_BINS = 48;

/** For each face of a cell, how far inside it the point is in the reference cell. By Newton's method and Cramer's rule. */
function depthsIn(mesh: SolidMesh, cell: number, point: Point): number[] {
  const { reference } = blockOf(mesh, cell);
  const coordinates = cellCoordinates(mesh, cell).map((value, k) => value - point[k % 3]);
  let place = meanOf(reference.corners);
  for (let iteration = 0; iteration < 20 && norm(place) < 4; iteration++) {
    const shapes = shapesAt(reference, place);
    const [miss, jacobian] = [positionAt(shapes, coordinates), jacobianAt(shapes, coordinates)];
    const replaced = (column: number) =>
      jacobian.map((value, k) => (k % 3 === column ? miss[(k - column) / 3] : value));
    const step = miss.map((_, column) => determinant(replaced(column)) / determinant(jacobian));
    place = minus(place, step);
    if (norm(step) < 1e-8) return reference.faces.map(({ inward, offset }) => dot(inward, place) + offset);
  }
  return [-Infinity];
}

/** The low and the high corner of a box round each cell. */
function boxesOf({ blocks, points, order }: SolidMesh): Float64Array {
  const boxes = new Float64Array(6 * countCells(blocks));
  for (const { reference, first, count, nodes } of blocks) {
    const size = reference.lattice.length;
    for (let k = 0; k < 3 * count; k++) {
      const cell = Math.floor(k / 3),
        axis = k % 3;
      let low = Infinity,
        high = -Infinity;
      for (let n = cell * size; n < (cell + 1) * size; n++) {
        low = Math.min(low, points[3 * nodes[n] + axis]);
        high = Math.max(high, points[3 * nodes[n] + axis]);
      }
      const margin = (high - low) * (order > 1 ? BULGE : 2 * SLACK.straight);
      boxes[6 * (first + cell) + axis] = low - margin;
      boxes[6 * (first + cell) + axis + 3] = high + margin;
    }
  }
  return boxes;
}

/** A search for the cells that hold a point, with the point's depth within each face. Cells are binned by x and y. */
export function cellSearch(mesh: SolidMesh, extent: readonly (readonly [number, number])[]) {
  const boxes = boxesOf(mesh);
  const count = Math.min(MOST_BINS, Math.ceil(Math.cbrt(boxes.length / 6)));
  const binOf = (value: number, axis: number) =>
    clamp(
      Math.floor((count * (value - extent[axis][0])) / (extent[axis][1] - extent[axis][0])),
      0,
      count - 1,
    );
  const bins = Array.from({ length: count * count }, (): number[] => []);
  for (let cell = 0; 6 * cell < boxes.length; cell++) {
    const right = binOf(boxes[6 * cell + 3], 0),
      top = binOf(boxes[6 * cell + 4], 1);
    for (let j = binOf(boxes[6 * cell + 1], 1); j <= top; j++)
      for (let i = binOf(boxes[6 * cell], 0); i <= right; i++) bins[j * count + i].push(cell);
  }
  const slack = mesh.order > 1 ? SLACK.curved : SLACK.straight;
  return function* (point: Point) {
    const miss = (cell: number, axis: number) =>
      Math.abs(2 * point[axis] - boxes[6 * cell + axis] - boxes[6 * cell + axis + 3]) /
      (boxes[6 * cell + axis + 3] - boxes[6 * cell + axis]);
    const offCentre = (cell: number) => Math.max(miss(cell, 0), miss(cell, 1), miss(cell, 2));
    const near = bins[binOf(point[1], 1) * count + binOf(point[0], 0)].filter((cell) => offCentre(cell) <= 1);
    for (const cell of near.sort((a, b) => offCentre(a) - offCentre(b))) {
      const depths = depthsIn(mesh, cell, point);
      if (depths.every((depth) => depth >= -slack)) yield { cell, depths };
    }
  };
}
