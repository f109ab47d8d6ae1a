// How a cell is split to put a layer round one of its corners or edges. A triangle that touches it gets a line between its
// two edges that leave it. A quadrilateral gets the like beside an edge, and becomes three at a corner.
import type { Point } from '@vcycle/core';
import { range } from '../../solid/vectors';
import { type CellShape, edgesOf, topologyOf } from '../cell-mesh';
import { ringOrder } from '../mapped-cells';
import { conesToCentre, type Corners, type SplitPattern, patternOf } from './pattern';

/**
 * The children of a cell with a layer round the edge between two corners. "02" is the new point from corner 0 towards
 * corner 2. A part that has seven corners is given by its `faces`, and filled from its centre.
 */
const ROUND_EDGE: { shape: CellShape; edge: number[]; cells: string; faces?: string }[] = [
  { shape: 'tetrahedron', edge: [0, 1], cells: '0 02 03 1 12 13, 2 02 12 3 03 13' },
  {
    shape: 'hexahedron',
    edge: [0, 4],
    cells: '0 01 02 03 4 45 46 47, 01 1 03 3 45 5 47 7, 02 03 2 3 46 47 6 7',
  },
  { shape: 'prism', edge: [0, 3], cells: '0 01 02 3 34 35, 01 1 02 2 34 4 35 5' },
  {
    shape: 'prism',
    edge: [0, 1],
    cells: '0 1 02 12 03 14 05 15, 02 12 2 05 15 5',
    faces: '03 14 15 05, 3 4 5, 03 14 4 3, 03 05 5 3, 14 15 5 4, 05 15 5',
  },
  { shape: 'pyramid', edge: [0, 4], cells: '0 01 02 03 4 41 42 43, 1 01 41 3 03 43, 2 02 42 3 03 43' },
  {
    shape: 'pyramid',
    edge: [0, 1],
    cells: '0 02 04 1 13 14',
    faces: '02 13 14 04, 02 13 3 2, 04 14 4, 2 3 4, 02 04 4 2, 13 14 4 3',
  },
];

export const isEdge = (shape: CellShape, a: number, b: number) =>
  edgesOf(shape).some(([low, high]) => low === Math.min(a, b) && high === Math.max(a, b));

/** A permutation of the corners that keeps the edges, and has the images that are given. The others are −1. */
function symmetry(shape: CellShape, images: readonly number[]): readonly number[] | undefined {
  const next = images.indexOf(-1);
  if (
    edgesOf(shape).some(([a, b]) => images[a] >= 0 && images[b] >= 0 && !isEdge(shape, images[a], images[b]))
  )
    return undefined;
  if (next < 0) return images;
  for (const image of range(images.length)) {
    const found = images.includes(image) ? undefined : symmetry(shape, images.with(next, image));
    if (found) return found;
  }
  return undefined;
}

/** `tips` are one corner or the ends of an edge. `ratio` gives where an edge that leaves them is cut. */
export function gradingOf(
  shape: CellShape,
  tips: readonly number[],
  ratio: (tip: number, other: number) => number,
): SplitPattern {
  const { corners, faces } = topologyOf(shape);
  /** Across a face or the cell, it is the sum of the steps along the edges that lead there. */
  function near(tip: number, far: number): Point {
    const steps = isEdge(shape, tip, far)
      ? [far]
      : range(corners.length).filter(
          (k) =>
            isEdge(shape, tip, k) &&
            corners[k].every((x, axis) => x === corners[tip][axis] || x === corners[far][axis]) &&
            (shape !== 'prism' || k % 3 === tip % 3 || k % 3 === far % 3),
        );
    return corners[tip].map((x, axis) =>
      steps.reduce((sum, k) => sum + ratio(tip, k) * (corners[k][axis] - x), x),
    );
  }
  const [tip] = tips;
  if (corners[0].length === 2) {
    const ring = ringOrder(range(corners.length));
    const others = [...ring.slice(ring.indexOf(tip) + 1), ...ring.slice(0, ring.indexOf(tip))];
    const [inner, outer] = [others.map((k) => near(tip, k)), others.map((k) => corners[k])];
    const rest = inner.slice(1).map((next, k) => [inner[k], outer[k], outer[k + 1], next]);
    const pattern = patternOf(shape, [[corners[tip], ...inner], ...rest].map(ringOrder));
    // The new point inside a quadrilateral is on its straight diagonal, so the small cell is a copy of it.
    const fraction = ratio(tip, others[0]);
    const onDiagonal = corners.map((_, k) => (k === tip ? 1 - fraction : k === others[1] ? fraction : 0));
    return { ...pattern, weights: pattern.weights.map((row) => (row.includes(0) ? row : onDiagonal)) };
  }
  if (tips.length === 1) {
    const small = corners.map((corner, k) => (k === tip ? corner : near(tip, k)));
    const far = faces.filter((ring) => !ring.includes(tip)).map(ringOrder);
    return patternOf(shape, [
      small,
      ...far.map((ring) => [small, corners].flatMap((level) => ring.map((k) => level[k]))),
    ]);
  }
  for (const { edge, cells, faces: rest } of ROUND_EDGE.filter((each) => each.shape === shape)) {
    const images = symmetry(
      shape,
      corners.map((_, k) => tips.toSorted()[edge.indexOf(k)] ?? -1),
    );
    if (!images) continue;
    const read = (lists: string): Corners[] =>
      lists.split(', ').map((list) =>
        list.split(' ').map((word) => {
          const [from, to] = Array.from(word, (digit) => images[Number(digit)]);
          return word.length === 1 ? corners[from] : near(from, to);
        }),
      );
    return patternOf(shape, [...read(cells), ...(rest ? conesToCentre(read(rest)) : [])]);
  }
  throw new RangeError(`The corners ${tips.join(' and ')} are not an edge of a ${shape}.`);
}
