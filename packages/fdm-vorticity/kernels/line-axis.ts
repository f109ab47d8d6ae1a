// An axis as the line kernels see it: a table with these six numbers for each node, which
// src/homotopy/discretisation/lines.ts fills.
import { gather, get } from '@vcycle/core/kernels/simd';

/** Where the node lies in a vector: a node's place is the sum of this over both axes. */
const OFFSET = 0;
export const WIDTH = 1;
/** One over the distance to the node before, and after. */
export const BEFORE = 2;
export const AFTER = 3;
/** If that neighbour is on a no-slip wall, how much its ω falls as this node's ψ rises. Otherwise 0. */
export const WALL_BEFORE = 4;
export const WALL_AFTER = 5;

export function entry(axis: usize, node: i32, which: i32): f64 {
  return get(axis, 6 * node + which);
}

export function entries(axis: usize, first: i32, second: i32, which: i32): v128 {
  return gather(axis, 6 * first + which, 6 * second + which);
}

export function offset(axis: usize, node: i32): i32 {
  return entry(axis, node, OFFSET) as i32;
}
