// The matrix C that interpolates hanging nodes from their parents, and its transpose, on vectors of `fields` doubles a node.
import { addTo, get, getInteger, set } from '@vcycle/core/kernels/simd';

function rowTimes(
  starts: usize,
  columns: usize,
  weights: usize,
  row: i32,
  x: usize,
  fields: i32,
  field: i32,
): f64 {
  let sum = 0.0;
  for (let at = getInteger(starts, row), stop = getInteger(starts, row + 1); at < stop; at++)
    sum += get(weights, at) * get(x, fields * getInteger(columns, at) + field);
  return sum;
}

/** Row k of C gives the values at `nodes[k]`. */
export function interpolateHanging(
  begin: i32,
  end: i32,
  nodes: usize,
  starts: usize,
  parents: usize,
  weights: usize,
  fields: i32,
  vector: usize,
): void {
  for (let row = begin; row < end; row++)
    for (let field = 0, first = fields * getInteger(nodes, row); field < fields; field++)
      set(vector, first + field, rowTimes(starts, parents, weights, row, vector, fields, field));
}

/** out += factors × Cᵀ sums. Row k of Cᵀ belongs to `parents[k]`, and `sums` are those of the hanging nodes in turn. */
export function condenseHanging(
  begin: i32,
  end: i32,
  parents: usize,
  starts: usize,
  children: usize,
  weights: usize,
  fields: i32,
  sums: usize,
  factors: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++)
    for (let field = 0, at = fields * getInteger(parents, row); field < fields; field++, at++)
      addTo(out, at, get(factors, at) * rowTimes(starts, children, weights, row, sums, fields, field));
}
