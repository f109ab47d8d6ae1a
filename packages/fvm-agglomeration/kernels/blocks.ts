// Square blocks of width 1, 2 or 4 in single precision, stored by columns. A column, or a node's unknowns, is one
// register. The type parameter says the width by its size in bytes, so that each width is compiled apart.

import { getInteger } from '@vcycle/core/kernels/simd';

export type One = u8;
export type Two = u16;
export type Four = u32;

function columnAt<Width>(array: usize, index: i32): usize {
  return array + (index as usize) * (4 * sizeof<Width>());
}

export function blockAt<Width>(array: usize, index: i32): usize {
  return array + (index as usize) * (4 * sizeof<Width>() * sizeof<Width>());
}

/** Where the block of an entry is stored, or −1 if it is not. `places` is 0 if all are, each at its entry. */
export function placeOf(places: usize, entry: i32): i32 {
  return places ? getInteger(places, entry) : entry;
}

export function column<Width>(array: usize, index: i32): v128 {
  const place = columnAt<Width>(array, index);
  if (sizeof<Width>() == 4) return v128.load(place);
  return sizeof<Width>() == 2 ? v128.load64_zero(place) : v128.load32_zero(place);
}

export function setColumn<Width>(array: usize, index: i32, value: v128): void {
  const place = columnAt<Width>(array, index);
  if (sizeof<Width>() == 4) v128.store(place, value);
  else if (sizeof<Width>() == 2) v128.store64_lane(place, value, 0);
  else v128.store32_lane(place, value, 0);
}

export function four(a: f64, b: f64, c: f64, d: f64): v128 {
  return f32x4(a as f32, b as f32, c as f32, d as f32);
}

export function scaled(factor: f64, value: v128): v128 {
  return f32x4.mul(f32x4.splat(factor as f32), value);
}

/** block × x */
export function product<Width>(block: usize, x: v128): v128 {
  const first = f32x4.mul(column<Width>(block, 0), f32x4.shuffle(x, x, 0, 0, 0, 0));
  if (sizeof<Width>() == 1) return first;
  const low = f32x4.add(first, f32x4.mul(column<Width>(block, 1), f32x4.shuffle(x, x, 1, 1, 1, 1)));
  if (sizeof<Width>() == 2) return low;
  const third = f32x4.mul(column<Width>(block, 2), f32x4.shuffle(x, x, 2, 2, 2, 2));
  const fourth = f32x4.mul(column<Width>(block, 3), f32x4.shuffle(x, x, 3, 3, 3, 3));
  return f32x4.add(low, f32x4.add(third, fourth));
}

/** All bits of one lane. */
function laneMask(lane: i32): v128 {
  return i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane));
}

/** Gauss-Jordan elimination by columns, in place. Each equation's own unknown is its pivot. */
export function invert<Width>(block: usize): void {
  const width = sizeof<Width>() as i32;
  const ones = f32x4.splat(1);
  for (let k = 0; k < width; k++) {
    const own = laneMask(k);
    const row = block + 4 * k;
    const pivot = v128.load32_splat(columnAt<Width>(row, k));
    const reduced = f32x4.div(v128.bitselect(ones, column<Width>(block, k), own), pivot);
    for (let other = 0; other < width; other++) {
      const factor = v128.load32_splat(columnAt<Width>(row, other));
      const rest = v128.andnot(column<Width>(block, other), own);
      setColumn<Width>(block, other, f32x4.sub(rest, f32x4.mul(factor, reduced)));
    }
    setColumn<Width>(block, k, reduced);
  }
}
