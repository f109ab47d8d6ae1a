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

/** `contract` for the coordinates of a solid, which is most of set-up. */
function contractTriples(
  values: Float64Array,
  columns: number,
  input: Float64Array,
  out: Float64Array,
): Float64Array {
  for (let start = 0, to = 0; to < out.length; start += 3 * columns) {
    for (let c = 0; c < values.length; to += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let from = start, end = c + columns; c < end; c++, from += 3) {
        x += values[c] * input[from];
        y += values[c] * input[from + 1];
        z += values[c] * input[from + 2];
      }
      out[to] = x;
      out[to + 1] = y;
      out[to + 2] = z;
    }
  }
  return out;
}

/** out[o, r, i] = Σ matrix[r, c] input[o, c, i], where i runs over `inner` and o over `outer` values. */
export function contract(
  { rows, columns, values }: Matrix,
  input: Float64Array,
  outer: number,
  inner: number,
): Float64Array {
  const out = new Float64Array(outer * rows * inner);
  if (inner === 3) return contractTriples(values, columns, input, out);
  for (let o = 0, to = 0; o < outer; o++) {
    for (let r = 0; r < rows; r++) {
      for (let i = 0; i < inner; i++) {
        let sum = 0;
        for (
          let c = r * columns, end = c + columns, from = o * columns * inner + i;
          c < end;
          c++, from += inner
        )
          sum += values[c] * input[from];
        out[to++] = sum;
      }
    }
  }
  return out;
}

export const multiply = (a: Matrix, b: Matrix): Matrix => ({
  rows: a.rows,
  columns: b.columns,
  values: contract(a, b.values, 1, b.columns),
});

/** Applies one matrix along each axis of an array whose items have `width` values. The first axis runs fastest. */
export function contractAll(matrices: readonly Matrix[], input: Float64Array, width: number): Float64Array {
  let [values, inner] = [input, width];
  for (const matrix of matrices) {
    values = contract(matrix, values, values.length / (inner * matrix.columns), inner);
    inner *= matrix.rows;
  }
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
