// The two passes of Anderson acceleration; see src/solvers/anderson.ts for the names.
// The range counts blocks. A history holds, block after block, that block of each of its `depth` slots,
// so a pass reads it in order.
import {
  at,
  get,
  highPair,
  lowPair,
  minus,
  narrow,
  pair,
  plus,
  quad,
  set,
  setPair,
  setQuad,
  total,
} from './simd';

function column(history: usize, block: i32, depth: i32, n: i32, slot: i32): usize {
  return history + (((n * depth + slot) * block) as usize) * 4;
}

function quadTotal(value: v128): f64 {
  return total(plus(lowPair(value), highPair(value)));
}

/**
 * Stores the weighted step w (after − before), completes ΔF and ΔG in slot `newest`, and stores per block
 * the products of each of the `used` columns of ΔF with the newest column and with the step.
 * Unless `weighted` is 1, one block of weights serves for all.
 */
export function recordStep(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  depth: i32,
  used: i32,
  newest: i32,
  before: usize,
  after: usize,
  weights: usize,
  weighted: i32,
  steps: usize,
  deltaF: usize,
  deltaG: usize,
  sums: usize,
): void {
  for (let n = begin; n < end; n++) {
    const count = min(block, length - n * block);
    const from = at(before, n * block);
    const to = at(after, n * block);
    const weight = column(weights, block, weighted, n, 0);
    const step = column(steps, block, 1, n, 0);
    const newF = column(deltaF, block, depth, n, newest);
    const newG = column(deltaG, block, depth, n, newest);
    let k = 0;
    do {
      const change = narrow(minus(pair(to, k), pair(from, k)), minus(pair(to, k + 2), pair(from, k + 2)));
      const scaled = f32x4.mul(quad(weight, k), change);
      setQuad(step, k, scaled);
      setQuad(newF, k, f32x4.add(quad(newF, k), scaled));
      setQuad(newG, k, f32x4.add(quad(newG, k), change));
    } while ((k += 4) < count);
    for (let slot = 0; slot < used; slot++) {
      const oldF = column(deltaF, block, depth, n, slot);
      let withNewest = f32x4.splat(0);
      let withStep = f32x4.splat(0);
      k = 0;
      do {
        withNewest = f32x4.add(withNewest, f32x4.mul(quad(oldF, k), quad(newF, k)));
        withStep = f32x4.add(withStep, f32x4.mul(quad(oldF, k), quad(step, k)));
      } while ((k += 4) < count);
      set(sums, 2 * (n * depth + slot), quadTotal(withNewest));
      set(sums, 2 * (n * depth + slot) + 1, quadTotal(withStep));
    }
  }
}

/**
 * state −= ΔG γ, and opens slot `next` with the parts of its differences that are known now: minus the
 * weighted step for ΔF, and this correction for ΔG. Overwrites `steps`.
 */
export function extrapolate(
  begin: i32,
  end: i32,
  block: i32,
  length: i32,
  depth: i32,
  used: i32,
  next: i32,
  state: usize,
  steps: usize,
  gamma: usize,
  deltaF: usize,
  deltaG: usize,
): void {
  for (let n = begin; n < end; n++) {
    const count = min(block, length - n * block);
    const values = at(state, n * block);
    const step = column(steps, block, 1, n, 0);
    const correction = step;
    const nextF = column(deltaF, block, depth, n, next);
    const nextG = column(deltaG, block, depth, n, next);
    let k = 0;
    do {
      setQuad(nextF, k, f32x4.neg(quad(step, k)));
      setQuad(correction, k, f32x4.splat(0));
    } while ((k += 4) < count);
    for (let slot = 0; slot < used; slot++) {
      const oldG = column(deltaG, block, depth, n, slot);
      const factor = f32x4.splat(get(gamma, slot) as f32);
      k = 0;
      do setQuad(correction, k, f32x4.sub(quad(correction, k), f32x4.mul(factor, quad(oldG, k))));
      while ((k += 4) < count);
    }
    k = 0;
    do {
      const change = quad(correction, k);
      setQuad(nextG, k, change);
      setPair(values, k, plus(pair(values, k), lowPair(change)));
      setPair(values, k + 2, plus(pair(values, k + 2), highPair(change)));
    } while ((k += 4) < count);
  }
}
