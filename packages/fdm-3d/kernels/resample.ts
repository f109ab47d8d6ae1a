// Every transfer between grids: a tensor product of one short stencil for each axis.
import { at, both, gather, get, getInteger, pair, plus, setPair, times } from '@vcycle/core/kernels/simd';
import { fieldOffset, firstOwned, ownedCount, rowBytes, rowOffset } from './box';

/** line = weight × row, or with `add`, line += weight × row. */
function mixRow(line: usize, row: usize, bytes: usize, weight: f64, add: boolean): void {
  const factor = both(weight);
  let place: usize = 0;
  if (add) {
    do v128.store(line + place, plus(v128.load(line + place), times(factor, v128.load(row + place))));
    while ((place += 16) < bytes);
  } else {
    do v128.store(line + place, times(factor, v128.load(row + place)));
    while ((place += 16) < bytes);
  }
}

function tap(line: usize, sources: usize, weights: usize, index: i32): v128 {
  return times(
    pair(weights, index),
    gather(line, getInteger(sources, index), getInteger(sources, index + 1)),
  );
}

/**
 * Resamples one field; the range counts the planes that the target owns. `sources` and `weights` hold `taps`
 * tables, an even number, each with an entry for every place in a row of the target, then every row that it owns, then
 * every such plane. `lines` has room for a row of the source for each plane.
 */
export function resample(
  begin: i32,
  end: i32,
  sourceBox: usize,
  targetBox: usize,
  field: i32,
  source: usize,
  target: usize,
  add: i32,
  taps: i32,
  sources: usize,
  weights: usize,
  lines: usize,
): void {
  const from = source + fieldOffset(sourceBox, field);
  const columns = (rowBytes(targetBox) >> 3) as i32;
  const rows = ownedCount(targetBox, 1);
  const table = columns + rows + ownedCount(targetBox, 2);
  const bytes = rowBytes(sourceBox);
  const line = lines + bytes * (begin as usize);
  for (let k = begin; k < end; k++) {
    for (let j = 0; j < rows; j++) {
      const row =
        target +
        fieldOffset(targetBox, field) +
        rowOffset(targetBox, firstOwned(targetBox, 1) + j, firstOwned(targetBox, 2) + k);
      let mixed = false;
      for (let z = columns + rows + k; z < taps * table; z += table) {
        for (let y = columns + j; y < taps * table; y += table) {
          const weight = get(weights, y) * get(weights, z);
          if (weight == 0) continue;
          const offset = rowOffset(sourceBox, getInteger(sources, y), getInteger(sources, z));
          inline.always(mixRow(line, from + offset, bytes, weight, mixed));
          mixed = true;
        }
      }
      if (!add) for (let i = 0; i < columns; i += 2) v128.store(at(row, i), both(0));
      for (let first = 0; mixed && first < taps * table; first += 2 * table) {
        let i = 0;
        do {
          const sum = plus(
            inline.always(tap(line, sources, weights, first + i)),
            inline.always(tap(line, sources, weights, first + table + i)),
          );
          setPair(row, i, plus(pair(row, i), sum));
        } while ((i += 2) < columns);
      }
    }
  }
}
