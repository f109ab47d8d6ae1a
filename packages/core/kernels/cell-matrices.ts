// Dense cell matrices of singles, by columns, as input to the direct solver. A slot whose unknown is −1 is left out.
import { addTo, at, get, getInteger, getSingle, set, setInteger, wordAt } from './simd';

function columnOf(values: usize, slots: i32, cell: i32, slot: i32): usize {
  return values + ((((cell * slots + slot) as usize) * (slots as usize)) << 2);
}

/** Lists the slots that have an unknown, and returns their number. */
function listSlots(unknowns: usize, slots: i32, list: usize): i32 {
  let count = 0;
  for (let slot = 0; slot < slots; slot++) {
    setInteger(list, count, slot);
    count += i32(getInteger(unknowns, slot) >= 0);
  }
  return count;
}

function invert(values: usize, size: i32): void {
  for (let k = 0; k < size; k++) set(values, k, get(values, k) > 0 ? 1 / get(values, k) : 1);
}

/** Overwrites the scales with 1 over the largest value of any cell in each row, and then in each column of the scaled rows. */
export function equilibrateCells(
  begin: i32,
  end: i32,
  slots: i32,
  unknowns: usize,
  values: usize,
  size: i32,
  rowScales: usize,
  columnScales: usize,
  list: usize,
): void {
  memory.fill(rowScales, 0, size << 3);
  memory.fill(columnScales, 0, size << 3);
  for (let pass = 0; pass < 2; pass++) {
    for (let cell = begin; cell < end; cell++) {
      const own = wordAt(unknowns, cell * slots);
      const count = listSlots(own, slots, list);
      for (let j = 0; j < count; j++) {
        const line = getInteger(list, j);
        // The first pass runs along a row, and the second down a column.
        const first = pass
          ? columnOf(values, slots, cell, line)
          : wordAt(columnOf(values, slots, cell, 0), line);
        const scale = at(pass ? columnScales : rowScales, getInteger(own, line));
        let largest = get(scale, 0);
        for (let i = 0; i < count; i++) {
          const slot = getInteger(list, i);
          const value = pass
            ? getSingle(first, slot) * get(rowScales, getInteger(own, slot))
            : (getSingle(first, slot * slots) as f64);
          if (abs(value) > largest) largest = abs(value);
        }
        set(scale, 0, largest);
      }
    }
    invert(pass ? columnScales : rowScales, size);
  }
}

/** Adds one cell's scaled matrix to a front, which is stored by rows. `scratch` has two doubles for each slot. */
export function addCell(
  begin: i32,
  end: i32,
  cell: i32,
  slots: i32,
  unknowns: usize,
  values: usize,
  rowScales: usize,
  columnScales: usize,
  rowPlaces: usize,
  columnPlaces: usize,
  stride: i32,
  front: usize,
  scratch: usize,
): void {
  const own = wordAt(unknowns, cell * slots);
  const list = at(scratch, slots);
  const starts = wordAt(list, slots);
  const count = listSlots(own, slots, list);
  for (let i = 0; i < count; i++) {
    const unknown = getInteger(own, getInteger(list, i));
    set(scratch, i, get(rowScales, unknown));
    setInteger(starts, i, stride * getInteger(rowPlaces, unknown));
  }
  for (let j = 0; j < count; j++) {
    const unknown = getInteger(own, getInteger(list, j));
    const from = columnOf(values, slots, cell, getInteger(list, j));
    const to = at(front, getInteger(columnPlaces, unknown));
    const scale = get(columnScales, unknown);
    let i = 0;
    do addTo(to, getInteger(starts, i), getSingle(from, getInteger(list, i)) * get(scratch, i) * scale);
    while (++i < count);
  }
}
