// How well shaped each cell is, from the Jacobian of its map.
import { oncePerObject } from '@vcycle/core';
import { type CellBlock, cellCoordinates, type SolidCells } from './mesh';
import { referenceCell, type ReferenceCell } from './reference';
import { jacobianAt, shapesAt } from './shapes';
import { determinant, minus, times } from './vectors';

/** Makes the scaled Jacobian 1 for a cell with equal edges and regular faces. */
const SCALES = { tetrahedron: Math.SQRT2, hexahedron: 1, prism: 2 / Math.sqrt(3), pyramid: Math.SQRT2 };
/** A straight cell whose corners' determinants are in a lower ratio than this is searched between them too. */
const DISTORTED = 0.3;
/** A node is where a straight cell has it, within this fraction of the cell's shortest edge. */
const STRAIGHT = 1e-6;
/** A cell has no volume if no corner's scaled Jacobian is larger than this. */
const FLAT = 1e-13;

/** For each corner of three edges, which is all but a pyramid's apex: its node, and theirs in right-handed order. */
const tripodsOf = oncePerObject(({ corners, cornerNodes, edges }: ReferenceCell) =>
  Int32Array.from(
    corners.flatMap((corner, own) => {
      const ends = edges.flatMap(({ corners: [a, b] }) => (a === own ? b : b === own ? a : []));
      if (ends.length > 3) return [];
      if (determinant(ends.flatMap((end) => minus(corners[end], corner))) < 0) ends.reverse();
      return [own, ...ends].map((k) => cornerNodes[k]);
    }),
  ),
);

/** The weight of each corner in each node of a straight cell. */
export const straightWeights = oncePerObject(({ kind, order, lattice }: ReferenceCell) =>
  lattice.map((node) =>
    shapesAt(referenceCell(kind, 1), times(node, 1 / order)).filter((_, k) => k % 4 === 0),
  ),
);

/** The shape functions at the points where the determinant is looked at: a lattice twice as fine as the nodes', or more. */
const samplesOf = oncePerObject((cell: ReferenceCell) => {
  const steps = Math.max(4, 2 * cell.order);
  return referenceCell(cell.kind, steps).lattice.map((point) => shapesAt(cell, times(point, 1 / steps)));
});

/** Whether a node is further than `slack` from where a straight cell has it. */
function curvedTest(reference: ReferenceCell): (x: Float64Array, slack: number) => boolean {
  const { cornerNodes } = reference;
  const terms = straightWeights(reference).flatMap((weights, node) =>
    cornerNodes.includes(node)
      ? []
      : cornerNodes
          .map((corner, k) => ({ node, corner, weight: weights[k] }))
          .filter(({ weight }) => Math.abs(weight) > 1e-12),
  );
  const nodes = Int32Array.from(terms, ({ node }) => 3 * node);
  const corners = Int32Array.from(terms, ({ corner }) => 3 * corner);
  const weights = Float64Array.from(terms, ({ weight }) => weight);
  return (x, slack) => {
    for (let k = 0; k < nodes.length;) {
      const node = nodes[k];
      let dx = 0,
        dy = 0,
        dz = 0;
      for (; k < nodes.length && nodes[k] === node; k++) {
        dx += weights[k] * (x[corners[k]] - x[node]);
        dy += weights[k] * (x[corners[k] + 1] - x[node + 1]);
        dz += weights[k] * (x[corners[k] + 2] - x[node + 2]);
      }
      if (dx * dx + dy * dy + dz * dz > slack * slack) return true;
    }
    return false;
  };
}

export interface Qualities {
  /** The least, over the corners, of the determinant of the three unit chords: 1 for a regular cell, 0 for a flat one. */
  readonly scaledJacobians: Float32Array;
  /** The least determinant over the largest in size: 1 for an affine cell, negative if it is inverted, NaN if it is flat. */
  readonly jacobianRatios: Float32Array;
  /** The longest edge over the shortest. */
  readonly aspectRatios: Float32Array;
}

