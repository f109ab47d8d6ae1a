// Sums over one plane of a field, for the outlet. The range counts the plane's pairs, and is never shared.
import { both, pair, plus, set, setPair, times, total } from '@vcycle/core/kernels/simd';

/** sum[0] = Σ weight × value, over the plane that starts at element `first`. */
export function sumPlane(begin: i32, end: i32, values: usize, first: i32, weights: usize, sum: usize): void {
  let partial = both(0);
  for (let k = 2 * begin; k < 2 * end; k += 2)
    partial = plus(partial, times(pair(weights, k), pair(values, first + k)));
  set(sum, 0, total(partial));
}

/** value += factor × shape */
export function addToPlane(begin: i32, end: i32, values: usize, first: i32, shape: usize, factor: f64): void {
  for (let k = 2 * begin; k < 2 * end; k += 2)
    setPair(values, first + k, plus(pair(values, first + k), times(both(factor), pair(shape, k))));
}
