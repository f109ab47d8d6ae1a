// Transfers of one plane between two grids, as products of a table for the columns and one for the rows.
// A table has, for each place that is written, the first place that is read and then `taps` weights.
import { addTo, at, get, set } from '@vcycle/core/kernels/simd';
import { HALO } from '../src/discretisation/grid/tables';
import { indexIn, rowStart, widthOf } from './grid';

const RESTRICTION_TAPS = 3;
const INTERPOLATION_TAPS = 2;

function threeTaps(values: usize, k: i32, entry: usize): f64 {
  return (
    get(entry, 1) * get(values, k) + get(entry, 2) * get(values, k + 1) + get(entry, 3) * get(values, k + 2)
  );
}

/** Writes a range of rows of `coarse`, each with `columns` values. */
export function restrict(
  begin: i32,
  end: i32,
  fineShape: usize,
  coarseShape: usize,
  columns: i32,
  columnTable: usize,
  rowTable: usize,
  fine: usize,
  coarse: usize,
): void {
  const width = widthOf(fineShape);
  for (let j = begin; j < end; j++) {
    const row = at(rowTable, j * (RESTRICTION_TAPS + 1));
    const from = rowStart(fineShape, indexIn(row, 0)) + HALO;
    const to = rowStart(coarseShape, j) + HALO;
    for (let i = 0; i < columns; i++) {
      const column = at(columnTable, i * (RESTRICTION_TAPS + 1));
      const k = from + indexIn(column, 0);
      const sum =
        get(row, 1) * threeTaps(fine, k, column) +
        get(row, 2) * threeTaps(fine, k + width, column) +
        get(row, 3) * threeTaps(fine, k + 2 * width, column);
      set(coarse, to + i, sum);
    }
  }
}

function bilinear(values: usize, k: i32, width: i32, column: usize, row: usize): f64 {
  const low = get(column, 1) * get(values, k) + get(column, 2) * get(values, k + 1);
  const high = get(column, 1) * get(values, k + width) + get(column, 2) * get(values, k + width + 1);
  return get(row, 1) * low + get(row, 2) * high;
}

/**
 * Adds the interpolated `coarse` to `fine` where `scale` is not 0. It is divided by the interpolated `weights`, so
 * that places outside the fluid, whose value is 0, count for nothing or pull towards 0 as the boundary needs.
 */
export function prolong(
  begin: i32,
  end: i32,
  fineShape: usize,
  coarseShape: usize,
  columns: i32,
  columnTable: usize,
  rowTable: usize,
  coarse: usize,
  weights: usize,
  scale: usize,
  fine: usize,
): void {
  const width = widthOf(coarseShape);
  for (let j = begin; j < end; j++) {
    const row = at(rowTable, j * (INTERPOLATION_TAPS + 1));
    const from = rowStart(coarseShape, indexIn(row, 0)) + HALO;
    const to = rowStart(fineShape, j) + HALO;
    for (let i = 0; i < columns; i++) {
      const column = at(columnTable, i * (INTERPOLATION_TAPS + 1));
      const k = from + indexIn(column, 0);
      const weight = bilinear(weights, k, width, column, row);
      if (get(scale, to + i) > 0 && weight > 0)
        addTo(fine, to + i, bilinear(coarse, k, width, column, row) / weight);
    }
  }
}
