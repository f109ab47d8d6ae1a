// The Jacobian of each cell, by sum factorisation, with its interior condensed.
//
// A block is Σ c(a, b) X_i(a) X_k(a) Y_j(b) Y_l(b) over the Gauss points (a, b), where X and Y are values or
// slopes. Summing over a and then over b takes O(r⁵) operations instead of O(r⁶).
import { at, get, getInteger, getSingle, quad, setQuad, setSingle, wordAt } from '@vcycle/core/kernels/simd';
import { basisOf, jetOf, loadCell, SCRATCH_END, setField, siteOf, slotsOf, toLocal, visit } from './cell';
import { addStorage, derivative, equations } from './point';
import { Cells, Fluid } from './records';
import { addProduct, clear, exchange, spread } from './singles';
import { firstCell } from './weak-form';

/** The most products X_i X_k, and the most Gauss points in a cell. */
const MOST_PAIRS = 36;
const MOST_POINTS = 64;

/** c as [input][output][point], where a field has three of each: its value, ∂/∂ξ and ∂/∂η. */
function coefficientsOf(table: usize, input: i32, output: i32): usize {
  return wordAt(table, (12 * input + output) * MOST_POINTS);
}

function tabulate(cells: Cells, fluid: Fluid, scratch: usize, table: usize): void {
  const site = siteOf(scratch);
  const here = jetOf(scratch, 0);
  const terms = jetOf(scratch, 1);
  const by = jetOf(scratch, 2);
  const out = jetOf(scratch, 3);
  const points = cells.gaussPoints;
  memory.fill(changetype<usize>(by), 0, 96);
  for (let point = 0; point < points * points; point++) {
    visit(cells, fluid, point % points, point / points, scratch, here);
    equations(fluid, here, site, terms);
    for (let field = 0; field < 4; field++) {
      if (field == 2 && cells.fields == 2) continue;
      for (let kind = 0; kind < kindsOf(fluid, field); kind++) {
        setField(by, field, site, kind == 0 ? 1 : 0, kind == 1 ? 1 : 0, kind == 2 ? 1 : 0);
        derivative(fluid, here, site, terms, by, out);
        if (fluid.rate != 0) addStorage(fluid, by, out);
        toLocal(out, site);
        const column = wordAt(coefficientsOf(table, 3 * field + kind, 0), point);
        for (let output = 0; output < 10; output++)
          setSingle(column, output * MOST_POINTS, get(changetype<usize>(out), output) as f32);
      }
      setField(by, field, site, 0, 0, 0);
    }
  }
}

/** Only SUPG has the pressure's gradient. */
function kindsOf(fluid: Fluid, field: i32): i32 {
  return field == 3 && fluid.upwinding == 0 ? 1 : 3;
}

function isZero(values: usize, count: i32): bool {
  for (let k = 0; k < count; k++) if (getSingle(values, k) != 0) return false;
  return true;
}

/** The sum over a: adds to `halfway`, [b][i, k], for one input and one output. */
function sumAlong(halfway: usize, points: i32, width: i32, coefficients: usize, pairs: usize): void {
  for (let b = 0; b < points; b++) {
    for (let k = 0; k < width; k += 4) {
      let sum = quad(halfway, b * width + k);
      let a = 0;
      do sum = f32x4.add(sum, f32x4.mul(spread(coefficients, b * points + a), quad(pairs, a * width + k)));
      while (++a < points);
      setQuad(halfway, b * width + k, sum);
    }
  }
}

/**
 * The block of one test field and one trial field. `pairs` has X_i X_k as [kind][a][i, k], where bits 0 and 1
 * of the kind make X_i and X_k slopes, and then its transpose.
 */
function assembleBlock(
  cells: Cells,
  fluid: Fluid,
  test: i32,
  trial: i32,
  pairs: usize,
  table: usize,
  matrix: usize,
): void {
  const points = cells.gaussPoints;
  const tests = basisOf(cells, test).nodes;
  const trials = basisOf(cells, trial).nodes;
  const width = (tests * trials + 3) & ~3;
  const halfway = coefficientsOf(table, 12, 0);
  const line = wordAt(halfway, 32 * MOST_PAIRS);
  clear(halfway, 4 * points * width);
  let empty = true;
  for (let output = 0; output < (test == 3 ? 1 : 3); output++) {
    for (let input = 0; input < kindsOf(fluid, trial); input++) {
      const coefficients = coefficientsOf(table, 3 * trial + input, 3 * test + output);
      if (isZero(coefficients, points * points)) continue;
      empty = false;
      const inX = (output & 1) + 2 * (input & 1);
      const inY = (output >> 1) + 2 * (input >> 1);
      sumAlong(
        wordAt(halfway, inY * points * width),
        points,
        width,
        coefficients,
        wordAt(pairs, inX * points * width),
      );
    }
  }
  if (empty) return;

  const transposed = wordAt(pairs, 4 * points * width);
  for (let l = 0; l < trials; l++) {
    const trialSlots = wordAt(slotsOf(cells, trial), l * trials);
    for (let j = 0; j < tests; j++) {
      const testSlots = wordAt(slotsOf(cells, test), j * tests);
      clear(line, width);
      addProduct(line, width, halfway, width, wordAt(transposed, (l * tests + j) * 4 * points), 4 * points);
      for (let k = 0; k < trials; k++) {
        const column = wordAt(matrix, getInteger(trialSlots, k) * cells.slots);
        let i = 0;
        do setSingle(column, getInteger(testSlots, i), getSingle(line, k * tests + i));
        while (++i < tests);
      }
    }
  }
}

/** A cell's matrix with its interior exchanged, by columns. */
export function matrixOf(cells: Cells, matrices: usize, cell: i32): usize {
  return matrices + (cell as usize) * (((cells.slots * cells.slots) as usize) << 2);
}

/**
 * Overwrites `matrices`. `pairTables` has the addresses of four tables of products, where bits 0 and 1 of the
 * index make the test and the trial field the pressure. `used` is the number of inner slots that are no padding.
 */
export function assembleCells(
  begin: i32,
  end: i32,
  lanes: i32,
  cellRecord: usize,
  fluidRecord: usize,
  state: usize,
  pairTables: usize,
  used: i32,
  scratches: usize,
  scratchLength: i32,
  matrices: usize,
): void {
  const cells = changetype<Cells>(cellRecord);
  const fluid = changetype<Fluid>(fluidRecord);
  const scratch = at(scratches, begin * scratchLength);
  const table = at(scratch, SCRATCH_END);
  const slots = cells.slots;
  const inner = cells.inner;
  for (let cell = firstCell(cells, begin, lanes), last = firstCell(cells, end, lanes); cell < last; cell++) {
    const matrix = matrixOf(cells, matrices, cell);
    loadCell(cells, cell, state, 0, scratch);
    tabulate(cells, fluid, scratch, table);
    clear(matrix, slots * slots);
    for (let block = 0; block < 16; block++) {
      const test = block & 3;
      const trial = block >> 2;
      if (cells.fields == 2 && (test == 2 || trial == 2)) continue;
      const pairs = getInteger(pairTables, (test == 3 ? 1 : 0) + (trial == 3 ? 2 : 0)) as usize;
      assembleBlock(cells, fluid, test, trial, pairs, table, matrix);
    }
    for (let slot = used; slot < inner; slot++) setSingle(matrix, slot * slots + slot, 1);
    exchange(matrix, slots, inner, table);
  }
}
