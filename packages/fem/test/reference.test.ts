import { sumOf } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { range } from '../src/arrays';
import { centreOf, elementOf, evaluatorOf, pointSetAt } from '../src/reference/element';
import { FACTOR_DIMENSIONS, type FactorShape, latticeOf } from '../src/reference/lagrange';
import { ruleOn } from '../src/reference/quadrature';
import { largestGap, randomNumbers, SHAPES } from './meshes';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** ∫ xᵃ yᵇ zᶜ over a reference cell. The pyramid's apex is above the origin. */
function integralOf(shape: FactorShape, powers: number[]): number {
  const [a, b, c] = powers;
  if (shape === 'pyramid')
    return (factorial(c) * factorial(a + b + 2)) / (factorial(a + b + c + 3) * (a + 1) * (b + 1));
  return powers.reduce((all, n) => all * factorial(n), 1 / factorial(sumOf(powers) + powers.length));
}

// The other shapes' rules are products of these.
it.each(['line', 'triangle', 'tetrahedron', 'pyramid'] as const)(
  'the rules on a %s have positive weights, and are exact up to their degrees',
  (shape) => {
    const simplex = (['line', 'triangle', 'tetrahedron'] as const)[FACTOR_DIMENSIONS[shape] - 1];
    for (let exactness = 1; exactness <= 17; exactness++) {
      const { points, weights } = ruleOn(shape, exactness);
      expect(Math.min(...weights)).toBeGreaterThan(0);
      const errors = latticeOf(simplex, exactness)
        .filter((powers, k) => exactness <= 10 || (sumOf(powers) === exactness && k % 3 === 0))
        .map((powers) => {
          const terms = points.map((point, q) =>
            point.reduce((all, x, k) => all * x ** powers[k], weights[q]),
          );
          return Math.abs(sumOf(terms) / integralOf(shape, powers) - 1);
        });
      expect(Math.max(...errors), `degree ${exactness}`).toBeLessThan(1e-11);
    }
  },
);

describe.each(SHAPES)('the shape functions of a %s', (shape) => {
  it.each([1, 2, 3, 6])('sum to 1, and interpolate polynomials of degree %i with their slopes', (degree) => {
    const element = elementOf(shape, degree);
    const { nodes, dimensions } = element;
    const random = randomNumbers(degree);
    const slopes = range(dimensions).map(random);
    const level = (point: readonly number[]) => 0.5 + sumOf(point.map((x, axis) => slopes[axis] * x));
    const noise = nodes.map(random);
    const values = Float64Array.from(nodes.flatMap((node, k) => [1, level(node) ** degree, noise[k]]));
    const at = (point: readonly number[], axis?: number) =>
      evaluatorOf(element, pointSetAt(element, point), axis)(values, 3);

    const inside = centreOf(element).map((x) => x + 0.06 * random());
    expect(largestGap([1, level(inside) ** degree], at(inside))).toBeLessThan(1e-11);
    for (const axis of range(dimensions)) {
      const slope = degree * slopes[axis] * level(inside) ** (degree - 1);
      expect(largestGap([0, slope], at(inside, axis))).toBeLessThan(1e-10);
    }
    const atNodes = nodes.map((node) => at(node)[2]);
    expect(largestGap(noise, atNodes)).toBeLessThan(1e-9);
  });
});
