// Lagrange bases on the cells that are no product of others. Every reference cell is a product of these factors.
import { memoised, sumOf } from '@vcycle/core';
import { range } from '../arrays';
import { inverseOf, type Matrix, multiply } from './dense';

export type FactorShape = 'line' | 'triangle' | 'tetrahedron' | 'pyramid';
export type Coordinates = readonly number[];

export const FACTOR_DIMENSIONS = { line: 1, triangle: 2, tetrahedron: 3, pyramid: 3 } as const;

/** The points of whole numbers in a factor that is `degree` times as large. The first coordinate runs fastest. */
export function latticeOf(shape: FactorShape, degree: number): number[][] {
  let points: number[][] = [[]];
  for (let axis = 0; axis < FACTOR_DIMENSIONS[shape]; axis++)
    points = range(degree + 1).flatMap((last) => points.map((point) => [...point, last]));
  return points.filter(
    (point) => (shape === 'pyramid' ? Math.max(point[0], point[1]) + point[2] : sumOf(point)) <= degree,
  );
}

/** The Gauss-Lobatto points on [0, 1]: by Newton's method for the roots of x Pₙ − Pₙ₋₁. */
const lobattoPoints = memoised((degree: number) =>
  range(degree + 1).map((k) => {
    if (degree === 0) return 0.5;
    let x = -Math.cos((Math.PI * k) / degree);
    for (let step = 0; step < 8; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= degree; n++)
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      x -= (x * value - before) / ((degree + 1) * value);
    }
    return (1 + x) / 2;
  }),
);

/** The barycentric coordinates of the recursive nodes of Isaac (2020), which are Gauss-Lobatto's on the edges. */
function simplexNode(index: readonly number[]): number[] {
  if (index.length === 1) return [1];
  const degree = sumOf(index);
  const weights = index.map((own) => lobattoPoints(degree)[degree - own]);
  const onFaces = index.map((_, k) => simplexNode(index.toSpliced(k, 1)).toSpliced(k, 0, 0));
  return index.map((_, axis) => sumOf(onFaces.map((point, k) => weights[k] * point[axis])) / sumOf(weights));
}

function nodeAt(shape: FactorShape, degree: number, point: Coordinates): number[] {
  if (shape !== 'pyramid') return simplexNode([...point, degree - sumOf(point)]).slice(0, -1);
  // Blended from the triangles, so that its faces have the nodes of its neighbours.
  const [i, j, k] = point;
  if (k === degree) return [0, 0, 1];
  const [[x, heightX], [y, heightY], [, edge]] = [i, j, 0].map((along) =>
    nodeAt('triangle', degree, [along, k]),
  );
  const z = heightX + heightY - edge;
  return [(x * (1 - z)) / (1 - heightX), (y * (1 - z)) / (1 - heightY), z];
}

/** Affine functions, each as its gradient and then its constant, and the powers of them that make one Bernstein mode. */
function bernsteinFactors(shape: FactorShape, degree: number) {
  const axes = range(FACTOR_DIMENSIONS[shape]);
  const coordinates = axes.map((axis) => [...axes.map((other) => Number(other === axis)), 0]);
  if (shape !== 'pyramid')
    return {
      affine: [...coordinates, [...axes.map(() => -1), 1]],
      powers: latticeOf(shape, degree).map((point) => [...point, degree - sumOf(point)]),
    };
  // The rational space of Bergot, Cohen and Duruflé (2010), in the basis of Chan and Warburton (2016).
  return {
    affine: [...coordinates, [-1, 0, -1, 1], [0, -1, -1, 1], [0, 0, -1, 1]],
    powers: latticeOf(shape, degree).map(([i, j, k]) => [
      i,
      j,
      k,
      degree - k - i,
      degree - k - j,
      k - degree,
    ]),
  };
}

/** A pyramid's functions have no one gradient at its apex, so they are taken this far down its axis. */
const BELOW_APEX = 2 ** -44;

export interface Basis {
  readonly shape: FactorShape;
  readonly nodes: readonly Coordinates[];
  /** Takes nodal values to the coefficients of the Bernstein modes, which are quicker to evaluate at one point. */
  readonly coefficients: Matrix;
  /** Overwrites `out` with the modes at a point, or with their derivatives along an axis. */
  modesAt(point: ArrayLike<number>, axis: number | undefined, out: Float64Array): Float64Array;
  /** The shape functions, with a row for each point; or their derivatives along an axis. */
  at(points: readonly Coordinates[], axis?: number): Matrix;
}

/** By default its nodes are those that keep interpolation well conditioned at high degrees. */
export function lagrangeBasis(
  shape: FactorShape,
  degree: number,
  nodes: readonly Coordinates[] = latticeOf(shape, degree).map((point) => nodeAt(shape, degree, point)),
): Basis {
  const { affine, powers } = bernsteinFactors(shape, degree);
  const dimensions = FACTOR_DIMENSIONS[shape];
  // Each affine function's powers from −degree − 1 to degree.
  const stride = 2 * degree + 2;
  const table = new Float64Array(affine.length * stride);
  const exponents = Int32Array.from(powers.flat());

  function modesAt(given: ArrayLike<number>, axis: number | undefined, out: Float64Array): Float64Array {
    const atApex = shape === 'pyramid' && Math.abs(1 - given[2]) < BELOW_APEX;
    const point = atApex ? [BELOW_APEX / 2, BELOW_APEX / 2, 1 - BELOW_APEX] : given;
    for (let k = 0, zero = degree + 1; k < affine.length; k++, zero += stride) {
      let level = affine[k][dimensions];
      for (let along = 0; along < dimensions; along++) level += affine[k][along] * point[along];
      table[zero] = 1;
      for (let n = 1; n <= degree; n++) table[zero + n] = table[zero + n - 1] * level;
      // Only a pyramid's last function has negative powers.
      if (k === 5) for (let n = 1; n <= degree + 1; n++) table[zero - n] = table[zero - n + 1] / level;
    }
    for (let mode = 0, at = 0; mode < powers.length; mode++) {
      let value = 1;
      let slope = 0;
      for (let k = 0, zero = degree + 1; k < affine.length; k++, zero += stride) {
        const power = exponents[at++];
        if (axis !== undefined)
          slope = slope * table[zero + power] + value * power * affine[k][axis] * table[zero + power - 1];
        value *= table[zero + power];
      }
      out[mode] = axis === undefined ? value : slope;
    }
    return out;
  }

  function modesOn(points: readonly Coordinates[], axis?: number): Matrix {
    const { length } = powers;
    const values = new Float64Array(points.length * length);
    points.forEach((point, row) => modesAt(point, axis, values.subarray(row * length)));
    return { rows: points.length, columns: length, values };
  }
  const coefficients = inverseOf(modesOn(nodes));
  return {
    shape,
    nodes,
    coefficients,
    modesAt,
    at: (points, axis) => multiply(modesOn(points, axis), coefficients),
  };
}

const basesOf = memoised((shape: FactorShape) => memoised((degree: number) => lagrangeBasis(shape, degree)));
export const basisOf = (shape: FactorShape, degree: number) => basesOf(shape)(degree);
