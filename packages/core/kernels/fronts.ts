// Partial Gaussian elimination of one dense front, a row at a time. Rows have an even `stride` above `size`.
import {
  at,
  both,
  gather,
  get,
  getInteger,
  minus,
  over,
  pair,
  plus,
  products,
  scatter,
  set,
  setPair,
  times,
} from './simd';

/** A pivot must be this fraction of the largest value in its row. */
const THRESHOLD: f64 = 0.01;
/** In a matrix scaled to values of 1, a smaller pivot is rounding. */
const NEGLIGIBLE: f64 = 1e-13;

function swapIntegers(array: usize, first: i32, second: i32): void {
  const kept = getInteger(array, first);
  store<i32>(array + ((first as usize) << 2), getInteger(array, second));
  store<i32>(array + ((second as usize) << 2), kept);
}

function swap(array: usize, first: i32, second: i32): void {
  const kept = get(array, first);
  set(array, first, get(array, second));
  set(array, second, kept);
}

/** values − multipliers × row[k] */
function less(values: v128, multipliers: v128, row: usize, k: i32): v128 {
  return minus(values, times(multipliers, both(get(row, k))));
}

/** Subtracts the rows from `p` to before `done` from `row`, four at a time, and leaves the multipliers in their columns. */
function reduce(row: usize, front: usize, stride: i32, size: i32, p: i32, done: i32): void {
  for (; p + 4 <= done; p += 4) {
    const u0 = at(front, p * stride);
    const u1 = at(u0, stride);
    const u2 = at(u1, stride);
    const u3 = at(u2, stride);
    const l0 = get(row, p) / get(u0, p);
    const l1 = (get(row, p + 1) - l0 * get(u0, p + 1)) / get(u1, p + 1);
    const l2 = (get(row, p + 2) - l0 * get(u0, p + 2) - l1 * get(u1, p + 2)) / get(u2, p + 2);
    const l3 =
      (get(row, p + 3) - l0 * get(u0, p + 3) - l1 * get(u1, p + 3) - l2 * get(u2, p + 3)) / get(u3, p + 3);
    set(row, p, l0);
    set(row, p + 1, l1);
    set(row, p + 2, l2);
    set(row, p + 3, l3);
    if (l0 == 0 && l1 == 0 && l2 == 0 && l3 == 0) continue;
    let k = p + 4;
    do {
      const first = products(both(l0), pair(u0, k), both(l1), pair(u1, k));
      const second = products(both(l2), pair(u2, k), both(l3), pair(u3, k));
      setPair(row, k, minus(pair(row, k), plus(first, second)));
    } while ((k += 2) < size);
  }
  for (; p < done; p++) {
    const upper = at(front, p * stride);
    const multiplier = get(row, p) / get(upper, p);
    set(row, p, multiplier);
    for (let k = p + 1; k < size; k += 2)
      setPair(row, k, minus(pair(row, k), times(both(multiplier), pair(upper, k))));
  }
}

/** The same from the first row on, for a row and the next, which have the loads of the pivots' rows in common. */
function reduceTwo(row: usize, front: usize, stride: i32, size: i32, done: i32): void {
  const next = at(row, stride);
  let p = 0;
  for (; p + 4 <= done; p += 4) {
    const u0 = at(front, p * stride);
    const u1 = at(u0, stride);
    const u2 = at(u1, stride);
    const u3 = at(u2, stride);
    const l0 = over(gather(row, p, stride + p), both(get(u0, p)));
    const l1 = over(less(gather(row, p + 1, stride + p + 1), l0, u0, p + 1), both(get(u1, p + 1)));
    const r2 = less(less(gather(row, p + 2, stride + p + 2), l0, u0, p + 2), l1, u1, p + 2);
    const l2 = over(r2, both(get(u2, p + 2)));
    const r3 = less(
      less(less(gather(row, p + 3, stride + p + 3), l0, u0, p + 3), l1, u1, p + 3),
      l2,
      u2,
      p + 3,
    );
    const l3 = over(r3, both(get(u3, p + 3)));
    scatter(row, p, stride + p, l0);
    scatter(row, p + 1, stride + p + 1, l1);
    scatter(row, p + 2, stride + p + 2, l2);
    scatter(row, p + 3, stride + p + 3, l3);
    if (!v128.any_true(v128.or(v128.or(l0, l1), v128.or(l2, l3)))) continue;
    const a0 = both(get(row, p));
    const a1 = both(get(row, p + 1));
    const a2 = both(get(row, p + 2));
    const a3 = both(get(row, p + 3));
    const b0 = both(get(next, p));
    const b1 = both(get(next, p + 1));
    const b2 = both(get(next, p + 2));
    const b3 = both(get(next, p + 3));
    let k = p + 4;
    do {
      const first = products(a0, pair(u0, k), a1, pair(u1, k));
      const second = products(b0, pair(u0, k), b1, pair(u1, k));
      const third = products(a2, pair(u2, k), a3, pair(u3, k));
      const fourth = products(b2, pair(u2, k), b3, pair(u3, k));
      setPair(row, k, minus(pair(row, k), plus(first, third)));
      setPair(next, k, minus(pair(next, k), plus(second, fourth)));
    } while ((k += 2) < size);
  }
  reduce(row, front, stride, size, p, done);
  reduce(next, front, stride, size, p, done);
}

/**
 * Takes as many pivots as are safe among the rows and columns of the range, and puts them first, in `rows`
 * and `columns` too. While fewer than `mayDelay` rows have been passed over, a poor pivot is passed over.
 * Leaves L, U and the Schur complement in `front`, and the number of pivots in `count`.
 */
export function eliminateFront(
  begin: i32,
  end: i32,
  size: i32,
  stride: i32,
  mayDelay: i32,
  front: usize,
  rows: usize,
  columns: usize,
  trial: usize,
  count: usize,
): void {
  let done = begin;
  for (let last = end; done < last;) {
    const row = at(front, done * stride);
    memory.copy(trial, row, stride << 3);
    reduce(trial, front, stride, size, 0, done);
    let best = done;
    for (let k = done + 1; k < end; k++) if (abs(get(trial, k)) > abs(get(trial, best))) best = k;
    let largest: f64 = 0;
    for (let k = end; k < size; k++) if (abs(get(trial, k)) > largest) largest = abs(get(trial, k));
    const pivot = abs(get(trial, best));
    if (pivot < NEGLIGIBLE || (pivot < THRESHOLD * largest && end - last < mayDelay)) {
      last--;
      for (let k = 0; k < size; k++) swap(front, done * stride + k, last * stride + k);
      swapIntegers(rows, done, last);
      continue;
    }
    memory.copy(row, trial, stride << 3);
    if (best != done) {
      for (let i = 0; i < size; i++) swap(front, i * stride + done, i * stride + best);
      swapIntegers(columns, done, best);
    }
    done++;
  }
  let i = done;
  for (; i + 1 < size; i += 2) reduceTwo(at(front, i * stride), front, stride, size, done);
  if (i < size) reduce(at(front, i * stride), front, stride, size, 0, done);
  store<i32>(count, done);
}
