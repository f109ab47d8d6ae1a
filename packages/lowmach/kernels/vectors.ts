// Small passes over vectors.
import { get, getInteger, set, setInteger, setSingle } from '@vcycle/core/kernels/simd';

/** Takes the values' sum off them, in `shares` that add up to 1. The range is all values. */
export function removeSum(begin: i32, end: i32, shares: usize, values: usize): void {
  let sum: f64 = 0;
  for (let k = begin; k < end; k++) sum += get(values, k);
  for (let k = begin; k < end; k++) set(values, k, get(values, k) - sum * get(shares, k));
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
