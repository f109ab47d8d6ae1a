// The polynomial whose gradient is nearest to a body force, by least squares.
import { along, inner, type Point, type Problem, sumOf } from '@vcycle/core';
import { extentOf, hydrostaticPart, interiorSamples, periodsOf } from '@vcycle/core/model';

export interface ForcePotential {
  at(point: Point): number;
  slope(point: Point, axis: number): number;
}

/** By the dimensions. */
const MOST_DEGREE = { 2: 8, 3: 6 };
const MOST_SAMPLES = 1000;
/** A higher degree is taken if it leaves this fraction of what the last one left, and the search ends after `tries` that do not. */
const GAIN = { fraction: 0.5, tries: 3 };
/** Fractions of the force that are rounding, and of a monomial that lies in the span of the others. */
const [ROUNDING, DEPENDENT] = [1e-13, 1e-7];

/** The exponents of all monomials of one degree. */
const exponentsOf = (degree: number, variables: number): number[][] =>
  variables === 1
    ? [[degree]]
    : Array.from({ length: degree + 1 }, (_, own) =>
        exponentsOf(degree - own, variables - 1).map((others) => [own, ...others]),
      ).flat();

/** Its variables run from about −1 to 1, and none changes along a period. */
function monomialsIn(problem: Problem): (exponents: readonly number[]) => ForcePotential {
  const [extent, periods] = [extentOf(problem), periodsOf(problem)];
  const centre = extent.map(([low, high]) => (low + high) / 2);
  const gradients = extent.map(([low, high], axis) =>
    hydrostaticPart(centre.map(() => 0).with(axis, 2 / (high - low)), periods),
  );
  const product = (exponents: readonly number[], point: Point) =>
    exponents.reduce((all, power, k) => (power ? all * along(gradients[k], point, centre) ** power : all), 1);
  return (exponents) => {
    const lowered = exponents.map((power, k) => exponents.with(k, power - 1));
    return {
      at: (point) => product(exponents, point),
      slope: (point, axis) =>
        exponents.reduce((sum, power, k) => {
          const factor = power * gradients[k][axis];
          return factor ? sum + factor * product(lowered[k], point) : sum;
        }, 0),
    };
  };
}

/** A combination of monomials, and its gradient at the samples. */
interface Combination {
  readonly factors: number[];
  readonly values: number[];
}

const lengthOf = ({ values }: Combination) => Math.sqrt(inner(values, values));

/** By modified Gram-Schmidt, in place. */
function orthogonalise({ factors, values }: Combination, orthonormal: readonly Combination[]): void {
  for (const unit of orthonormal) {
    const part = inner(unit.values, values);
    for (let k = 0; k < values.length; k++) values[k] -= part * unit.values[k];
    unit.factors.forEach((factor, k) => (factors[k] = (factors.at(k) ?? 0) - part * factor));
  }
}

/** It has the lowest degree that does about as well as any. */
export function forcePotential(problem: Problem, force: (point: Point) => Point): ForcePotential {
  const all = interiorSamples(problem);
  // Multiples of the golden ratio pick points that lie in no plane of the lattice.
  const samples = all.filter((_, k) => (k * 0.618033988749895) % 1 < MOST_SAMPLES / all.length);
  const monomialOf = monomialsIn(problem);
  const monomials: ForcePotential[] = [];
  const orthonormal: Combination[] = [];
  const left: Combination = { factors: [], values: samples.flatMap(force) };
  const whole = lengthOf(left);
  let best = { degree: 0, size: whole, factors: [] as number[] };
  for (
    let degree = 1;
    degree <= Math.min(MOST_DEGREE[problem.dimensions], best.degree + GAIN.tries);
    degree++
  ) {
    for (const monomial of exponentsOf(degree, problem.dimensions).map(monomialOf)) {
      const values = samples.flatMap((point) => point.map((_, axis) => monomial.slope(point, axis)));
      const column = { values, factors: [...monomials.map(() => 0), 1] };
      const before = lengthOf(column);
      orthogonalise(column, orthonormal);
      const length = lengthOf(column);
      if (!(length > DEPENDENT * before)) continue;
      const scaled = (numbers: number[]) => numbers.map((number) => number / length);
      monomials.push(monomial);
      orthonormal.push({ values: scaled(values), factors: scaled(column.factors) });
    }
    orthogonalise(left, orthonormal);
    const size = lengthOf(left);
    if (size < GAIN.fraction * best.size)
      best = { degree, size, factors: left.factors.map((factor) => -factor) };
    if (size <= ROUNDING * whole) break;
  }
  const { factors } = best;
  return {
    at: (point) => sumOf(factors.map((factor, k) => factor * monomials[k].at(point))),
    slope: (point, axis) => sumOf(factors.map((factor, k) => factor * monomials[k].slope(point, axis))),
  };
}
