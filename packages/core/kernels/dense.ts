// Scaling of a dense square matrix, and substitution in the factors that `eliminateFront` leaves of it.
import { at, both, get, getInteger, pair, plus, set, times, total } from './simd';

/** Scales the rows and then the columns to a largest value of 1, and stores the factors. The range is all rows. */
export function equilibrateDense(
  begin: i32,
  end: i32,
  stride: i32,
  matrix: usize,
  rowScales: usize,
  columnScales: usize,
): void {
  for (let i = begin; i < end; i++) {
    const row = at(matrix, i * stride);
    let largest: f64 = 0;
    for (let k = begin; k < end; k++) largest = max(largest, abs(get(row, k)));
    const scale: f64 = largest > 0 ? 1 / largest : 1;
    set(rowScales, i, scale);
    for (let k = begin; k < end; k++)
      set(columnScales, k, max(get(columnScales, k), scale * abs(get(row, k))));
  }
  for (let k = begin; k < end; k++)
    set(columnScales, k, get(columnScales, k) > 0 ? 1 / get(columnScales, k) : 1);
  for (let i = begin; i < end; i++) {
    const row = at(matrix, i * stride);
    for (let k = begin; k < end; k++) set(row, k, get(row, k) * get(rowScales, i) * get(columnScales, k));
  }
}

function rowTimes(row: usize, values: usize, from: i32, to: i32): f64 {
  let sum = both(0);
  let k = from;
  for (; k + 1 < to; k += 2) sum = plus(sum, times(pair(row, k), pair(values, k)));
  return total(sum) + (k < to ? get(row, k) * get(values, k) : 0);
}

/** Overwrites the right-hand side `values` with the solution. The range is the pivots; unknowns with none become 0. */
export function substituteDense(
  begin: i32,
  end: i32,
  size: i32,
  stride: i32,
  factors: usize,
  rows: usize,
  columns: usize,
  rowScales: usize,
  columnScales: usize,
  work: usize,
  values: usize,
): void {
  for (let i = begin; i < end; i++) {
    const row = getInteger(rows, i);
    set(work, i, get(values, row) * get(rowScales, row) - rowTimes(at(factors, i * stride), work, begin, i));
  }
  for (let i = end; i < size; i++) set(values, getInteger(columns, i), 0);
  for (let i = end - 1; i >= begin; i--) {
    const upper = at(factors, i * stride);
    set(work, i, (get(work, i) - rowTimes(upper, work, i + 1, end)) / get(upper, i));
    const column = getInteger(columns, i);
    set(values, column, get(work, i) * get(columnScales, column));
  }
}
