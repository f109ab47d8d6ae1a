// A box of cells with a halo, as the kernels see it. src/discretisation/layout.ts and src/discretisation/level.ts fill these tables.
//
// A vector holds u, v, w and p in turn. Cells count from 1, and a velocity has the index of the cell whose high
// face it is on. The halo holds the boundary values. A row holds its even columns and then its odd ones, so
// that the cells of one colour lie side by side. All offsets here are in bytes.
//
// Indices are those of the whole grid, also where a rank has only some rows of some planes. It changes the cells
// that it owns, and holds copies of a few more around them.
import { getInteger } from '@vcycle/core/kernels/simd';

export const PRESSURE = 3;

// `box` holds the cells along each axis, and then these.
const HALF = 3;
const OUTLET = 4;
const RECORDS = 5;
/** For y and then z: the first index that is held and their count, and the same of those that are owned. */
const RANGES = 11;

// Each place on an axis has a record for its cell and one for its high face. An entry is a pair: along x, of this
// place and the next of its colour; along y and z, of this place twice. So one loop serves all three components.
const RECORD_BYTES: usize = 320;
/** Of the control volume. */
export const LENGTH = 0;
/** 1 for an unknown, and 0 for the halo and the padding. */
export const IS_UNKNOWN = 1;
/** The viscosity over the distance to the neighbour. */
export const DIFFUSION_HIGH = 2;
export const DIFFUSION_LOW = 3;
/** For cells: one over the distance to the neighbour, and that distance. Both are 0 at a boundary. */
export const SLOPE_HIGH = 4;
export const SLOPE_LOW = 5;
export const GAP_HIGH = 6;
export const GAP_LOW = 7;
/** For faces: the weights of the two cells in the face's control volume. */
export const WEIGHT_LOW = 4;
export const WEIGHT_HIGH = 5;
/** The first of the eight weights that accurate.ts describes. */
export const WEIGHTS = 8;
/** For cells, per volume and speed: the drag of the walls on the whole gap, and their friction on this cell. */
export const DRAG = 16;
export const SHEAR = 17;

export function entry(record: usize, index: i32): v128 {
  return v128.load(record + ((index as usize) << 4));
}

export function cells(box: usize, axis: i32): i32 {
  return getInteger(box, axis);
}

export function firstHeld(box: usize, axis: i32): i32 {
  return getInteger(box, RANGES + 4 * (axis - 1));
}

export function heldCount(box: usize, axis: i32): i32 {
  return getInteger(box, RANGES + 4 * (axis - 1) + 1);
}

/** With the halo, where that is the boundary. */
export function firstOwned(box: usize, axis: i32): i32 {
  return getInteger(box, RANGES + 4 * (axis - 1) + 2);
}

export function ownedCount(box: usize, axis: i32): i32 {
  return getInteger(box, RANGES + 4 * (axis - 1) + 3);
}

/** Of those that are owned. */
export function firstCell(box: usize, axis: i32): i32 {
  return max(1, firstOwned(box, axis));
}

export function lastCell(box: usize, axis: i32): i32 {
  return min(cells(box, axis), firstOwned(box, axis) + ownedCount(box, axis) - 1);
}

/** Whether the high face across z is an outlet, whose velocities are unknowns. */
function hasOutlet(box: usize): boolean {
  return getInteger(box, OUTLET) != 0;
}

export function rowBytes(box: usize): usize {
  return (getInteger(box, HALF) as usize) << 4;
}

export function planeBytes(box: usize): usize {
  return rowBytes(box) * (heldCount(box, 1) as usize);
}

export function fieldOffset(box: usize, field: i32): usize {
  return planeBytes(box) * ((heldCount(box, 2) * field) as usize);
}

/** The place in a row of the first cell whose column has this parity. */
function firstPlace(box: usize, parity: i32): i32 {
  return parity ? getInteger(box, HALF) : 1;
}

export function rowOffset(box: usize, j: i32, k: i32): usize {
  return rowBytes(box) * ((j - firstHeld(box, 1) + (k - firstHeld(box, 2)) * heldCount(box, 1)) as usize);
}

/** A run is the cells of a row whose column has one parity. */
export function runOffset(box: usize, parity: i32, j: i32, k: i32): usize {
  return rowOffset(box, j, k) + ((firstPlace(box, parity) as usize) << 3);
}

/** In whole pairs, and at least one. */
export function runBytes(box: usize, parity: i32): usize {
  return (max(1, (cells(box, 0) + parity + 2) >> 2) as usize) << 4;
}

/** To the next cell along an axis, from a run of this parity. */
export function ahead(box: usize, axis: i32, parity: i32): usize {
  if (axis > 0) return axis == 1 ? rowBytes(box) : planeBytes(box);
  return parity ? 8 - (rowBytes(box) >> 1) : rowBytes(box) >> 1;
}

/** To the cell before. It wraps round, so it is added too. */
export function behind(box: usize, axis: i32, parity: i32): usize {
  return 0 - inline.always(ahead(box, axis, 1 - parity));
}

/** The record along an axis for the start of a run. */
export function recordOf(box: usize, axis: i32, face: boolean, parity: i32, j: i32, k: i32): usize {
  const place = axis == 0 ? firstPlace(box, parity) : axis == 1 ? j : k;
  return (getInteger(box, RECORDS + 2 * axis + (face ? 1 : 0)) as usize) + RECORD_BYTES * (place as usize);
}

/** From the record of one pair in a run to that of the next. */
export function recordStep(axis: i32): usize {
  return (2 * RECORD_BYTES) & (((axis - 1) >> 31) as usize);
}

/**
 * Stores a partial sum where the whole will go. V8 loads all that it can before it computes, and runs out of
 * registers; it moves nothing across a store.
 */
export function spill(target: usize, partial: v128): v128 {
  v128.store(target, partial);
  return partial;
}

/** Whether row (j, k) of a field has unknowns that are owned. */
export function hasUnknowns(box: usize, field: i32, j: i32, k: i32): boolean {
  const rows = cells(box, 1) - (field == 1 ? 1 : 0);
  const planes = cells(box, 2) - (field == 2 && !hasOutlet(box) ? 1 : 0);
  return (
    j >= firstCell(box, 1) &&
    j <= min(rows, lastCell(box, 1)) &&
    k >= firstCell(box, 2) &&
    k <= min(planes, lastCell(box, 2))
  );
}

/** Clears what the runs of a row of residuals leave unwritten, and says whether it has any runs. */
export function clearHalo(box: usize, residuals: usize, field: i32, j: i32, k: i32): boolean {
  const row = residuals + rowOffset(box, j, k);
  if (!hasUnknowns(box, field, j, k)) {
    memory.fill(row, 0, rowBytes(box));
    return false;
  }
  const middle = row + (rowBytes(box) >> 1);
  store<f64>(row, 0);
  for (let place = row + 8 + runBytes(box, 0); place < middle; place += 8) store<f64>(place, 0);
  for (let place = middle + runBytes(box, 1); place < row + rowBytes(box); place += 8) store<f64>(place, 0);
  return true;
}

/**
 * The first plane of a slab. A sweep cuts the planes into `slabs`, and takes the even ones and then the odd ones.
 * Those of one phase do not touch, so threads can share them, and the order does not depend on the threads.
 */
export function slabStart(box: usize, slab: i32, slabs: i32): i32 {
  const planes = lastCell(box, 2) + 1 - firstCell(box, 2);
  return firstCell(box, 2) + ((((planes as i64) * (min(slab, slabs) as i64)) / (slabs as i64)) as i32);
}
