// One level of the ψ-ω problem as the kernels see it: src/box/level.ts fills these tables.
//
// Vectors hold ψ and then ω in core's PlaneLayout. `shape` holds the integers below. `metrics` holds three
// rows, for each column: the width of its control volume, and the even and odd weights (1/h_E ± 1/h_W)/2,
// where h is the distance to a neighbour. Then follow the same three numbers for each row.
import { at, get, getInteger } from '@vcycle/core/kernels/simd';

export const LEFT = 0;
export const RIGHT = 1;
export const BOTTOM = 2;
export const TOP = 3;

export function lastColumn(shape: usize): i32 {
  return getInteger(shape, 0);
}

export function lastRow(shape: usize): i32 {
  return getInteger(shape, 1);
}

export function halfOf(shape: usize): i32 {
  return getInteger(shape, 2);
}

export function planeOf(shape: usize): i32 {
  return 2 * halfOf(shape) * (lastRow(shape) + 1);
}

/** On the other sides, which slip, ω stays 0. */
export function sticks(shape: usize, side: i32): boolean {
  return getInteger(shape, 3 + side) != 0;
}

export function place(half: i32, i: i32): i32 {
  return (i & 1) * half + 1 + (i >> 1);
}

export function widths(metrics: usize): usize {
  return metrics;
}

export function evenWeights(metrics: usize, half: i32): usize {
  return at(metrics, 2 * half);
}

export function oddWeights(metrics: usize, half: i32): usize {
  return at(metrics, 4 * half);
}

export function height(metrics: usize, half: i32, j: i32): f64 {
  return get(metrics, 6 * half + 3 * j);
}

export function rowEvenWeight(metrics: usize, half: i32, j: i32): f64 {
  return get(metrics, 6 * half + 3 * j + 1);
}

export function rowOddWeight(metrics: usize, half: i32, j: i32): f64 {
  return get(metrics, 6 * half + 3 * j + 2);
}
