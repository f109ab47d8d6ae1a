// Vanka's multiplicative smoother on the condensed equations. A range counts runs of patches, given as pairs
// of their first and one past their last, which share no cell's unknowns.
import { getInteger, getSingle, setInteger, setSingle, wordAt } from '@vcycle/core/kernels/simd';
import { matrixOf } from './assembly';
import { Cells, Patches } from './records';
import { addFour, addProduct, clear, exchange } from './singles';

function sizeOf(patches: Patches, patch: i32): i32 {
  return getInteger(patches.unknownStarts, patch + 1) - getInteger(patches.unknownStarts, patch);
}

function unknownsOf(patches: Patches, patch: i32): usize {
  return wordAt(patches.unknowns, getInteger(patches.unknownStarts, patch));
}

/** A run's scratch space: a matrix, and then 12 vectors. */
function scratchOf(patches: Patches, scratches: usize, run: i32): usize {
  return wordAt(scratches, run * patches.widest * (patches.widest + 12));
}

/** Lists the slots on a cell's sides whose unknowns have a mark, with the marks, and returns their number. */
function markedSlots(cells: Cells, cell: i32, marks: usize, slots: usize, found: usize): i32 {
  const unknowns = wordAt(cells.unknowns, cell * cells.slots);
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

function invert(
  cells: Cells,
  patches: Patches,
  matrices: usize,
  padding: i32,
  patch: i32,
  scratch: usize,
  inverse: usize,
): void {
  const size = sizeOf(patches, patch);
  const unknowns = unknownsOf(patches, patch);
  const slots = wordAt(scratch, patches.widest * patches.widest);
  const places = wordAt(slots, patches.widest);
  clear(inverse, size * size);
  for (let k = 0; k < size; k++) {
    if (getInteger(unknowns, k) == padding) setSingle(inverse, k * size + k, 1);
    else setInteger(patches.marks, getInteger(unknowns, k), k + 1);
  }
  for (let n = getInteger(patches.cellStarts, patch); n < getInteger(patches.cellStarts, patch + 1); n++) {
    const cell = getInteger(patches.cells, n);
    const count = markedSlots(cells, cell, patches.marks, slots, places);
    for (let j = 0; j < count; j++) {
      const from = wordAt(matrixOf(cells, matrices, cell), getInteger(slots, j) * cells.slots);
      const to = wordAt(inverse, (getInteger(places, j) - 1) * size - 1);
      let i = 0;
      do
        setSingle(
          to,
          getInteger(places, i),
          getSingle(to, getInteger(places, i)) + getSingle(from, getInteger(slots, i)),
        );
      while (++i < count);
    }
  }
  for (let k = 0; k < size; k++) setInteger(patches.marks, getInteger(unknowns, k), 0);
  exchange(inverse, size, size, slots);
}

/** Renews the inverses that are kept. `padding` is the unknown that stands for none. */
export function invertPatches(
  begin: i32,
  end: i32,
  runs: usize,
  cellRecord: usize,
  patchRecord: usize,
  matrices: usize,
  padding: i32,
  scratches: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const patches = changetype<Patches>(patchRecord);
  for (let run = begin; run < end; run++) {
    const scratch = scratchOf(patches, scratches, run);
    for (let patch = getInteger(runs, 2 * run); patch < getInteger(runs, 2 * run + 1); patch++) {
      const place = getInteger(patches.places, patch);
      if (place >= 0)
        invert(cells, patches, matrices, padding, patch, scratch, wordAt(patches.inverses, place));
    }
  }
}

/** Subtracts from the residual what one cell makes of the patch's step, which the marks hold. */
function updateResidual(
  cells: Cells,
  cell: i32,
  matrices: usize,
  marks: usize,
  vectors: usize,
  widest: i32,
  residual: usize,
): void {
  const slots = vectors;
  const steps = wordAt(slots, 2 * widest);
  const change = wordAt(steps, 2 * widest);
  const stride = cells.slots;
  const inner = cells.inner;
  const outer = stride - inner;
  const count = inline.always(markedSlots(cells, cell, marks, slots, steps));
  v128.store(wordAt(slots, count), i32x4.splat(inner));
  v128.store(wordAt(steps, count), f32x4.splat(0));
  clear(change, outer);
  const sides = wordAt(matrixOf(cells, matrices, cell), inner);
  for (let k = 0; k < count; k += 4) {
    const a = wordAt(sides, stride * getInteger(slots, k));
    const b = wordAt(sides, stride * getInteger(slots, k + 1));
    const c = wordAt(sides, stride * getInteger(slots, k + 2));
    const d = wordAt(sides, stride * getInteger(slots, k + 3));
    inline.always(addFour(change, outer, a, b, c, d, wordAt(steps, k)));
  }
  const unknowns = wordAt(cells.unknowns, cell * stride + inner);
  let k = 0;
  do
    setSingle(
      residual,
      getInteger(unknowns, k),
      getSingle(residual, getInteger(unknowns, k)) - getSingle(change, k),
    );
  while (++k < outer);
}

/** Solves on each patch in turn, last first if `backward`, and keeps the residual up to date. The pressure's step is damped. */
export function relaxPatches(
  begin: i32,
  end: i32,
  runs: usize,
  backward: i32,
  cellRecord: usize,
  patchRecord: usize,
  matrices: usize,
  padding: i32,
  scratches: usize,
  firstPressure: i32,
  dampings: usize,
  residual: usize,
  correction: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const patches = changetype<Patches>(patchRecord);
  const widest = patches.widest;
  const marks = patches.marks;
  for (let run = begin; run < end; run++) {
    const scratch = scratchOf(patches, scratches, run);
    const defect = wordAt(scratch, widest * widest);
    const step = wordAt(defect, widest);
    const first = getInteger(runs, 2 * run);
    const last = getInteger(runs, 2 * run + 1) - 1;
    for (let turn = first; turn <= last; turn++) {
      const patch = backward ? first + last - turn : turn;
      const place = getInteger(patches.places, patch);
      const inverse = place < 0 ? scratch : wordAt(patches.inverses, place);
      if (place < 0) invert(cells, patches, matrices, padding, patch, scratch, inverse);
      const size = sizeOf(patches, patch);
      const unknowns = unknownsOf(patches, patch);
      for (let k = 0; k < size; k++) setSingle(defect, k, getSingle(residual, getInteger(unknowns, k)));
      clear(step, size);
      addProduct(step, size, inverse, size, defect, size);
      for (let k = 0; k < size; k++) {
        const unknown = getInteger(unknowns, k);
        if (unknown == padding) break;
        const change = getSingle(step, k) * (unknown < firstPressure ? 1 : getSingle(dampings, patch));
        setSingle(marks, unknown, change);
        setSingle(correction, unknown, getSingle(correction, unknown) + change);
      }
      for (let n = getInteger(patches.cellStarts, patch); n < getInteger(patches.cellStarts, patch + 1); n++)
        updateResidual(cells, getInteger(patches.cells, n), matrices, marks, defect, widest, residual);
      for (let k = 0; k < size; k++) setInteger(marks, getInteger(unknowns, k), 0);
    }
  }
}
