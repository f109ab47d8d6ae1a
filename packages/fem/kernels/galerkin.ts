// Galerkin's product Pᵀ A P of a sparse matrix A, one row at a time (Gustavson 1978). P and Pᵀ are each given by their row
// starts, columns and weights. The range is of `parts` equal parts of the rows, and each part has its own working arrays.
import {
  get,
  getInteger,
  getSingle,
  quad,
  set,
  setInteger,
  setQuad,
  wordAt,
} from '@vcycle/core/kernels/simd';

/**
 * The product's graph. A link is the strongest of those that it is made from, times the squares of the weights. Unless
 * it `fills` the rows, it puts the length of each at the next one's start. `places` has two words a row, all −1 at first.
 * It runs on one thread.
 */
export function galerkinGraph(
  begin: i32,
  end: i32,
  upStarts: usize,
  upColumns: usize,
  upWeights: usize,
  downStarts: usize,
  downColumns: usize,
  downWeights: usize,
  givenStarts: usize,
  givenColumns: usize,
  givenLinks: usize,
  places: usize,
  fills: i32,
  rowStarts: usize,
  columns: usize,
  links: usize,
): void {
  const seen = wordAt(places, end);
  for (let row = begin, filled = 0; row < end; row++) {
    const first = filled;
    setInteger(places, row, filled++);
    if (fills) setInteger(columns, first, row);
    for (let k = getInteger(downStarts, row), stop = getInteger(downStarts, row + 1); k < stop; k++) {
      const source = getInteger(downColumns, k);
      for (let at = getInteger(givenStarts, source); at < getInteger(givenStarts, source + 1); at++) {
        const middle = getInteger(givenColumns, at);
        const from = getInteger(upStarts, middle);
        const until = getInteger(upStarts, middle + 1);
        // The parents of a hanging node are many, and are met again and again.
        if (until - from > 1 && getInteger(seen, middle) == row) continue;
        setInteger(seen, middle, row);
        for (let n = from; n < until; n++) {
          const column = getInteger(upColumns, n);
          if (getInteger(places, column) < first) setInteger(places, column, filled++);
          if (!fills || column == row) continue;
          const place = getInteger(places, column);
          const weight = f64(getSingle(downWeights, k) * getSingle(upWeights, n));
          setInteger(columns, place, column);
          set(links, place, min(get(links, place), weight * weight * get(givenLinks, at)));
        }
      }
    }
    if (!fills) setInteger(rowStarts, row + 1, filled);
  }
}

/** target += weight × source, for blocks of `size` singles. */
function addBlock(target: usize, weight: f32, source: usize, size: i32): void {
  const factor = f32x4.splat(weight);
  let k = 0;
  do setQuad(target, k, f32x4.add(quad(target, k), f32x4.mul(factor, quad(source, k))));
  while ((k += 4) < size);
}

function clearBlock(block: usize, size: i32): void {
  for (let k = 0; k < size; k += 4) setQuad(block, k, f32x4.splat(0));
}

/** The address of the block of one of a row's entries, by the layout of src/multigrid/block-matrix.ts. */
function blockAt(layout: usize, values: usize, size: i32, row: i32, entry: i32): usize {
  const side = 4 * row + i32(entry >= getInteger(layout, 4 * row + 1));
  return wordAt(values, size * (getInteger(layout, side + 2) + entry - getInteger(layout, side)));
}

/**
 * Overwrites the product's blocks of `fields` columns of `width`, with zeros for the unknowns that are not `free`. Each
 * part has `room` words of `workspace`: two for each row, which start as 0, and a word and a block for each entry of
 * the longest row of Pᵀ A.
 */
export function galerkinBlocks(
  begin: i32,
  end: i32,
  parts: i32,
  count: i32,
  fields: i32,
  width: i32,
  transfers: usize,
  givenStarts: usize,
  givenColumns: usize,
  givenValues: usize,
  layout: usize,
  columns: usize,
  values: usize,
  free: usize,
  room: i32,
  workspace: usize,
): void {
  const upStarts = usize(getInteger(transfers, 0));
  const upColumns = usize(getInteger(transfers, 1));
  const upWeights = usize(getInteger(transfers, 2));
  const downStarts = usize(getInteger(transfers, 3));
  const downColumns = usize(getInteger(transfers, 4));
  const downWeights = usize(getInteger(transfers, 5));
  const size = fields * width;
  const slots = wordAt(workspace, begin * room);
  const targets = wordAt(slots, count);
  const list = wordAt(targets, count);
  const sums = wordAt(list, (room - 2 * count) / (1 + size));
  const length = (count + parts - 1) / parts;
  for (let row = begin * length, last = min(count, end * length); row < last; row++) {
    let listed = 0;
    for (let k = getInteger(downStarts, row), stop = getInteger(downStarts, row + 1); k < stop; k++) {
      const source = getInteger(downColumns, k);
      for (let at = getInteger(givenStarts, source); at < getInteger(givenStarts, source + 1); at++) {
        const middle = getInteger(givenColumns, at);
        if (getInteger(slots, middle) == 0) {
          setInteger(list, listed, middle);
          clearBlock(wordAt(sums, size * listed), size);
          setInteger(slots, middle, ++listed);
        }
        const sum = wordAt(sums, size * (getInteger(slots, middle) - 1));
        addBlock(sum, getSingle(downWeights, k), wordAt(givenValues, size * at), size);
      }
    }
    const first = getInteger(layout, 4 * row);
    const next = getInteger(layout, 4 * row + 4);
    for (let entry = first; entry < next; entry++) {
      const block = blockAt(layout, values, size, row, entry);
      clearBlock(block, size);
      setInteger(targets, getInteger(columns, entry), i32(block));
    }
    for (let slot = 0; slot < listed; slot++) {
      const middle = getInteger(list, slot);
      setInteger(slots, middle, 0);
      for (let n = getInteger(upStarts, middle), stop = getInteger(upStarts, middle + 1); n < stop; n++) {
        const target = usize(getInteger(targets, getInteger(upColumns, n)));
        addBlock(target, getSingle(upWeights, n), wordAt(sums, size * slot), size);
      }
    }
    for (let entry = first; entry < next; entry++) {
      const block = blockAt(layout, values, size, row, entry);
      for (let field = 0; field < fields; field++) {
        const mask = f32x4.splat(getSingle(free, width * getInteger(columns, entry) + field));
        for (let k = 0, at = width * field; k < width; k += 4, at += 4)
          setQuad(block, at, f32x4.mul(quad(block, at), f32x4.mul(mask, quad(free, width * row + k))));
      }
    }
  }
}
