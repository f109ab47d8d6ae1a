// exp and ln to rounding. The standard library's own need tables, which kernels may not hold.
import { both, minus, plus, times } from '@vcycle/core/kernels/simd';

const LN_2_HIGH = 0.6931471803691238;
const LN_2_LOW = 1.9082149292705877e-10;
/** Adding this leaves a whole number's biased exponent in the low bits. */
const EXPONENT_BIAS = 4503599627371519.0;

/** 1 + rest × r / term: one step of Horner's rule for the series. */
function step(rest: v128, r: v128, term: f64): v128 {
  return plus(both(1), times(rest, times(r, both(1 / term))));
}

/** The argument is held within ±230, so that the cube of a result is finite. */
export function exponential(argument: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(argument, both(-230)), both(230));
  const halvings = f64x2.nearest(times(x, both(Math.LOG2E)));
  const r = minus(minus(x, times(halvings, both(LN_2_HIGH))), times(halvings, both(LN_2_LOW)));
  const high = step(step(step(step(both(1), r, 12), r, 11), r, 10), r, 9);
  const middle = step(step(step(step(high, r, 8), r, 7), r, 6), r, 5);
  const sum = step(step(step(step(middle, r, 4), r, 3), r, 2), r, 1);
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
