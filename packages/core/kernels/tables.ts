// Passes over a table of `columns` values a row, in natural order. The range counts rows of the result.
// Stencil n has `width` weights, which apply from row or column starts[n] on.
import { at, both, get, getInteger, pair, plus, set, setPair, times } from './simd';

/** out[j][n] = stencil n along row j, for `count` stencils */
export function alongRows(
  begin: i32,
  end: i32,
  table: usize,
  columns: i32,
  out: usize,
  count: i32,
  width: i32,
  starts: usize,
  weights: usize,
): void {
  for (let j = begin; j < end; j++) {
    for (let n = 0; n < count; n++) {
      const first = at(table, j * columns + getInteger(starts, n));
      let sum = 0.0;
      let k = 0;
      do sum += get(weights, n * width + k) * get(first, k);
      while (++k < width);
      set(out, j * count + n, sum);
    }
  }
}

/** out[n][i] += stencil n along column i. The table begins at the first stencil's start. */
export function alongColumns(
  begin: i32,
  end: i32,
  table: usize,
  columns: i32,
  out: usize,
  width: i32,
  starts: usize,
  weights: usize,
): void {
  for (let n = begin; n < end; n++) {
    const target = at(out, n * columns);
    for (let term = 0; term < width; term++) {
      const row = at(table, (getInteger(starts, n) - getInteger(starts, 0) + term) * columns);
      const weight = get(weights, n * width + term);
      let i = 0;
      for (; i + 1 < columns; i += 2)
        setPair(target, i, plus(pair(target, i), times(both(weight), pair(row, i))));
      if (i < columns) set(target, i, get(target, i) + weight * get(row, i));
    }
  }
}

/** Four numbers for each row: its least and greatest value, Σ w v and Σ w v². */
export function summariseRows(
  begin: i32,
  end: i32,
  table: usize,
  columns: i32,
  weights: usize,
  out: usize,
): void {
  for (let j = begin; j < end; j++) {
    const row = at(table, j * columns);
    let least = get(row, 0);
    let most = least;
    let sum = 0.0;
    let squares = 0.0;
    for (let i = 0; i < columns; i++) {
      const value = get(row, i);
      if (value < least) least = value;
      if (value > most) most = value;
      sum += get(weights, i) * value;
      squares += get(weights, i) * value * value;
    }
    set(out, 4 * j, least);
    set(out, 4 * j + 1, most);
    set(out, 4 * j + 2, sum);
    set(out, 4 * j + 3, squares);
  }
}
