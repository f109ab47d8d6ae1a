// Galerkin's coarse matrix for aggregates.
import { getInteger, quad, setQuad } from '@vcycle/core/kernels/simd';

/** Each block of `out` becomes the sum of those of `values` that it lists. A block has `size` singles, a multiple of four. */
export function addBlocks(
  begin: i32,
  end: i32,
  starts: usize,
  items: usize,
  size: i32,
  values: usize,
  out: usize,
): void {
  for (let block = begin; block < end; block++) {
    for (let k = 0; k < size; k += 4) {
      let sum = f32x4.splat(0);
      for (let at = getInteger(starts, block), stop = getInteger(starts, block + 1); at < stop; at++)
        sum = f32x4.add(sum, quad(values, size * getInteger(items, at) + k));
      setQuad(out, size * block + k, sum);
    }
  }
}
