// Products with the cells' condensed matrices. With i for the interior and b for the sides, a cell holds
// M = [A_ii⁻¹, −A_ii⁻¹ A_ib; A_bi A_ii⁻¹, S], which takes (A x)_i and x_b to x_i and (A x)_b.
// Each cell works in its own two rows of `parts`, and leaves its result in the first.
import { get, getInteger, getSingle, set, setSingle, wordAt } from '@vcycle/core/kernels/simd';
import { matrixOf } from './assembly';
import { Cells } from './records';
import { addProduct, clear, gather } from './singles';

function unknownsOf(cells: Cells, cell: i32): usize {
  return wordAt(cells.unknowns, cell * cells.slots);
}

/**
 * Each cell's part of M_bi x_i, which subtracted from a residual leaves that of the sides alone; or with `sides`
 * its part of S x_b.
 */
export function applyCells(
  begin: i32,
  end: i32,
  cellRecord: usize,
  matrices: usize,
  sides: i32,
  x: usize,
  parts: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const slots = cells.slots;
  const inner = cells.inner;
  const from = sides ? inner : 0;
  const to = sides ? slots : inner;
  for (let cell = begin; cell < end; cell++) {
    const out = wordAt(parts, 2 * cell * slots);
    const own = wordAt(out, slots);
    const columns = wordAt(matrixOf(cells, matrices, cell), from * slots + inner);
    gather(unknownsOf(cells, cell), from, to, x, own);
    clear(out, slots - inner);
    addProduct(out, slots - inner, columns, slots, wordAt(own, from), to - from);
  }
}

/** Subtracts the cells' results from the unknowns on their sides. The range is all cells. */
export function subtractCells(begin: i32, end: i32, cellRecord: usize, parts: usize, out: usize): void {
  const cells = changetype<Cells>(cellRecord);
  const outer = cells.slots - cells.inner;
  for (let cell = begin; cell < end; cell++) {
    const unknowns = wordAt(unknownsOf(cells, cell), cells.inner);
    const part = wordAt(parts, 2 * cell * cells.slots);
    for (let k = 0; k < outer; k++)
      setSingle(out, getInteger(unknowns, k), getSingle(out, getInteger(unknowns, k)) - getSingle(part, k));
  }
}

/** Completes a correction of the sides, which is in doubles, with the interiors that leave no residual there. */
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
    const out = wordAt(parts, 2 * cell * slots);
    const own = wordAt(out, slots);
    gather(unknownsOf(cells, cell), 0, inner, residual, own);
    for (let slot = inner; slot < slots; slot++)
      setSingle(own, slot, get(correction, getInteger(unknownsOf(cells, cell), slot)) as f32);
    clear(out, inner);
    addProduct(out, inner, matrixOf(cells, matrices, cell), slots, own, slots);
    for (let slot = 0; slot < used; slot++)
      set(correction, getInteger(unknownsOf(cells, cell), slot), getSingle(out, slot));
  }
}
