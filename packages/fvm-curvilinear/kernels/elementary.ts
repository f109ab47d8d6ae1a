// exp and ln to rounding. The standard library's own need tables, which kernels may not hold.
import { both, minus, plus, times } from '@vcycle/core/kernels/simd';

const LN_2_HIGH = 0.6931471803691238;
const LN_2_LOW = 1.9082149292705877e-10;
/** Adding this leaves a whole number's biased exponent in the low bits. */
const EXPONENT_BIAS = 4503599627371519.0;

/** Two terms of the series, over r to the power of the first: 1 / factorial + r / (next × factorial). */
function terms(r: v128, factorial: f64, next: f64): v128 {
  return plus(both(1 / factorial), times(r, both(1 / (next * factorial))));
}

/** The argument is held within ±230, so that the cube of a result is finite. */
export function exponential(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, both(-230)), both(230));
  const halvings = f64x2.nearest(times(x, both(Math.LOG2E)));
  const r = minus(minus(x, times(halvings, both(LN_2_HIGH))), times(halvings, both(LN_2_LOW)));
  // Estrin's scheme, whose chain of dependent steps is a third of Horner's.
  const square = times(r, r);
  const fourth = times(square, square);
  const low = plus(terms(r, 1, 1), times(square, terms(r, 2, 3)));
  const middle = plus(terms(r, 24, 5), times(square, terms(r, 720, 7)));
  const high = plus(terms(r, 40320, 9), times(square, terms(r, 3628800, 11)));
  const sum = plus(
    low,
    times(fourth, plus(middle, times(fourth, plus(high, times(fourth, both(1 / 479001600)))))),
  );
  return times(sum, i64x2.shl(plus(halvings, both(EXPONENT_BIAS)), 52));
}

/** Of a positive, normal number, by the series of atanh. */
export function logarithm(value: f64): f64 {
  const power = (reinterpret<i64>(value * Math.SQRT2) >> 52) - 1023;
  const mantissa = reinterpret<f64>(reinterpret<i64>(value) - (power << 52));
  const z = (mantissa - 1) / (mantissa + 1);
  let sum: f64 = 0;
  for (let odd: f64 = 21; odd > 0; odd -= 2) sum = sum * z * z + 1 / odd;
  return 2 * z * sum + (power as f64) * Math.LN2;
}
