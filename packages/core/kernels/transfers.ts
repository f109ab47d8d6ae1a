// Transfers between nested tensor-product grids. The range counts rows of the target, over all fields.
// The tables give, for each target row and each place in a target row, where its sources lie and what
// they weigh, so the kernels suit any storage order. Rows have an even length.
import { at, both, gather, get, getInteger, pair, plus, products, setPair, times } from './simd';

function sourceRow(source: usize, stride: i32, rows: usize, entry: i32): usize {
  return at(source, getInteger(rows, entry) * stride);
}

/** The sources number `term` of places k and k + 1. */
function sources(row: usize, places: usize, stride: i32, term: i32, k: i32): v128 {
  const table = places + 4 * ((term * stride) as usize);
  return gather(row, getInteger(table, k), getInteger(table + 4, k));
}

/** coarse = fine at the same node */
export function inject(
  begin: i32,
  end: i32,
  fine: usize,
  fineStride: i32,
  coarse: usize,
  stride: i32,
  rows: usize,
  places: usize,
  placeWeights: usize,
): void {
  for (let j = begin; j < end; j++) {
    const row = sourceRow(fine, fineStride, rows, j);
    let k = 0;
    do {
      setPair(at(coarse, j * stride), k, times(pair(placeWeights, k), sources(row, places, stride, 0, k)));
    } while ((k += 2) < stride);
  }
}

/** coarse = the weighted sum of 3 × 3 fine values. Overwrites the fine rows that are also coarse ones. */
export function restrict(
  begin: i32,
  end: i32,
  fine: usize,
  fineStride: i32,
  coarse: usize,
  stride: i32,
  rows: usize,
  rowWeights: usize,
  places: usize,
  placeWeights: usize,
): void {
  for (let j = begin; j < end; j++) {
    const below = sourceRow(fine, fineStride, rows, 3 * j);
    const row = sourceRow(fine, fineStride, rows, 3 * j + 1);
    const above = sourceRow(fine, fineStride, rows, 3 * j + 2);
    const belowWeight = both(get(rowWeights, 3 * j));
    const rowWeight = both(get(rowWeights, 3 * j + 1));
    const aboveWeight = both(get(rowWeights, 3 * j + 2));
    let k = 0;
    do {
      const neighbours = products(belowWeight, pair(below, k), aboveWeight, pair(above, k));
      setPair(row, k, plus(times(rowWeight, pair(row, k)), neighbours));
    } while ((k += 2) < fineStride);
    k = 0;
    do {
      const left = times(pair(placeWeights, k), sources(row, places, stride, 0, k));
      const centre = times(pair(at(placeWeights, stride), k), sources(row, places, stride, 1, k));
      const right = times(pair(at(placeWeights, 2 * stride), k), sources(row, places, stride, 2, k));
      setPair(at(coarse, j * stride), k, plus(centre, plus(left, right)));
    } while ((k += 2) < stride);
  }
}

/** fine += the weighted sum of 2 × 2 coarse values */
export function addProlonged(
  begin: i32,
  end: i32,
  coarse: usize,
  coarseStride: i32,
  fine: usize,
  stride: i32,
  rows: usize,
  rowWeights: usize,
  places: usize,
  placeWeights: usize,
): void {
  for (let j = begin; j < end; j++) {
    const below = sourceRow(coarse, coarseStride, rows, 2 * j);
    const above = sourceRow(coarse, coarseStride, rows, 2 * j + 1);
    const belowWeight = both(get(rowWeights, 2 * j));
    const aboveWeight = both(get(rowWeights, 2 * j + 1));
    let k = 0;
    do {
      const left = products(
        belowWeight,
        sources(below, places, stride, 0, k),
        aboveWeight,
        sources(above, places, stride, 0, k),
      );
      const right = products(
        belowWeight,
        sources(below, places, stride, 1, k),
        aboveWeight,
        sources(above, places, stride, 1, k),
      );
      const change = products(pair(placeWeights, k), left, pair(at(placeWeights, stride), k), right);
      setPair(at(fine, j * stride), k, plus(pair(at(fine, j * stride), k), change));
    } while ((k += 2) < stride);
  }
}
