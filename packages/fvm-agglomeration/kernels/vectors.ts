// Passes over whole states.
import {
  both,
  get,
  getSingle,
  highPair,
  lowPair,
  magnitude,
  minus,
  over,
  pair,
  plus,
  quad,
  set,
  setPair,
  setQuad,
  setSingle,
  times,
} from '@vcycle/core/kernels/simd';
import { scaled } from './blocks';
import { GAMMA, loadGas, machSquared } from './gas';

/** Multiplies each node's `width` values by its factor, or divides them by it. */
export function scaleEach(
  begin: i32,
  end: i32,
  width: i32,
  factors: usize,
  divides: i32,
  from: usize,
  to: usize,
): void {
  for (let node = begin; node < end; node++) {
    const factor = divides ? 1 / get(factors, node) : get(factors, node);
    if (width == 1) set(to, node, factor * get(from, node));
    for (let k = width * node; k + 1 < width * (node + 1); k += 2)
      setPair(to, k, times(both(factor), pair(from, k)));
  }
}

/** out −= factor × M x, with a block of `massBlocks` for each node. */
export function subtractPseudoTimeTerm(
  begin: i32,
  end: i32,
  width: i32,
  massBlocks: usize,
  factor: f64,
  x: usize,
  out: usize,
): void {
  for (let node = begin; node < end; node++) {
    const first = width * node;
    let low = both(0);
    let high = both(0);
    for (let k = first; k < first + width; k++) {
      const column = quad(massBlocks, width * k);
      const value = both(factor * get(x, k));
      low = plus(low, times(value, lowPair(column)));
      high = plus(high, times(value, highPair(column)));
    }
    if (width == 1) set(out, first, get(out, first) - f64x2.extract_lane(low, 0));
    else setPair(out, first, minus(pair(out, first), low));
    if (width == 4) setPair(out, first + 2, minus(pair(out, first + 2), high));
  }
}

/** For each run of `run` values, which is even: the greatest |step| / (|state| + floor). */
export function largestRelativeChange(
  begin: i32,
  end: i32,
  run: i32,
  length: i32,
  floor: f64,
  state: usize,
  step: usize,
  out: usize,
): void {
  for (let block = begin; block < end; block++) {
    const stop = min(length, run * (block + 1));
    let most = both(0);
    for (let k = run * block; k < stop; k += 2)
      most = f64x2.max(most, over(magnitude(pair(step, k)), plus(magnitude(pair(state, k)), both(floor))));
    set(out, block, max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
  }
}

/** The most by which one step may lower or raise pressure and temperature, as a fraction of them. */
const MOST_CHANGE: f64 = 0.25;
/** In free-stream speeds. */
const MOST_ACCELERATION: f64 = 0.6;
/** The eddy variable may change by these multiples of itself plus `EDDY_FLOOR`. */
const EDDY_FALL: f64 = 0.9;
const EDDY_RISE: f64 = 3;
const EDDY_FLOOR: f64 = 0.002;

/**
 * Adds `length` × step to the state. Each node's part is shortened where it would change the node by too much, so
 * pressure, temperature and density stay positive. `eddyOffset` is 0 in laminar flow.
 */
export function updateFlow(
  begin: i32,
  end: i32,
  gas: usize,
  eddyOffset: i32,
  state: usize,
  step: usize,
  length: f64,
): void {
  loadGas(gas);
  for (let node = begin; node < end; node++) {
    const k = 4 * node;
    const pressure = get(state, k) + 1 / (GAMMA * machSquared);
    const thermal = max(abs(get(step, k)) / pressure, abs(get(step, k + 3)) / get(state, k + 3));
    const speed = max(abs(get(step, k + 1)), abs(get(step, k + 2)));
    const taken = both(length / max(1, abs(length) * max(thermal / MOST_CHANGE, speed / MOST_ACCELERATION)));
    setPair(state, k, plus(pair(state, k), times(taken, pair(step, k))));
    setPair(state, k + 2, plus(pair(state, k + 2), times(taken, pair(step, k + 2))));
    if (eddyOffset == 0) continue;
    const eddy = get(state, eddyOffset + node);
    const size = abs(eddy) + EDDY_FLOOR;
    const change = max(-EDDY_FALL * size, min(EDDY_RISE * size, length * get(step, eddyOffset + node)));
    set(state, eddyOffset + node, eddy + change);
  }
}

/** to += factor × from, in single precision, for `values` of each item: 1, or a multiple of 4. */
export function addScaled(begin: i32, end: i32, values: i32, factor: f64, from: usize, to: usize): void {
  let k = values * begin;
  for (; k + 4 <= values * end; k += 4) setQuad(to, k, f32x4.add(quad(to, k), scaled(factor, quad(from, k))));
  for (; k < values * end; k++) setSingle(to, k, getSingle(to, k) + (factor as f32) * getSingle(from, k));
}