/** The determinant of the three chords at a corner. Their squared lengths go to `squares`. */
function cornerDeterminant(x: Float64Array, tripods: Int32Array, at: number, squares: Float64Array): number {
  const o = 3 * tripods[at],
    a = 3 * tripods[at + 1],
    b = 3 * tripods[at + 2],
    c = 3 * tripods[at + 3];
  const ax = x[a] - x[o],
    ay = x[a + 1] - x[o + 1],
    az = x[a + 2] - x[o + 2];
  const bx = x[b] - x[o],
    by = x[b + 1] - x[o + 1],
    bz = x[b + 2] - x[o + 2];
  const cx = x[c] - x[o],
    cy = x[c + 1] - x[o + 1],
    cz = x[c + 2] - x[o + 2];
  squares[0] = ax * ax + ay * ay + az * az;
  squares[1] = bx * bx + by * by + bz * bz;
  squares[2] = cx * cx + cy * cy + cz * cz;
  return ax * (by * cz - bz * cy) - ay * (bx * cz - bz * cx) + az * (bx * cy - by * cx);
}

/** Of each cell of a block. */
export const qualitiesOf = oncePerObject((block: CellBlock, points: SolidCells['points']): Qualities => {
  const { reference, first, count } = block;
  const mesh = { points, blocks: [block] };
  const [scaledJacobians, jacobianRatios, aspectRatios] = [0, 1, 2].map(() => new Float32Array(count));
  const [tripods, isCurved, scale] = [tripodsOf(reference), curvedTest(reference), SCALES[reference.kind]];
  const [x, squares, jacobian] = [3 * reference.lattice.length, 3, 9].map(
    (length) => new Float64Array(length),
  );

  for (let cell = 0; cell < count; cell++) {
    cellCoordinates(mesh, first + cell, x);
    let least = Infinity,
      largest = 0,
      leastScaled = 1,
      largestScaled = 0,
      shortest = Infinity,
      longest = 0;
    for (let at = 0; at < tripods.length; at += 4) {
      const value = cornerDeterminant(x, tripods, at, squares);
      // The square of the scaled Jacobian, with its sign.
      const scaled = (value * Math.abs(value)) / (squares[0] * squares[1] * squares[2]);
      if (value < least) least = value;
      if (Math.abs(value) > largest) largest = Math.abs(value);
      if (scaled < leastScaled) leastScaled = scaled;
      if (Math.abs(scaled) > largestScaled) largestScaled = Math.abs(scaled);
      for (let k = 0; k < 3; k++) {
        if (squares[k] < shortest) shortest = squares[k];
        if (squares[k] > longest) longest = squares[k];
      }
    }
    const curved = reference.order > 1 && isCurved(x, STRAIGHT * Math.sqrt(shortest));
    if (curved || (least > 0 && least < DISTORTED * largest)) {
      [least, largest] = [Infinity, 0];
      for (const shapes of samplesOf(reference)) {
        const value = determinant(jacobianAt(shapes, x, jacobian));
        least = Math.min(least, value);
        largest = Math.max(largest, Math.abs(value));
      }
    }
    scaledJacobians[cell] = Math.min(1, scale * Math.sign(leastScaled) * Math.sqrt(Math.abs(leastScaled)));
    jacobianRatios[cell] = shortest > 0 && (curved || largestScaled > FLAT ** 2) ? least / largest : NaN;
    aspectRatios[cell] = Math.sqrt(longest / shortest);
  }
  return { scaledJacobians, jacobianRatios, aspectRatios };
});

/** Whether a cell's corners, taken together, are left-handed. */
export function mirrorTest(mesh: SolidCells, reference: ReferenceCell): (cell: number) => boolean {
  const tripods = tripodsOf(reference);
  const [x, squares] = [3 * reference.lattice.length, 3].map((length) => new Float64Array(length));
  return (cell) => {
    cellCoordinates(mesh, cell, x);
    let sum = 0;
    for (let at = 0; at < tripods.length; at += 4) sum += cornerDeterminant(x, tripods, at, squares);
    return sum < 0;
  };
}
