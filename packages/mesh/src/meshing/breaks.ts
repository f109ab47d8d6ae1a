// Finds where a function is not smooth, so that a vertex can go there.
import { clamp } from '@vcycle/core';
import { range } from '../solid/vectors';

const STEPS = 512;
/** A function with more breaks than this is rough all over, and vertices cannot follow it. */
const MOST_BREAKS = 64;

/**
 * The places in (0, 1) where f, its slope or its curvature jumps. With each halving of the step, a fourth difference
 * falls 16 times where f is smooth, and at most 4 times at such a place. `rounding` is that of the argument.
 */
export function breaksOf(f: (t: number) => number, rounding = 0): number[] {
  const values = range(STEPS + 1).map((k) => f(clamp(k / STEPS, 1e-13, 1 - 1e-13)));
  const fourth = (at: (k: number) => number) => Math.abs(at(-2) - 4 * at(-1) + 6 * at(0) - 4 * at(1) + at(2));
  const slope = STEPS * Math.max(...values.slice(1).map((value, k) => Math.abs(value - values[k])));
  const noise = 1e-13 * Math.max(...values.map(Math.abs)) + 32 * (rounding + Number.EPSILON) * slope;
  const coarse = values.map((_, k) => (k < 2 || k > STEPS - 2 ? 0 : fourth((n) => values[k + n])));
  const found = coarse.flatMap((peak, k) => {
    if (!(peak > noise) || [-2, -1, 1, 2].some((n) => coarse[k + n] > peak)) return [];
    const peaks = [peak];
    let place = k / STEPS;
    for (let step = 0.5 / STEPS; step > 1e-15; step /= 2) {
      const centre = clamp(place, 6.001 * step, 1 - 6.001 * step);
      const near = range(13).map((n) => f(centre + (n - 6) * step));
      const tries = range(9).map((n) => fourth((m) => near[n + 2 + m]));
      const best = Math.max(...tries);
      if (!(best > noise)) break;
      peaks.unshift(best);
      place = centre + (tries.indexOf(best) - 4) * step;
    }
    return peaks[0] > peaks[4] / 8 ** 4 && place > 1e-5 && place < 1 - 1e-5 ? place : [];
  });
  const apart = found.filter((place, k) => k === 0 || Math.abs(place - found[k - 1]) > 1e-5);
  return apart.length > MOST_BREAKS ? [] : apart;
}
