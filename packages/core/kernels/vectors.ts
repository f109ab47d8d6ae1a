// Vector algebra. The range counts blocks of `block` elements, and sums are stored per block, so that
// a result is the same to the last bit on any number of threads.
import {
  addTo,
  both,
  get,
  getSingle,
  highPair,
  lowPair,
  narrow,
  pair,
  plus,
  products,
  quad,
  set,
  setPair,
  setQuad,
  setSingle,
  times,
  total,
} from './simd';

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

/** out = a x, in single precision */
export function roundToSingles(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  out: usize,
  a: f64,
  x: usize,
): void {
  const stop = min(end * block, length);
  let k = begin * block;
  for (; k + 4 <= stop; k += 4)
    setQuad(out, k, narrow(times(both(a), pair(x, k)), times(both(a), pair(x, k + 2))));
  for (; k < stop; k++) setSingle(out, k, (a * get(x, k)) as f32);
}

/** out = x, which is in single precision */
export function widen(begin: i32, end: i32, block: i32, length: i32, out: usize, x: usize): void {
  const stop = min(end * block, length);
  let k = begin * block;
  for (; k + 4 <= stop; k += 4) {
    const values = quad(x, k);
    setPair(out, k, lowPair(values));
    setPair(out, k + 2, highPair(values));
  }
  for (; k < stop; k++) set(out, k, getSingle(x, k));
}

/** out += a x, where x is in single precision */
export function addSingles(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  out: usize,
  a: f64,
  x: usize,
): void {
  const stop = min(end * block, length);
  let k = begin * block;
  for (; k + 4 <= stop; k += 4) {
    const values = quad(x, k);
    setPair(out, k, plus(pair(out, k), times(both(a), lowPair(values))));
    setPair(out, k + 2, plus(pair(out, k + 2), times(both(a), highPair(values))));
  }
  for (; k < stop; k++) addTo(out, k, a * getSingle(x, k));
}

/** sums[n] = x · y over block n, where y is in single precision */
export function dotSingles(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  x: usize,
  y: usize,
  sums: usize,
): void {
  for (let n = begin; n < end; n++) {
    const stop = min((n + 1) * block, length);
    let low = both(0);
    let high = both(0);
    let k = n * block;
    for (; k + 4 <= stop; k += 4) {
      const values = quad(y, k);
      low = plus(low, times(pair(x, k), lowPair(values)));
      high = plus(high, times(pair(x, k + 2), highPair(values)));
    }
    let sum = total(plus(low, high));
    for (; k < stop; k++) sum += get(x, k) * getSingle(y, k);
    set(sums, n, sum);
  }
}
