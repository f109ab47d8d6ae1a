// Small dense matrices, for the tables of reference cells.

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  /** Row by row. */
  readonly values: Float64Array;
}

export const matrixOf = (rows: readonly (readonly number[])[]): Matrix => ({
  rows: rows.length,
  columns: rows[0].length,
  values: Float64Array.from(rows.flat()),
});

export function transposeOf({ rows, columns, values }: Matrix): Matrix {
  return {
    rows: columns,
    columns: rows,
    values: values.map((_, k) => values[(k % rows) * columns + Math.floor(k / rows)]),
  };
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

/** By Gauss-Jordan elimination with partial pivoting. */
export function inverseOf({ rows: size, values }: Matrix): Matrix {
  const rows = Array.from({ length: size }, (_, r) => {
    const row = new Float64Array(2 * size);
    row.set(values.subarray(r * size, (r + 1) * size));
    row[size + r] = 1;
    return row;
  });
  for (let k = 0; k < size; k++) {
    for (let r = k + 1; r < size; r++)
      if (Math.abs(rows[r][k]) > Math.abs(rows[k][k])) [rows[k], rows[r]] = [rows[r], rows[k]];
    const [pivotRow, pivot] = [rows[k], rows[k][k]];
    for (let c = k; c < 2 * size; c++) pivotRow[c] /= pivot;
    for (const row of rows) {
      const factor = row[k];
      if (row !== pivotRow) for (let c = k; c < 2 * size; c++) row[c] -= factor * pivotRow[c];
    }
  }
  return matrixOf(rows.map((row) => [...row.subarray(size)]));
}
