// The discrete equations, and their Jacobian's product with a vector, in double precision and with no matrix.
import { at, get, getInteger, set } from '@vcycle/core/kernels/simd';
import { jetOf, loadCell, readDirection, siteOf, storeCell, toLocal, visit, writeFactors } from './cell';
import { addStorage, derivative, equations } from './point';
import { Cells, Fluid } from './records';

/** The first cell of one of `lanes` equal shares. */
export function firstCell(cells: Cells, lane: i32, lanes: i32): i32 {
  return (((cells.count as i64) * lane) / lanes) as i32;
}

/**
 * Overwrites `parts`, [cell][slot], with each cell's part of the equations, or of their derivative along
 * `direction` if `differentiate`. The range counts shares of the cells, each with its own scratch space.
 */
export function weakForm(
  begin: i32,
  end: i32,
  lanes: i32,
  cellRecord: usize,
  fluidRecord: usize,
  state: usize,
  direction: usize,
  differentiate: i32,
  scratches: usize,
  scratchLength: i32,
  parts: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const fluid = changetype<Fluid>(fluidRecord);
  const scratch = at(scratches, begin * scratchLength);
  const site = siteOf(scratch);
  const here = jetOf(scratch, 0);
  const terms = jetOf(scratch, 1);
  const by = jetOf(scratch, 2);
  const out = differentiate ? jetOf(scratch, 3) : terms;
  const points = cells.gaussPoints;
  for (let cell = firstCell(cells, begin, lanes), last = firstCell(cells, end, lanes); cell < last; cell++) {
    loadCell(cells, cell, state, differentiate ? direction : 0, scratch);
    for (let b = 0; b < points; b++) {
      for (let a = 0; a < points; a++) {
        visit(cells, fluid, a, b, scratch, here);
        equations(fluid, here, site, terms);
        if (differentiate) {
          readDirection(b * points + a, scratch, by);
          derivative(fluid, here, site, terms, by, out);
        }
        if (fluid.rate != 0) addStorage(fluid, differentiate ? by : here, out);
        toLocal(out, site);
        writeFactors(b * points + a, scratch, out);
      }
    }
    storeCell(cells, scratch, at(parts, cell * cells.slots));
  }
}

/** Adds the cells' parts to their unknowns. The range is all slots of all cells. */
export function addCells(begin: i32, end: i32, unknowns: usize, parts: usize, out: usize): void {
  for (let k = begin; k < end; k++) {
    const unknown = getInteger(unknowns, k);
    set(out, unknown, get(out, unknown) + get(parts, k));
  }
}
