// The vocabulary of this package's kernels. src/discretisation/grid/tables.ts describes the tables.
import { at, both, get, getInteger, pair, setPair } from '@vcycle/core/kernels/simd';
import { HALO, GridShape } from '../src/discretisation/grid/tables';

export function widthOf(shape: usize): i32 {
  return getInteger(shape, GridShape.Width);
}

export function planeOf(shape: usize): i32 {
  return getInteger(shape, GridShape.Plane);
}

/** The step in the index from a cell to the next in a direction. */
export function strideOf(shape: usize, direction: i32): i32 {
  return direction == 0 ? 1 : widthOf(shape);
}

/** Passes run over whole rows, halo and all, and mask what they write. */
export function rowStart(shape: usize, row: i32): i32 {
  return (row + HALO) * widthOf(shape);
}

export function planeIn(table: usize, shape: usize, plane: i32): usize {
  return at(table, plane * planeOf(shape));
}

/** An index that a record holds. */
export function indexIn(record: usize, entry: i32): i32 {
  return get(record, entry) as i32;
}

export function positive(value: v128): v128 {
  return f64x2.gt(value, both(0));
}

/** The value where the mask is set, and 0 elsewhere, whatever the value is there. */
export function where(mask: v128, value: v128): v128 {
  return v128.and(mask, value);
}

export function either(mask: v128, chosen: v128, otherwise: v128): v128 {
  return v128.bitselect(chosen, otherwise, mask);
}

export function between(from: v128, to: v128, weight: v128): v128 {
  return f64x2.add(from, f64x2.mul(weight, f64x2.sub(to, from)));
}

/** Fills the halos of a range of planes from the other end of each periodic direction. */
export function wrap(begin: i32, end: i32, shape: usize, planes: usize): void {
  const width = widthOf(shape);
  const columns = getInteger(shape, GridShape.Columns);
  const rows = getInteger(shape, GridShape.Rows);
  for (let number = begin; number < end; number++) {
    const plane = planeIn(planes, shape, number);
    if (getInteger(shape, GridShape.PeriodicAlongRows) != 0) {
      for (let k = rowStart(shape, 0); k <= rowStart(shape, rows); k += width) {
        setPair(plane, k, pair(plane, k + columns));
        setPair(plane, k + HALO + columns, pair(plane, k + HALO));
      }
    }
    if (getInteger(shape, GridShape.PeriodicAlongColumns) != 0) {
      const bytes = (8 * HALO * width) as usize;
      memory.copy(plane, at(plane, rows * width), bytes);
      memory.copy(at(plane, rowStart(shape, rows)), at(plane, rowStart(shape, 0)), bytes);
    }
  }
}

/** out = residual / scale, and 0 where the scale is. The range counts the halo's rows too. */
export function normalise(
  begin: i32,
  end: i32,
  shape: usize,
  residual: usize,
  scale: usize,
  out: usize,
): void {
  const last = end * widthOf(shape);
  for (let k = begin * widthOf(shape); k < last; k += 2) {
    const size = pair(scale, k);
    setPair(out, k, where(positive(size), f64x2.div(pair(residual, k), size)));
  }
}

/** Undoes `normalise`, in place. */
export function denormalise(begin: i32, end: i32, shape: usize, residual: usize, scale: usize): void {
  const last = end * widthOf(shape);
  for (let k = begin * widthOf(shape); k < last; k += 2)
    setPair(residual, k, f64x2.mul(pair(residual, k), pair(scale, k)));
}
