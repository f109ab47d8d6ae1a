// Sparse products, and small passes over vectors.
import { get, getInteger, set } from '@vcycle/core/kernels/simd';
import { setInteger, setSingle, single } from './singles';

/** out += matrix × x, over a range of rows */
export function addInterpolated(
  begin: i32,
  end: i32,
  starts: usize,
  columns: usize,
  weights: usize,
  x: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++) {
    let sum = get(out, row);
    for (let k = getInteger(starts, row), stop = getInteger(starts, row + 1); k < stop; k++)
      sum += get(weights, k) * get(x, getInteger(columns, k));
    set(out, row, sum);
  }
}

/** out += matrixᵀ × x. The range is all rows. */
export function addTransposed(
  begin: i32,
  end: i32,
  starts: usize,
  columns: usize,
  weights: usize,
  x: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++) {
    const value = get(x, row);
    for (let k = getInteger(starts, row), stop = getInteger(starts, row + 1); k < stop; k++)
      set(out, getInteger(columns, k), get(out, getInteger(columns, k)) + get(weights, k) * value);
  }
}

/** Takes the values' sum off them, in `shares` that add up to 1. The range is all values. */
export function removeSum(begin: i32, end: i32, shares: usize, values: usize): void {
  let sum: f64 = 0;
  for (let k = begin; k < end; k++) sum += get(values, k);
  for (let k = begin; k < end; k++) set(values, k, get(values, k) - sum * get(shares, k));
}

/** doubles += singles */
export function addSingles(begin: i32, end: i32, singles: usize, doubles: usize): void {
  for (let k = begin; k < end; k++) set(doubles, k, get(doubles, k) + single(singles, k));
}

/** Overwrites `singles`, and sets `nonzero` to whether any of them is. The range is all values. */
export function roundToSingles(begin: i32, end: i32, doubles: usize, singles: usize, nonzero: usize): void {
  let found = 0;
  for (let k = begin; k < end; k++) {
    setSingle(singles, k, get(doubles, k) as f32);
    found |= i32(get(doubles, k) != 0);
  }
  setInteger(nonzero, 0, found);
}

/** The range counts `places`. */
export function clearAt(begin: i32, end: i32, places: usize, values: usize): void {
  for (let k = begin; k < end; k++) set(values, getInteger(places, k), 0);
}
