// The complete LU of a block matrix, for the coarsest level. It is in single precision and does not pivot, which a
// preconditioner with a stabilised pressure can afford.
import { dissectionOrder, oncePerObject, onOneThread, type Runtime, type SparsePattern } from '@vcycle/core';
import { accumulate } from '../indices';
import { type BlockMatrix, type Inverse, layoutOf } from './block-matrix';

/**
 * The pattern of the factors of a symmetric pattern, with each row sorted. Node `order[k]` has row k, and `rows` is the
 * inverse of that. A row of L is the union of paths in the elimination tree (Liu 1990).
 */
function filled(
  { arena }: Runtime,
  pattern: SparsePattern,
  order: Int32Array,
  rows: Int32Array,
): SparsePattern {
  const count = order.length;
  const [parents, marks] = [0, 1].map(() => new Int32Array(count).fill(-1));
  const rowStarts = arena.integers(count + 1).fill(1, 1);
  const [lower, lowerStarts]: number[][] = [[], [0]];
  for (let row = 0; row < count; lowerStarts[++row] = lower.length) {
    marks[row] = row;
    for (let at = pattern.rowStarts[order[row]]; at < pattern.rowStarts[order[row] + 1]; at++) {
      for (let k = rows[pattern.columns[at]]; k < row && marks[k] !== row; k = parents[k]) {
        marks[k] = row;
        if (parents[k] < 0) parents[k] = row;
        lower.push(k);
        rowStarts[row + 1]++;
        rowStarts[k + 1]++;
      }
    }
  }
  const columns = arena.integers(accumulate(rowStarts));
  // Each triangle is sorted by being made as the transpose of the other.
  const diagonals = order.map((_, row) => rowStarts[row] + lowerStarts[row + 1] - lowerStarts[row]);
  const next = diagonals.slice();
  for (let row = 0; row < count; row++) {
    columns[next[row]++] = row;
    for (let at = lowerStarts[row]; at < lowerStarts[row + 1]; at++) columns[next[lower[at]]++] = row;
  }
  next.set(rowStarts.subarray(0, count));
  for (let row = 0; row < count; row++)
    for (let at = diagonals[row] + 1; at < rowStarts[row + 1]; at++) columns[next[columns[at]]++] = row;
  return { rowStarts, columns };
}

/** A field that has no level of its own is held where its diagonal is greatest, so that rounding does not hide that. */
function hold({ count, fields, width, layout, values }: BlockMatrix, field: number): void {
  const placeOf = (row: number) => (layout[4 * row + 3] * fields + field) * width + field;
  let held = placeOf(0);
  for (let row = 1; row < count; row++) if (values[placeOf(row)] > values[held]) held = placeOf(row);
  values[held] *= 2;
}

/** By the pattern's columns, which several matrices may have in common. */
const orderOf = oncePerObject((_: Int32Array, pattern: SparsePattern) => dissectionOrder(pattern));

/** `floating` are the fields that have no level of their own, as the pressure in a closed domain. */
export function exactInverse(runtime: Runtime, matrix: BlockMatrix, floating: readonly number[]): Inverse {
  const { arena } = runtime;
  const { count, fields, width, kernels } = matrix;
  const [order, rows, places] = [0, 1, 2].map(() => arena.integers(count));
  order.set(orderOf(matrix.columns, matrix));
  for (let row = 0; row < count; row++) rows[order[row]] = row;
  const pattern = filled(runtime, matrix, order, rows);
  const blocks = arena.singles(pattern.columns.length * fields * width);
  const bounds = arena.copyOf(Int32Array.of(0, count));
  const factors = [bounds, layoutOf(arena, pattern, true), pattern.columns, blocks] as const;
  const [work, ones] = [matrix.vector(), matrix.vector().fill(1)];
  // A permutation is a transfer with one entry in each row.
  const starts = arena.copyOf(Int32Array.from({ length: count + 1 }, (_, row) => row));
  const [whole, each] = [onOneThread(1), onOneThread(count)];
  return {
    factor() {
      for (const field of floating) hold(matrix, field);
      blocks.fill(0);
      kernels.factorFully(
        whole,
        ...factors,
        order,
        rows,
        matrix.rowStarts,
        matrix.columns,
        matrix.values,
        places,
      );
    },
    transpose() {
      matrix.transposeFactors(factors[1], pattern.columns, blocks);
    },
    solve(rhs, x, adds) {
      kernels.transfer(each, starts, order, ones, rhs, ones, 0, work);
      kernels.forward(whole, ...factors, work, work);
      kernels.backward(whole, ...factors, work, 0, work);
      kernels.transfer(each, starts, rows, ones, work, ones, Number(adds), x);
    },
  };
}
