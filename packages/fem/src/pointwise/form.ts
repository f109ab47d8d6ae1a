// The weak form as a pointwise function, which is all that a piece of physics has to give.
import { range } from '../arrays';
import {
  abs,
  cross,
  div,
  dot,
  type Scalar,
  scaled,
  sqrt,
  sub,
  sum,
  transposed,
  type Vector,
} from './expression';

/** What is known at a quadrature point. */
export interface PointState {
  /** Of the unknown fields, and then of those that are known. */
  readonly values: Vector;
  /** Of each field. On a boundary face they are gradients within the face. */
  readonly gradients: readonly Vector[];
  readonly position: Vector;
  /** On a boundary face: of unit length, outwards. */
  readonly normal: Vector;
  /** Numbers that are the same everywhere, and may change between calls. */
  readonly parameters: Vector;
  /** The integral's given functions of place. */
  readonly data: Vector;
  /** The cell's edges over its degree: the steps between its nodes, by which stabilisation is sized. */
  readonly steps: readonly Vector[];
}

/** For each unknown field, with test function v: the integrand is source × v + flux · ∇v. */
export interface Integrand {
  readonly sources: Vector;
  readonly fluxes: readonly Vector[];
}

export type PointwiseFunction = (point: PointState) => Integrand;

/** For d − 1 vectors in d dimensions: the normal whose length is the area that they span. */
const normalTo = ([a, b]: readonly Vector[]): Vector => (a.length === 3 ? cross(a, b) : [a[1], sub(0, a[0])]);

/**
 * From the tangents ∂x/∂ξₐ of a cell or a face: the gradients ∇ξₐ, the ratio of its measure to that of the reference
 * cell, and a face's normal.
 */
export function metricOf(tangents: readonly Vector[]): { duals: Vector[]; measure: Scalar; normal: Vector } {
  const dimensions = tangents[0].length;
  if (tangents.length < dimensions) {
    const area = normalTo(tangents);
    const measure = sqrt(dot(area, area));
    const normal = scaled(div(1, measure), area);
    return { duals: metricOf([...tangents, normal]).duals.slice(0, -1), measure, normal };
  }
  const cofactors =
    dimensions === 3
      ? range(3).map((k) => cross(tangents[(k + 1) % 3], tangents[(k + 2) % 3]))
      : [normalTo([tangents[1]]), scaled(-1, normalTo([tangents[0]]))];
  const determinant = dot(tangents[0], cofactors[0]);
  const inverse = div(1, determinant);
  return { duals: cofactors.map((row) => scaled(inverse, row)), measure: abs(determinant), normal: [] };
}

/** Σ weightₐ × vectorₐ */
export const combination = (weights: Vector, vectors: readonly Vector[]): Vector =>
  transposed(vectors).map((row) => dot(weights, row));

/** The edges of the simplex that some vectors span from one corner. */
export const edgesOf = (spans: readonly Vector[]): Vector[] => [
  ...spans,
  ...spans.flatMap((a, k) => spans.slice(0, k).map((b) => sum(a, scaled(-1, b)))),
];
