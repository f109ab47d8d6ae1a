// Vanka's multiplicative smoother on the condensed equations. A range counts runs of patches, given as pairs
// of their first and one past their last, which have no cell's unknowns in common.
import { getInteger, getSingle, setInteger, setSingle, wordAt } from '@vcycle/core/kernels/simd';
import { addFour, addProduct, clear, exchange, gather, subtractAt } from './dense';
import { CellRecord, PatchRecord } from './records';

function sizeOf(patches: PatchRecord, patch: i32): i32 {
  return getInteger(patches.unknownStarts, patch + 1) - getInteger(patches.unknownStarts, patch);
}

function unknownsOf(patches: PatchRecord, patch: i32): usize {
  return wordAt(patches.unknowns, getInteger(patches.unknownStarts, patch));
}

/** A run's 12 vectors, which its matrix follows. */
function scratchOf(patches: PatchRecord, run: i32): usize {
  return wordAt(patches.scratch, run * patches.widest * (patches.widest + 12));
}

/** Lists the slots on a cell's sides whose unknowns have a mark, with the marks, and returns their number. */
function markedSlots(cells: CellRecord, cell: i32, marks: usize, slots: usize, found: usize): i32 {
  const unknowns = cells.unknownsOf(cell);
  const stop = cells.slots;
  let count = 0;
  let slot = cells.inner;
  do {
    const mark = getInteger(marks, getInteger(unknowns, slot));
    setInteger(slots, count, slot);
    setInteger(found, count, mark);
    count += i32(mark != 0);
  } while (++slot < stop);
  return count;
}

function invert(cells: CellRecord, patches: PatchRecord, patch: i32, scratch: usize, inverse: usize): void {
  const size = sizeOf(patches, patch);
  const unknowns = unknownsOf(patches, patch);
  const slots = scratch;
  const places = wordAt(slots, patches.widest);
  clear(inverse, size * size);
  for (let k = 0; k < size; k++) {
    if (getInteger(unknowns, k) == cells.padding) setSingle(inverse, k * size + k, 1);
    else setInteger(patches.marks, getInteger(unknowns, k), k + 1);
  }
  for (let n = getInteger(patches.cellStarts, patch); n < getInteger(patches.cellStarts, patch + 1); n++) {
    const cell = getInteger(patches.cells, n);
    const count = markedSlots(cells, cell, patches.marks, slots, places);
    for (let j = 0; j < count; j++) {
      const from = wordAt(cells.matrixOf(cell), getInteger(slots, j) * cells.slots);
      const to = wordAt(inverse, (getInteger(places, j) - 1) * size - 1);
      let i = 0;
      do {
        const place = getInteger(places, i);
        setSingle(to, place, getSingle(to, place) + getSingle(from, getInteger(slots, i)));
      } while (++i < count);
    }
  }
  for (let k = 0; k < size; k++) setInteger(patches.marks, getInteger(unknowns, k), 0);
  exchange(inverse, size, size, scratch);
}

/** Subtracts from the residual what one cell makes of the patch's step, which the marks hold. */
function updateResidual(
  cells: CellRecord,
  patches: PatchRecord,
  cell: i32,
  scratch: usize,
  residual: usize,
): void {
  const slots = scratch;
  const steps = wordAt(slots, 2 * patches.widest);
  const change = wordAt(steps, 2 * patches.widest);
  const marks = patches.marks;
  const stride = cells.slots;
  const inner = cells.inner;
  const outer = stride - inner;
  const count = inline.always(markedSlots(cells, cell, marks, slots, steps));
  v128.store(wordAt(slots, count), i32x4.splat(inner));
  v128.store(wordAt(steps, count), f32x4.splat(0));
  clear(change, outer);
  const sides = wordAt(cells.matrixOf(cell), inner);
  for (let k = 0; k < count; k += 4) {
    const a = wordAt(sides, stride * getInteger(slots, k));
    const b = wordAt(sides, stride * getInteger(slots, k + 1));
    const c = wordAt(sides, stride * getInteger(slots, k + 2));
    const d = wordAt(sides, stride * getInteger(slots, k + 3));
    inline.always(addFour(change, outer, a, b, c, d, wordAt(steps, k)));
  }
  const unknowns = wordAt(cells.unknownsOf(cell), inner);
  inline.always(subtractAt(unknowns, outer, change, residual));
}

/** Solves on each patch in turn, last first if `backward`, and keeps the residual up to date. Inverses that are `stale` are made first. */
export function relaxPatches(
  begin: i32,
  end: i32,
  runs: usize,
  backward: i32,
  stale: i32,
  cellRecord: usize,
  patchRecord: usize,
  residual: usize,
  correction: usize,
): void {
  const cells = changetype<CellRecord>(cellRecord);
  const patches = changetype<PatchRecord>(patchRecord);
  const marks = patches.marks;
  for (let run = begin; run < end; run++) {
    const defect = scratchOf(patches, run);
    const step = wordAt(defect, patches.widest);
    const first = getInteger(runs, 2 * run);
    const last = getInteger(runs, 2 * run + 1) - 1;
    for (let turn = first; turn <= last; turn++) {
      const patch = backward ? first + last - turn : turn;
      const place = getInteger(patches.places, patch);
      const inverse = place < 0 ? wordAt(defect, 12 * patches.widest) : wordAt(patches.inverses, place);
      if (place < 0 || stale) invert(cells, patches, patch, defect, inverse);
      const size = sizeOf(patches, patch);
      const unknowns = unknownsOf(patches, patch);
      gather(unknowns, 0, size, residual, defect);
      clear(step, size);
      addProduct(step, size, inverse, size, defect, size);
      for (let k = 0; k < size && getInteger(unknowns, k) != cells.padding; k++) {
        const unknown = getInteger(unknowns, k);
        const damping = getSingle(patches.dampings, 2 * patch + i32(unknown >= patches.firstPressure));
        setSingle(marks, unknown, damping * getSingle(step, k));
        setSingle(correction, unknown, getSingle(correction, unknown) + getSingle(marks, unknown));
      }
      for (let n = getInteger(patches.cellStarts, patch); n < getInteger(patches.cellStarts, patch + 1); n++)
        updateResidual(cells, patches, getInteger(patches.cells, n), defect, residual);
      for (let k = 0; k < size; k++) setInteger(marks, getInteger(unknowns, k), 0);
    }
  }
}
