// The coarsest level's direct solver, which condenses ever larger groups of cells as assembly.ts does one cell.
import { getInteger, getSingle, quad, setQuad, setSingle, wordAt } from '@vcycle/core/kernels/simd';
import { Front, Part } from './records';
import { addProduct, clear, exchange, gather } from './singles';

function frontOf(fronts: usize, number: i32): Front {
  return changetype<Front>(fronts + number * (offsetof<Front>() + 2 * offsetof<Part>()));
}

function addPart(matrix: usize, size: i32, part: Part): void {
  const places = part.places;
  const length = part.length;
  for (let j = 0; j < length; j++) {
    if (getInteger(places, j) < 0) continue;
    const from = wordAt(part.matrix, j * part.stride);
    const to = wordAt(matrix, getInteger(places, j) * size);
    for (let i = 0; i < length; i++) {
      const place = getInteger(places, i);
      if (place >= 0) setSingle(to, place, getSingle(to, place) + getSingle(from, i));
    }
  }
}

function copy(to: usize, from: usize, length: i32): void {
  for (let k = 0; k < length; k += 4) setQuad(to, k, quad(from, k));
}

/** Joins the two parts of each front, exchanges its inner unknowns, and keeps all but the Schur complement. */
export function condenseFronts(begin: i32, end: i32, fronts: usize): void {
  for (let number = begin; number < end; number++) {
    const front = frontOf(fronts, number);
    const matrix = front.matrix;
    const size = front.size;
    const inner = front.inner;
    const parts = changetype<usize>(front) + offsetof<Front>();
    clear(matrix, size * size);
    addPart(matrix, size, changetype<Part>(parts));
    addPart(matrix, size, changetype<Part>(parts + offsetof<Part>()));
    for (let k = front.used; k < inner; k++) setSingle(matrix, k * size + k, 1);
    exchange(matrix, size, inner, wordAt(matrix, size * size));
    copy(front.kept, matrix, size * inner);
    for (let j = inner; j < size; j++)
      copy(wordAt(front.kept, (size + j - inner) * inner), wordAt(matrix, j * size), inner);
  }
}

/** Overwrites the free unknowns of `correction`, and destroys `residual`. The range is all fronts. */
export function solveFronts(
  begin: i32,
  end: i32,
  fronts: usize,
  widest: i32,
  scratch: usize,
  residual: usize,
  correction: usize,
): void {
  const given = scratch;
  const found = wordAt(scratch, widest);
  for (let number = begin; number < end; number++) {
    const front = frontOf(fronts, number);
    const unknowns = front.unknowns;
    const size = front.size;
    gather(unknowns, 0, front.inner, residual, given);
    clear(found, size);
    addProduct(found, size, front.kept, size, given, front.inner);
    for (let k = 0; k < front.used; k++) setSingle(correction, getInteger(unknowns, k), getSingle(found, k));
    for (let k = front.inner; k < size; k++)
      setSingle(
        residual,
        getInteger(unknowns, k),
        getSingle(residual, getInteger(unknowns, k)) - getSingle(found, k),
      );
  }
  for (let number = end - 1; number >= begin; number--) {
    const front = frontOf(fronts, number);
    const inner = front.inner;
    if (inner == 0) continue;
    gather(front.unknowns, 0, front.size, correction, found);
    addProduct(
      found,
      inner,
      wordAt(front.kept, front.size * inner),
      inner,
      wordAt(found, inner),
      front.size - inner,
    );
    for (let k = 0; k < front.used; k++)
      setSingle(correction, getInteger(front.unknowns, k), getSingle(found, k));
  }
}
