// Transfers between a lattice and the one of twice its spacing. `nx` and `ny` count the coarse cells.
// Corrections are 0 on the walls, whose values no kernel changes.
import { addTo, both, get, pair, plus, set, setPair, times } from '@vcycle/core/kernels/simd';

/**
 * Overwrites the inner coarse nodes with a weighted sum of the fine node at the same place, its four
 * neighbours along the axes (which a rotated lattice does not hold) and its four along the diagonals.
 */
export function restrict(
  begin: i32,
  end: i32,
  rotated: i32,
  nx: i32,
  fineStride: i32,
  coarseStride: i32,
  own: f64,
  axial: f64,
  diagonal: f64,
  fine: usize,
  coarse: usize,
): void {
  for (let j = begin + 1; j <= end; j++) {
    const odd = rotated & j;
    let k = j * coarseStride + 1 - odd;
    const stop = k + ((nx - 1 + odd) >> rotated);
    let f = 2 * j * fineStride + 2 - odd;
    if (k == stop) continue;
    do {
      const below = f - fineStride;
      const above = f + fineStride;
      const sides = get(fine, f - 1) + get(fine, f + 1) + get(fine, below) + get(fine, above);
      const west = get(fine, below - 1) + get(fine, above - 1);
      const east = get(fine, below + 1 - rotated) + get(fine, above + 1 - rotated);
      set(coarse, k, own * get(fine, f) + axial * sides + diagonal * (west + east));
      f += 2;
    } while (++k < stop);
  }
}

/** Adds the bilinear interpolant of a centred lattice to the inner fine rows. */
export function addBilinear(
  begin: i32,
  end: i32,
  nx: i32,
  fineStride: i32,
  coarseStride: i32,
  coarse: usize,
  fine: usize,
): void {
  for (let j = begin + 1; j <= end; j++) {
    const below = (j >> 1) * coarseStride;
    const above = ((j + 1) >> 1) * coarseStride;
    let west: f64 = 0;
    let i = 1;
    do {
      const east = 0.5 * (get(coarse, below + i) + get(coarse, above + i));
      addTo(fine, j * fineStride + 2 * i - 1, 0.5 * (west + east));
      addTo(fine, j * fineStride + 2 * i, east);
      west = east;
    } while (++i <= nx);
  }
}

/**
 * Writes a rotated lattice to every node of its grid, in rows of nx + 1. A node that the lattice lacks gets
 * the mean of its two neighbours whose indices are both odd: Ali and Lim's (12) to (14).
 */
export function completeCoarse(
  begin: i32,
  end: i32,
  nx: i32,
  ny: i32,
  stride: i32,
  coarse: usize,
  whole: usize,
): void {
  for (let j = begin; j < end; j++) {
    const row = j * (nx + 1);
    const odd = j & 1;
    const reach = odd ? 1 : stride;
    if (j == 0 || j == ny) {
      for (let i = 0; i <= nx; i++) set(whole, row + i, 0);
      continue;
    }
    let k = j * stride;
    let i = odd;
    do {
      set(whole, row + i, get(coarse, k));
      set(whole, row + i + 1, 0.5 * (get(coarse, k + reach) + get(coarse, k + (odd - 1) * stride)));
      k++;
    } while ((i += 2) < nx);
    set(whole, row, 0);
    set(whole, row + nx, 0);
  }
}

/** Adds `completeCoarse`'s table to the inner fine rows; an odd node gets the mean of four, by their (15). */
export function addHalfSweep(begin: i32, end: i32, nx: i32, stride: i32, whole: usize, fine: usize): void {
  for (let j = begin + 1; j <= end; j++) {
    const below = (j >> 1) * (nx + 1);
    const above = ((j + 1) >> 1) * (nx + 1);
    const odd = j & 1;
    const row = j * stride;
    let i = 0;
    do {
      const west = plus(pair(whole, below + i), pair(whole, above + i));
      const east = plus(pair(whole, below + i + odd), pair(whole, above + i + odd));
      setPair(fine, row + i, plus(pair(fine, row + i), times(both(0.25), plus(west, east))));
    } while ((i += 2) < nx);
    // An odd row's last pair may have reached into its padding.
    if (odd) set(fine, row + nx, 0);
  }
}
