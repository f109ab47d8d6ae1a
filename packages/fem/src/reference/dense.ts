// Small dense matrices, for the tables of reference cells.

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly values: Float64Array;
}

export function matrixOf(rows: readonly ArrayLike<number>[]): Matrix {
  const columns = rows[0].length;
  const values = new Float64Array(rows.length * columns);
  rows.forEach((row, k) => {
    values.set(row, k * columns);
  });
  return { rows: rows.length, columns, values };
}

export function transposeOf({ rows, columns, values }: Matrix): Matrix {
  const transposed = new Float64Array(values.length);
  for (let row = 0, from = 0; row < rows; row++)
    for (let to = row; to < values.length; to += rows) transposed[to] = values[from++];
  return { rows: columns, columns: rows, values: transposed };
}

/** out[to + i] = Σ values[c] input[from + i + (c − first) × stride] for `count` values of i, which is 4 at most. */
function contractRow(
  values: Float64Array,
  first: number,
  end: number,
  input: Float64Array,
  from: number,
  stride: number,
  out: Float64Array,
  to: number,
  count: number,
): void {
  // Sums that are not wanted repeat the last that is.
  const j = Math.min(1, count - 1),
    k = Math.min(2, count - 1),
    l = count - 1;
  let w = 0,
    x = 0,
    y = 0,
    z = 0;
  for (let c = first, at = from; c < end; c++, at += stride) {
    const value = values[c];
    w += value * input[at];
    x += value * input[at + j];
    y += value * input[at + k];
    z += value * input[at + l];
  }
  out[to] = w;
  out[to + j] = x;
  out[to + k] = y;
  out[to + l] = z;
}

/** out[o, r, i] = Σ matrix[r, c] input[o, c, i], where i runs over `inner` and o over `outer` values. */
export function contract(
  { rows, columns, values }: Matrix,
  input: Float64Array,
  outer: number,
  inner: number,
  out: Float64Array = new Float64Array(outer * rows * inner),
): Float64Array {
  for (let from = 0, to = 0; to < out.length; from += columns * inner)
    for (let c = 0; c < values.length; c += columns, to += inner)
      for (let i = 0; i < inner; i += 4)
        contractRow(values, c, c + columns, input, from + i, inner, out, to + i, Math.min(4, inner - i));
  return out;
}

export const multiply = (a: Matrix, b: Matrix): Matrix => ({
  rows: a.rows,
  columns: b.columns,
  values: contract(a, b.values, 1, b.columns),
});

/**
 * Applies one matrix along each axis of an array whose items have `width` values. The first axis runs fastest. `stages`
 * keeps the result of each, and a later call with as long an input overwrites them.
 */
export function contractAll(
  matrices: readonly Matrix[],
  input: Float64Array,
  width: number,
  stages: Float64Array[] = [],
): Float64Array {
  let values = input;
  for (let k = 0, inner = width; k < matrices.length; inner *= matrices[k++].rows)
    values = stages[k] = contract(
      matrices[k],
      values,
      values.length / (inner * matrices[k].columns),
      inner,
      stages.at(k),
    );
  return values;
}

/** By Gauss-Jordan elimination with partial pivoting, in place of a copy. */
export function inverseOf(matrix: Matrix): Matrix {
  const size = matrix.rows;
  const values = matrix.values.slice();
  function swap(a: number, b: number, stride: number): void {
    for (let k = 0; k < size * stride; k += stride) {
      const kept = values[a + k];
      values[a + k] = values[b + k];
      values[b + k] = kept;
    }
  }
  const pivotRows: number[] = [];
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let r = k + 1; r < size; r++)
      if (Math.abs(values[r * size + k]) > Math.abs(values[best * size + k])) best = r;
    pivotRows.push(best);
    swap(k * size, best * size, 1);
    eliminate(values, size, k);
  }
  // Swapping rows of a matrix swaps the columns of its inverse.
  for (let k = size - 1; k >= 0; k--) swap(k, pivotRows[k], size);
  return { rows: size, columns: size, values };
}

/** Column k would become that of the identity, so it takes the place of that which the identity's becomes. */
function eliminate(values: Float64Array, size: number, k: number): void {
  const own = k * size;
  const pivot = values[own + k];
  values[own + k] = 1;
  for (let c = 0; c < size; c++) values[own + c] /= pivot;
  for (let row = 0; row < values.length; row += size) {
    const factor = values[row + k];
    if (row === own || factor === 0) continue;
    values[row + k] = 0;
    for (let c = 0; c < size; c++) values[row + c] -= factor * values[own + c];
  }
}
