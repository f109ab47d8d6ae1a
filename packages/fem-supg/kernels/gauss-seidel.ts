// SIMPLE's scalar equations. Each matrix is one diagonal entry of a block matrix's blocks, and has its pattern.
import { addTo, get, getInteger, getSingle, set } from '@vcycle/core/kernels/simd';

/** values[k] = blocks[stride × k] */
export function extractField(begin: i32, end: i32, blocks: usize, stride: i32, values: usize): void {
  for (let entry = begin; entry < end; entry++) set(values, entry, getSingle(blocks, stride * entry) as f64);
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
      addTo(values, entry, -added);
      addTo(values, mirror, -added);
      addTo(values, diagonal, added);
      addTo(values, getInteger(diagonals, column), added);
    }
  }
}

/**
 * One symmetric Gauss-Seidel sweep, over lines of rows that start at `lineStarts`. Each line is solved by the factors of
 * its tridiagonal matrix: for each row the multiplier, the inverse pivot and the entry right of that. `x` and `rhs` are
 * one field of a state, whose values lie `stride` apart.
 */
export function relax(
  begin: i32,
  end: i32,
  lineStarts: usize,
  rowStarts: usize,
  columns: usize,
  values: usize,
  factors: usize,
  work: usize,
  stride: i32,
  x: usize,
  rhs: usize,
): void {
  for (let step = begin; step < 2 * end - begin; step++) {
    const line = step < end ? step : 2 * end - 1 - step;
    const first = getInteger(lineStarts, line);
    const last = getInteger(lineStarts, line + 1) - 1;
    let defect = 0.0;
    for (let row = first; row <= last; row++) {
      defect = get(rhs, stride * row) - get(factors, 3 * row) * defect;
      for (
        let entry = getInteger(rowStarts, row), stop = getInteger(rowStarts, row + 1);
        entry < stop;
        entry++
      )
        defect -= get(values, entry) * get(x, stride * getInteger(columns, entry));
      set(work, row, defect);
    }
    let change = 0.0;
    for (let row = last; row >= first; row--) {
      change = get(factors, 3 * row + 1) * (get(work, row) - get(factors, 3 * row + 2) * change);
      addTo(x, stride * row, change);
    }
  }
}
