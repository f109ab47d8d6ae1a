// Deals simplices out to the parts of an ordering whose rows they touch, in batches of four. There are 8 parts at most.
import { getInteger, getSingle, setInteger, setSingle } from '@vcycle/core/kernels/simd';

/** For each simplex of `order`, a byte with the bits that `bitOfPoint` has for its `size` points. */
export function findOwners(
  begin: i32,
  end: i32,
  order: usize,
  points: usize,
  size: i32,
  bitOfPoint: usize,
  owners: usize,
): void {
  for (let k = begin; k < end; k++) {
    let bits = 0;
    for (let at = size * getInteger(order, k), stop = at + size; at < stop; at++)
      bits |= getInteger(bitOfPoint, getInteger(points, at));
    store<u8>(owners + k, bits);
  }
}

/** How many batches each part needs. */
export function countSimplices(begin: i32, end: i32, owners: usize, count: i32, batches: usize): void {
  for (let part = begin; part < end; part++) {
    let sum = 0;
    for (let k = 0; k < count; k++) sum += (i32(load<u8>(owners + k)) >> part) & 1;
    setInteger(batches, part, (sum + 3) >> 2);
  }
}

function place(points: usize, size: i32, simplex: i32, batched: usize, slot: i32): void {
  const to = size * (slot & ~3) + (slot & 3);
  for (let k = 0; k < size; k++) setInteger(batched, to + 4 * k, getInteger(points, size * simplex + k));
}

/** Each part's points by batch, corner and lane, and its weights. A simplex of no weight fills up a short last batch. */
export function batchSimplices(
  begin: i32,
  end: i32,
  order: usize,
  owners: usize,
  count: i32,
  points: usize,
  size: i32,
  weights: usize,
  batchStarts: usize,
  batchedPoints: usize,
  batchedWeights: usize,
): void {
  for (let part = begin; part < end; part++) {
    let slot = 4 * getInteger(batchStarts, part);
    for (let k = 0; k < count; k++) {
      if (!((i32(load<u8>(owners + k)) >> part) & 1)) continue;
      place(points, size, getInteger(order, k), batchedPoints, slot);
      setSingle(batchedWeights, slot++, getSingle(weights, getInteger(order, k)));
    }
    for (; slot & 3; slot++) place(points, size, 0, batchedPoints, slot);
  }
}
