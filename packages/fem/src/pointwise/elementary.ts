// The elementary functions in recorded arithmetic, to a few units of rounding. Each reduces its argument to a short range,
// and sums a Taylor series there (Cody and Waite 1980).
import { range } from '../arrays';
import {
  abs,
  add,
  choose,
  div,
  exponent,
  max,
  mul,
  powerOfTwo,
  round,
  type Scalar,
  sqrt,
  sub,
} from './expression';

/** Each as a part with few digits, whose multiples are exact, and the rest. */
const LN2 = [0.693145751953125, 1.4286068203094173e-6];
const PI = [3.140625, 9.676535897932385e-4];
/** Beyond this, exp is 0 or infinite. */
const WIDEST = 800;
/** Whole powers up to this are products. */
const MOST_FACTORS = 64;

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
/** Σ coefficient(k) xᵏ, by Horner's rule. */
const series = (x: Scalar, terms: number, coefficient: (k: number) => number) =>
  range(terms).reduceRight<Scalar>((sum, k) => add(coefficient(k), mul(sum, x)), 0);
const less = (x: Scalar, n: Scalar, parts: readonly number[]) =>
  parts.reduce<Scalar>((left, part) => sub(left, mul(n, part)), x);
/** Of a number, it is the library's. */
const either = (ofNumber: (x: number) => number, ofTerm: (x: Scalar) => Scalar) => (x: Scalar) =>
  typeof x === 'number' ? ofNumber(x) : ofTerm(x);

export const min = (a: Scalar, b: Scalar): Scalar => choose(sub(a, b), b, a);
export const clamped = (x: Scalar, low: number, high: number): Scalar => {
  const raised = low > -Infinity ? choose(sub(low, x), low, x) : x;
  return high < Infinity ? min(raised, high) : raised;
};

export const exp = either(Math.exp, (given) => {
  const x = clamped(given, -WIDEST, WIDEST);
  const n = round(mul(x, Math.LOG2E));
  return mul(
    powerOfTwo(n),
    series(less(x, n, LN2), 14, (k) => 1 / factorial(k)),
  );
});

export const log = either(Math.log, (x) => {
  const n = exponent(mul(x, Math.SQRT2));
  const mantissa = mul(x, powerOfTwo(sub(0, n)));
  const s = div(sub(mantissa, 1), add(mantissa, 1));
  const value = add(
    mul(n, Math.LN2),
    mul(
      s,
      series(mul(s, s), 11, (k) => 2 / (2 * k + 1)),
    ),
  );
  // Off the positive numbers this is −∞ at 0, and else NaN.
  return choose(x, value, div(-1, abs(sqrt(x))));
});

/** sin(x + quarters × π/2) */
function sine(x: Scalar, quarters: 0 | 1): Scalar {
  const n = round(add(mul(x, 1 / Math.PI), quarters / 2));
  const rest = less(x, sub(n, quarters / 2), PI);
  const sign = sub(1, mul(2, abs(sub(n, mul(2, round(mul(n, 0.5)))))));
  return mul(
    sign,
    rest,
    series(mul(rest, rest), 11, (k) => (-1) ** k / factorial(2 * k + 1)),
  );
}
export const sin = either(Math.sin, (x) => sine(x, 0));
export const cos = either(Math.cos, (x) => sine(x, 1));

/** The angle is halved three times. */
export const atan = either(Math.atan, (x) => {
  const small = range(3).reduce((t) => div(t, add(1, sqrt(add(1, mul(t, t))))), clamped(x, -1e17, 1e17));
  return mul(
    small,
    series(mul(small, small), 12, (k) => (8 * (-1) ** k) / (2 * k + 1)),
  );
});

export function atan2(y: Scalar, x: Scalar): Scalar {
  const radius = sqrt(add(mul(x, x), mul(y, y)));
  return choose(radius, mul(2, atan(choose(x, div(y, add(radius, x)), div(sub(radius, x), y)))), radius);
}

export function pow(base: Scalar, power: Scalar): Scalar {
  if (typeof power !== 'number' || !Number.isInteger(2 * power) || Math.abs(power) > MOST_FACTORS)
    return exp(mul(power, log(base)));
  if (power < 0) return div(1, pow(base, -power));
  if (power < 2) return mul(power >= 1 ? base : 1, power % 1 ? sqrt(base) : 1);
  const half = pow(base, Math.floor(power / 2));
  return mul(half, half, pow(base, power % 2));
}

/** Near 0, where the difference of exponentials would lose its digits, it is the series. */
export const sinh = either(Math.sinh, (x) =>
  choose(
    sub(0.5, abs(x)),
    mul(
      x,
      series(mul(x, x), 8, (k) => 1 / factorial(2 * k + 1)),
    ),
    mul(0.5, sub(exp(x), div(1, exp(x)))),
  ),
);
export const cosh = either(Math.cosh, (x) => mul(0.5, add(exp(x), div(1, exp(x)))));
export const tanh = either(Math.tanh, (x) => div(sinh(clamped(x, -20, 20)), cosh(clamped(x, -20, 20))));

const holds = (test: Scalar) => choose(test, 1, 0);
const fails = (test: Scalar) => choose(test, 0, 1);
const complement = (x: Scalar) => sqrt(sub(1, mul(x, x)));

/** The operations of a case's expressions, by their names there. */
export const OPERATIONS: Readonly<Record<string, (a: Scalar, b: Scalar, c: Scalar) => Scalar>> = {
  '+': (a, b) => add(a, b),
  '-': sub,
  '*': (a, b) => mul(a, b),
  '/': div,
  '^': pow,
  '-1*': (a) => sub(0, a),
  '<': (a, b) => holds(sub(b, a)),
  '<=': (a, b) => fails(sub(a, b)),
  '>': (a, b) => holds(sub(a, b)),
  '>=': (a, b) => fails(sub(b, a)),
  '==': (a, b) => fails(abs(sub(a, b))),
  '!=': (a, b) => holds(abs(sub(a, b))),
  and: (a, b) => choose(abs(a), holds(abs(b)), 0),
  or: (a, b) => choose(abs(a), 1, holds(abs(b))),
  if: (a, b, c) => choose(abs(a), b, c),
  tan: (a) => div(sin(a), cos(a)),
  asin: (a) => atan2(a, complement(a)),
  acos: (a) => atan2(complement(a), a),
  ...{ sin, cos, atan, atan2, sinh, cosh, tanh, exp, log, sqrt, abs, min, max },
};
