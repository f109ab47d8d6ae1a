// Vector algebra. The range counts blocks of `block` elements, and sums are stored per block, so that
// a result is the same to the last bit on any number of threads.
import { both, get, pair, plus, products, set, setPair, times, total } from './simd';

/** out = a x + b y */
export function combine(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  out: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
): void {
  const last = min(end * block, length) - 1;
  let k = begin * block;
  if (k < last) {
    do setPair(out, k, products(both(a), pair(x, k), both(b), pair(y, k)));
    while ((k += 2) < last);
  }
  if (k == last) set(out, k, a * get(x, k) + b * get(y, k));
}

/** sums[n] = x · y over block n */
export function dot(begin: i32, end: i32, block: i32, length: i32, x: usize, y: usize, sums: usize): void {
  for (let n = begin; n < end; n++) {
    const stop = min((n + 1) * block, length);
    let low = both(0);
    let high = both(0);
    let k = n * block;
    for (; k + 4 <= stop; k += 4) {
      low = plus(low, times(pair(x, k), pair(y, k)));
      high = plus(high, times(pair(x, k + 2), pair(y, k + 2)));
    }
    let sum = total(plus(low, high));
    for (; k < stop; k++) sum += get(x, k) * get(y, k);
    set(sums, n, sum);
  }
}
