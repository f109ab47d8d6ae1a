// The vocabulary of every kernel. Arrays are byte offsets into the arena; `index` counts elements.
// A "pair" is two doubles in one SIMD register. The compiler inlines all of these.
//
// Write a hot loop as do-while, without branches: V8 hoists invariants only out of code that is sure to
// run, which is worth nearly a factor of two.

export function at(array: usize, index: i32): usize {
  return array + ((index as usize) << 3);
}

export function get(array: usize, index: i32): f64 {
  return load<f64>(at(array, index));
}

export function set(array: usize, index: i32, value: f64): void {
  store<f64>(at(array, index), value);
}

export function addTo(array: usize, index: i32, value: f64): void {
  set(array, index, get(array, index) + value);
}

/** `at` for integers and singles. */
export function wordAt(array: usize, index: i32): usize {
  return array + ((index as usize) << 2);
}

export function getInteger(array: usize, index: i32): i32 {
  return load<i32>(wordAt(array, index));
}

export function setInteger(array: usize, index: i32, value: i32): void {
  store<i32>(wordAt(array, index), value);
}

export function getSingle(array: usize, index: i32): f32 {
  return load<f32>(wordAt(array, index));
}

export function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(wordAt(array, index), value);
}

export function pair(array: usize, index: i32): v128 {
  return v128.load(at(array, index));
}

export function setPair(array: usize, index: i32, value: v128): void {
  v128.store(at(array, index), value);
}

/** pair(array, index + 1), sharing the address arithmetic of pair(array, index). */
export function nextPair(array: usize, index: i32): v128 {
  return v128.load(at(array, index), 8);
}

/** Two elements that are not neighbours. */
export function gather(array: usize, first: i32, second: i32): v128 {
  return v128.load64_lane(at(array, second), v128.load64_zero(at(array, first)), 1);
}

export function scatter(array: usize, first: i32, second: i32, value: v128): void {
  v128.store64_lane(at(array, first), value, 0);
  v128.store64_lane(at(array, second), value, 1);
}

/** Four single-precision elements. */
export function quad(array: usize, index: i32): v128 {
  return v128.load(wordAt(array, index));
}

export function setQuad(array: usize, index: i32, value: v128): void {
  v128.store(wordAt(array, index), value);
}

/** Two pairs, rounded to a quad. */
export function narrow(low: v128, high: v128): v128 {
  return i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
}

export function lowPair(value: v128): v128 {
  return f64x2.promote_low_f32x4(value);
}

export function highPair(value: v128): v128 {
  return f64x2.promote_low_f32x4(i64x2.shuffle(value, value, 1, 1));
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

export function total(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

export function magnitude(a: v128): v128 {
  return f64x2.abs(a);
}

/** a b + c d */
export function products(a: v128, b: v128, c: v128, d: v128): v128 {
  return plus(times(a, b), times(c, d));
}
