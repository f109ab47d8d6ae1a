// The matrices by which an element's fields are taken to its quadrature points, one factor at a time.
import { oncePerObject, sumOf } from '@vcycle/core';
import { range } from '../arrays';
import { type Matrix, matrixOf } from './dense';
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

/** Adds to an orthonormal basis the derivatives of some shape functions, by Gram-Schmidt. Returns the new functions. */
function extend(orthonormal: number[][], basis: Basis, { points, weights }: Rule): number[][] {
  const before = orthonormal.length;
  const inner = (a: number[], b: number[]) =>
    weights.reduce((sum, weight, q) => sum + weight * a[q] * b[q], 0);
  const candidates = range(FACTOR_DIMENSIONS[basis.shape]).flatMap((axis) => {
    const { columns, values } = basis.at(points, axis);
    return range(columns).map((node) => points.map((_, q) => values[q * columns + node]));
  });
  function removeFromCandidates(unit: number[]): void {
    for (const candidate of candidates) {
      const part = inner(unit, candidate);
      for (let q = 0; q < unit.length; q++) candidate[q] -= part * unit[q];
    }
  }
  for (const unit of [...orthonormal, ...orthonormal]) removeFromCandidates(unit);
  for (;;) {
    const sizes = candidates.map((candidate) => Math.sqrt(inner(candidate, candidate)));
    const largest = Math.max(...sizes);
    if (largest < 1e-7) return orthonormal.slice(before);
    orthonormal.push(candidates[sizes.indexOf(largest)].map((value) => value / largest));
    removeFromCandidates(orthonormal[orthonormal.length - 1]);
  }
}

const tablesOfBasis = oncePerObject((basis: Basis, degree: number): FactorTables => {
  const { shape } = basis;
  // Exact for products of two shape functions, which keeps the order of convergence for any nonlinear term.
  const rule = ruleOn(shape, 2 * degree);
  const { points, weights } = rule;
  const known: number[][] = [];
  if (degree > 1) extend(known, basisOf(shape, degree - 1), rule);
  const modes = extend(known, basis, rule);
  const differentiated = shape === 'line' ? lagrangeBasis(shape, degree, points) : basis;
  return {
    rule,
    values: basis.at(points),
    derivatives: range(FACTOR_DIMENSIONS[shape]).map((axis) => differentiated.at(points, axis)),
    fluctuation: matrixOf(modes.map((mode) => mode.map((value, q) => value * weights[q]))),
    mean: matrixOf(modes.map(() => weights.map((weight) => weight / sumOf(weights)))),
  };
});

export const tablesOf = ({ bases, degree }: Element): FactorTables[] =>
  bases.map((basis) => tablesOfBasis(basis, degree));
