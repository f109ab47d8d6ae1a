// Products with the cells' condensed matrices. With i for the interior and b for the sides, a cell holds
// M = [A_ii⁻¹, −A_ii⁻¹ A_ib; A_bi A_ii⁻¹, S], which takes (A x)_i and x_b to x_i and (A x)_b.
// Each cell works in its own two rows of `parts`, and leaves its result in the first.
import { getInteger, quad, setQuad } from '@vcycle/core/kernels/simd';
import { matrixOf } from './assembly';
import { Cells } from './records';
import { addProduct, clear, setSingle, single, word } from './singles';

function gather(cells: Cells, cell: i32, from: i32, to: i32, values: usize, out: usize): void {
  const unknowns = word(cells.unknowns, cell * cells.slots);
  for (let slot = from; slot < to; slot++) setSingle(out, slot, single(values, getInteger(unknowns, slot)));
}

/** Each cell's part of A x. */
export function applyCells(
  begin: i32,
  end: i32,
  cellRecord: usize,
  matrices: usize,
  x: usize,
  parts: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const slots = cells.slots;
  const inner = cells.inner;
  const outer = slots - inner;
  for (let cell = begin; cell < end; cell++) {
    const matrix = matrixOf(cells, matrices, cell);
    const out = word(parts, 2 * cell * slots);
    const own = word(out, slots);
    gather(cells, cell, 0, slots, x, own);
    clear(out, slots);
    addProduct(out, slots, word(matrix, inner * slots), slots, word(own, inner), outer);
    // (A x)_i = A_ii (x_i − M_ib x_b)
    for (let k = 0; k < inner; k += 4) setQuad(own, k, f32x4.sub(quad(own, k), quad(out, k)));
    clear(out, inner);
    addProduct(out, inner, word(matrix, slots * slots), inner, own, inner);
    addProduct(word(out, inner), outer, word(matrix, inner), slots, out, inner);
  }
}

/** Each cell's M_bi r_i, which subtracted from r_b gives the residual of the sides alone. */
export function condense(
  begin: i32,
  end: i32,
  cellRecord: usize,
  matrices: usize,
  residual: usize,
  parts: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const slots = cells.slots;
  const inner = cells.inner;
  for (let cell = begin; cell < end; cell++) {
    const out = word(parts, 2 * cell * slots);
    const own = word(out, slots);
    gather(cells, cell, 0, inner, residual, own);
    clear(out, slots);
    addProduct(
      word(out, inner),
      slots - inner,
      word(matrixOf(cells, matrices, cell), inner),
      slots,
      own,
      inner,
    );
  }
}

/** Subtracts the cells' results from `out`. The range is all cells. */
export function subtractCells(begin: i32, end: i32, cellRecord: usize, parts: usize, out: usize): void {
  const cells = changetype<Cells>(cellRecord);
  const slots = cells.slots;
  const unknowns = cells.unknowns;
  for (let cell = begin; cell < end; cell++) {
    for (let slot = 0; slot < slots; slot++) {
      const unknown = getInteger(unknowns, cell * slots + slot);
      const part = single(parts, 2 * cell * slots + slot);
      setSingle(out, unknown, single(out, unknown) - part);
    }
  }
}

/** Completes a correction of the sides with the interiors that leave no residual there. */
export function recoverInteriors(
  begin: i32,
  end: i32,
  cellRecord: usize,
  matrices: usize,
  used: i32,
  residual: usize,
  parts: usize,
  correction: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const slots = cells.slots;
  const inner = cells.inner;
  for (let cell = begin; cell < end; cell++) {
    const out = word(parts, 2 * cell * slots);
    const own = word(out, slots);
    gather(cells, cell, 0, inner, residual, own);
    gather(cells, cell, inner, slots, correction, own);
    clear(out, inner);
    addProduct(out, inner, matrixOf(cells, matrices, cell), slots, own, slots);
    for (let slot = 0; slot < used; slot++)
      setSingle(correction, getInteger(cells.unknowns, cell * slots + slot), single(out, slot));
  }
}
