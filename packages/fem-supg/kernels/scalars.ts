// Sparse matrices of single numbers. A vector may be one component of a state, whose values lie `stride` apart.
import { get, getInteger, set } from '@vcycle/core/kernels/simd';

function rowTimes(row: i32, rowStarts: usize, columns: usize, values: usize, stride: i32, x: usize): f64 {
  let sum = 0.0;
  for (let entry = getInteger(rowStarts, row), stop = getInteger(rowStarts, row + 1); entry < stop; entry++)
    sum += get(values, entry) * get(x, stride * getInteger(columns, entry));
  return sum;
}

/** out = rhs − A x */
export function scalarResidual(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  values: usize,
  x: usize,
  rhs: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++)
    set(out, row, get(rhs, row) - inline.always(rowTimes(row, rowStarts, columns, values, 1, x)));
}

/** One symmetric Gauss-Seidel sweep. `inverses` are those of the diagonal, or 0 where x is fixed. */
export function relaxScalars(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  values: usize,
  inverses: usize,
  stride: i32,
  x: usize,
  rhs: usize,
): void {
  for (let step = begin; step < 2 * end - begin; step++) {
    const row = step < end ? step : 2 * end - 1 - step;
    const defect =
      get(rhs, stride * row) - inline.always(rowTimes(row, rowStarts, columns, values, stride, x));
    set(x, stride * row, get(x, stride * row) + get(inverses, row) * defect);
  }
}

/** Adds the least diffusion between each two nodes that leaves no positive entry off the diagonal. */
export function makeMonotone(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  values: usize,
): void {
  for (let row = begin; row < end; row++) {
    const diagonal = getInteger(diagonals, row);
    for (let entry = diagonal + 1; entry < getInteger(rowStarts, row + 1); entry++) {
      const column = getInteger(columns, entry);
      let mirror = getInteger(rowStarts, column);
      while (getInteger(columns, mirror) != row) mirror++;
      const added = max(0, max(get(values, entry), get(values, mirror)));
      const other = getInteger(diagonals, column);
      set(values, entry, get(values, entry) - added);
      set(values, mirror, get(values, mirror) - added);
      set(values, diagonal, get(values, diagonal) + added);
      set(values, other, get(values, other) + added);
    }
  }
}
