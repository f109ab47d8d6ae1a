// Transfers between the planes of kernels/annulus.ts, one direction at a time. The range counts rows of `out`.
// A stencil is the number of its first source, the number of its weights, and those, padded to `width`.
import { at, both, get, pair, plus, set, setPair, times, total } from '@vcycle/core/kernels/simd';

/** Row n of `out` = stencil n on the `count` rows of `source`, which wrap round. With `adds` 1, it is added. */
export function interpolateRows(
  begin: i32,
  end: i32,
  count: i32,
  stride: i32,
  width: i32,
  stencils: usize,
  source: usize,
  adds: i32,
  out: usize,
): void {
  for (let n = begin; n < end; n++) {
    const stencil = at(stencils, n * (width + 2));
    const target = at(out, n * stride);
    if (!adds) memory.fill(target, 0, (stride as usize) << 3);
    for (let term = 0; term < (get(stencil, 1) as i32); term++) {
      const weight = both(get(stencil, 2 + term));
      const row = at(source, (((get(stencil, 0) as i32) + term) % count) * stride);
      let k = 0;
      do setPair(target, k, plus(pair(target, k), times(weight, pair(row, k))));
      while ((k += 2) < stride);
    }
  }
}

/** Node n of each row of `out` = stencil n on that row of `source`. `width` must be even. */
export function interpolateWithinRows(
  begin: i32,
  end: i32,
  sourceStride: i32,
  stride: i32,
  width: i32,
  stencils: usize,
  source: usize,
  out: usize,
): void {
  for (let n = 0; n < stride; n++) {
    const stencil = at(stencils, n * (width + 2));
    const terms = get(stencil, 1) as i32;
    const first = at(source, get(stencil, 0) as i32);
    for (let i = begin; i < end; i++) {
      let sum = both(0);
      let k = 0;
      do sum = plus(sum, times(pair(stencil + 16, k), pair(at(first, i * sourceStride), k)));
      while ((k += 2) < terms);
      set(out, i * stride + n, total(sum));
    }
  }
}
