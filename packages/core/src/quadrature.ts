/** Three-point Gauss rule on [0, 1], exact to degree 5. */
export const GAUSS_RULE = [
  { at: 0.5 - Math.sqrt(0.15), weight: 5 / 18 },
  { at: 0.5, weight: 8 / 18 },
  { at: 0.5 + Math.sqrt(0.15), weight: 5 / 18 },
] as const;

/** The Gauss rule of `count` points on [0, 1], in rising order. It is exact to degree 2 count − 1. */
export function gaussRule(count: number): { points: Float64Array; weights: Float64Array } {
  const [points, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let k = 0; k < count; k++) {
    // Newton's method for a root of Legendre's polynomial.
    let x = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      let [before, value] = [1, x];
      for (let n = 2; n <= count; n++)
        [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (before - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    points[k] = (1 + x) / 2;
    weights[k] = 1 / ((1 - x * x) * slope * slope);
  }
  return { points, weights };
}

const DEEPEST = 30;
/** Bounds the work on an integrand that is rough everywhere. */
const MOST_SPLITS = 20_000;

/**
 * ∫ f from a to b by adaptive Simpson's rule, which finds jumps and kinks. It starts from `panels` equal
 * panels, and splits those on which f's mean is not known to `tolerance`.
 */
export function integrate(
  f: (x: number) => number,
  a: number,
  b: number,
  tolerance: number,
  panels = 1,
): number {
  let splits = 0;
  function refine(
    low: number,
    high: number,
    fLow: number,
    fMiddle: number,
    fHigh: number,
    depth: number,
  ): number {
    const middle = (low + high) / 2;
    const fLeft = f((low + middle) / 2);
    const fRight = f((middle + high) / 2);
    const whole = (fLow + 4 * fMiddle + fHigh) / 6;
    const halves = (fLow + 4 * fLeft + 2 * fMiddle + 4 * fRight + fHigh) / 12;
    if (!(Math.abs(halves - whole) > tolerance) || depth === DEEPEST || ++splits > MOST_SPLITS) {
      return (high - low) * (halves + (halves - whole) / 15);
    }
    return (
      refine(low, middle, fLow, fLeft, fMiddle, depth + 1) +
      refine(middle, high, fMiddle, fRight, fHigh, depth + 1)
    );
  }
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    const low = a + ((b - a) * panel) / panels;
    const high = panel + 1 === panels ? b : a + ((b - a) * (panel + 1)) / panels;
    sum += refine(low, high, f(low), f((low + high) / 2), f(high), 0);
  }
  return sum;
}
