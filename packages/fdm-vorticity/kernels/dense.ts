// Gaussian elimination on a dense square matrix, whose rows are padded with a zero or more to `stride`.
import { at, both, get, minus, pair, plus, set, setPair, times, total } from '@vcycle/core/kernels/simd';

/** Overwrites the matrix with L and U, and records in `swaps` the row that each step took. The range is all rows. */
export function factorDense(begin: i32, end: i32, stride: i32, matrix: usize, swaps: usize): void {
  for (let step = begin; step < end; step++) {
    let best = step;
    for (let i = step + 1; i < end; i++)
      if (abs(get(matrix, i * stride + step)) > abs(get(matrix, best * stride + step))) best = i;
    set(swaps, step, best);
    const pivot = at(matrix, step * stride);
    for (let k = 0; k < end; k++) {
      const value = get(pivot, k);
      set(pivot, k, get(matrix, best * stride + k));
      set(matrix, best * stride + k, value);
    }
    for (let i = step + 1; i < end; i++) {
      const row = at(matrix, i * stride);
      const factor = get(row, step) / get(pivot, step);
      set(row, step, factor);
      if (factor == 0) continue;
      let k = step + 1;
      do setPair(row, k, minus(pair(row, k), times(both(factor), pair(pivot, k))));
      while ((k += 2) < end);
    }
  }
}

function rowTimes(row: usize, values: usize, from: i32, to: i32): f64 {
  let sum = both(0);
  let k = from;
  for (; k + 1 < to; k += 2) sum = plus(sum, times(pair(row, k), pair(values, k)));
  return total(sum) + (k < to ? get(row, k) * get(values, k) : 0);
}

/** Overwrites the right-hand side `values` with the solution. The range is all rows. */
export function solveDense(
  begin: i32,
  end: i32,
  stride: i32,
  matrix: usize,
  swaps: usize,
  values: usize,
): void {
  for (let i = begin; i < end; i++) {
    const taken = get(swaps, i) as i32;
    const value = get(values, taken);
    set(values, taken, get(values, i));
    set(values, i, value - rowTimes(at(matrix, i * stride), values, 0, i));
  }
  for (let i = end - 1; i >= begin; i--) {
    const row = at(matrix, i * stride);
    set(values, i, (get(values, i) - rowTimes(row, values, i + 1, end)) / get(row, i));
  }
}
