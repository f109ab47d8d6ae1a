// The matrices by which an element's fields are taken to its quadrature points, one factor at a time.
import { oncePerObject, sumOf } from '@vcycle/core';
import { range } from '../arrays';
import { type Matrix, matrixOf, transposeOf } from './dense';
import type { Element } from './element';
import { type Basis, basisOf, FACTOR_DIMENSIONS, lagrangeBasis } from './lagrange';
import { type Rule, ruleOn } from './quadrature';

export interface FactorTables {
  readonly rule: Rule;
  /** From the nodes to the points. */
  readonly values: Matrix;
  /** For each axis: from the nodes to the points; but on a line from the points to themselves, which is cheaper. */
  readonly derivatives: readonly Matrix[];
  /**
   * From a derivative at the points to its coefficients in an orthonormal basis of what the derivatives of the next
   * lower degree lack. That part is the fluctuation of local projection stabilisation (Becker and Braack 2001).
   */
  readonly fluctuation: Matrix;
  /** From values at the points to their mean, once for each of those coefficients. */
  readonly mean: Matrix;
}

function inner(weights: Float64Array, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let q = 0; q < weights.length; q++) sum += weights[q] * a[q] * b[q];
  return sum;
}

function removeFrom(candidates: readonly Float64Array[], unit: Float64Array, weights: Float64Array): void {
  for (const candidate of candidates) {
    const part = inner(weights, unit, candidate);
    for (let q = 0; q < unit.length; q++) candidate[q] -= part * unit[q];
  }
}

/** Adds to an orthonormal basis the derivatives of some shape functions, by Gram-Schmidt. Returns the new functions. */
function extend(orthonormal: Float64Array[], basis: Basis, rule: Rule): Float64Array[] {
  const before = orthonormal.length;
  const weights = Float64Array.from(rule.weights);
  // On a simplex, the derivatives along one axis span those along the others.
  const candidates = range(basis.shape === 'pyramid' ? 3 : 1).flatMap((axis) => {
    const { rows, columns, values } = transposeOf(basis.at(rule.points, axis));
    return range(rows).map((node) => values.subarray(node * columns, (node + 1) * columns));
  });
  for (const unit of [...orthonormal, ...orthonormal]) removeFrom(candidates, unit, weights);
  for (;;) {
    const sizes = candidates.map((candidate) => Math.sqrt(inner(weights, candidate, candidate)));
    const largest = Math.max(...sizes);
    if (!(largest >= 1e-7)) return orthonormal.slice(before);
    const [chosen] = candidates.splice(sizes.indexOf(largest), 1);
    orthonormal.push(chosen.map((value) => value / largest));
    removeFrom(candidates, orthonormal[orthonormal.length - 1], weights);
  }
}

const tablesOfBasis = oncePerObject((basis: Basis, degree: number): FactorTables => {
  const { shape } = basis;
  // Exact for products of two shape functions, which keeps the order of convergence for any nonlinear term.
  const rule = ruleOn(shape, 2 * degree);
  const { points, weights } = rule;
  const known: Float64Array[] = [];
  if (degree > 1) extend(known, basisOf(shape, degree - 1), rule);
  const modes = extend(known, basis, rule);
  const total = sumOf(weights);
  const fractions = weights.map((weight) => weight / total);
  const differentiated = shape === 'line' ? lagrangeBasis(shape, degree, points) : basis;
  return {
    rule,
    values: basis.at(points),
    derivatives: range(FACTOR_DIMENSIONS[shape]).map((axis) => differentiated.at(points, axis)),
    fluctuation: matrixOf(modes.map((mode) => weights.map((weight, q) => weight * mode[q]))),
    mean: matrixOf(modes.map(() => fractions)),
  };
});

export const tablesOf = ({ bases, degree }: Element): FactorTables[] =>
  bases.map((basis) => tablesOfBasis(basis, degree));
