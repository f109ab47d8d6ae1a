// Block matrices on a level's graph, and their relaxation by lines. The nodes of a line have consecutive numbers,
// and a node's row ends with its entry for the next on the line. A node that is on no line is a line of one.
import { getInteger, setSingle } from '@vcycle/core/kernels/simd';
import { blockAt, column, Four, invert, One, product, scaled, setColumn, Two } from './blocks';

/** Turns the equations of the unknowns in `dirichlet` into x = rhs. */
export function setDirichletRows(
  begin: i32,
  end: i32,
  width: i32,
  dirichlet: usize,
  rowStarts: usize,
  blocks: usize,
  diagonals: usize,
): void {
  for (let k = begin; k < end; k++) {
    const node = getInteger(dirichlet, k) / width;
    const row = getInteger(dirichlet, k) % width;
    const stop = width * getInteger(rowStarts, node + 1);
    for (let place = width * getInteger(rowStarts, node); place < stop; place++)
      setSingle(blocks, width * place + row, 0);
    for (let place = 0; place < width; place++)
      setSingle(diagonals, width * (width * node + place) + row, place == row ? 1 : 0);
  }
}

function factorLine<Width>(
  line: i32,
  first: i32,
  stop: i32,
  rowStarts: usize,
  transposes: usize,
  blocks: usize,
  diagonals: usize,
  inverses: usize,
  uppers: usize,
): void {
  const width = sizeof<Width>() as i32;
  for (let node = first; node < stop; node++) {
    const inverse = blockAt<Width>(inverses, node);
    for (let k = 0; k < width; k++) {
      let pivot = column<Width>(blockAt<Width>(diagonals, node), k);
      if (node > first) {
        const lower = blockAt<Width>(blocks, getInteger(transposes, getInteger(rowStarts, node) - 1));
        const above = column<Width>(blockAt<Width>(uppers, node - 1 - line), k);
        pivot = f32x4.sub(pivot, inline.always(product<Width>(lower, above)));
      }
      setColumn<Width>(inverse, k, pivot);
    }
    inline.always(invert<Width>(inverse));
    if (node + 1 == stop) break;
    const upper = blockAt<Width>(blocks, getInteger(rowStarts, node + 1) - 1);
    for (let k = 0; k < width; k++) {
      const reduced = inline.always(product<Width>(inverse, column<Width>(upper, k)));
      setColumn<Width>(blockAt<Width>(uppers, node - line), k, reduced);
    }
  }
}

/**
 * Thomas's algorithm for each line: the inverse pivots, which may overwrite the diagonal, and the upper blocks that they
 * have reduced. The last node of a line has none of those, so a node's is number `node - line`.
 */
export function factorLines(
  begin: i32,
  end: i32,
  width: i32,
  lineStarts: usize,
  rowStarts: usize,
  transposes: usize,
  blocks: usize,
  diagonals: usize,
  inverses: usize,
  uppers: usize,
): void {
  for (let line = begin; line < end; line++) {
    const first = getInteger(lineStarts, line);
    const stop = getInteger(lineStarts, line + 1);
    if (width == 4)
      factorLine<Four>(line, first, stop, rowStarts, transposes, blocks, diagonals, inverses, uppers);
    else if (width == 2)
      factorLine<Two>(line, first, stop, rowStarts, transposes, blocks, diagonals, inverses, uppers);
    else factorLine<One>(line, first, stop, rowStarts, transposes, blocks, diagonals, inverses, uppers);
  }
}

// The places of a matrix's arrays, and of the vectors of a sweep, in the table that the kernels below are given.
const LINE_STARTS = 0;
const ROW_STARTS = 1;
const COLUMNS = 2;
const BLOCKS = 3;
const DIAGONALS = 4;
const INVERSES = 5;
const UPPERS = 6;
const RHS = 7;
const X = 8;
const OLD_X = 9;

/** The orders of a sweep, after 0 for forward. */
const BACKWARD = 1;
const JACOBI = 2;

function arrayOf(table: usize, place: i32): usize {
  return getInteger(table, place) as usize;
}

function sweep<Width>(table: usize, firstLine: i32, stopLine: i32, order: i32, damping: f64): void {
  const lineStarts = arrayOf(table, LINE_STARTS);
  const rowStarts = arrayOf(table, ROW_STARTS);
  const columns = arrayOf(table, COLUMNS);
  const blocks = arrayOf(table, BLOCKS);
  const inverses = arrayOf(table, INVERSES);
  const uppers = arrayOf(table, UPPERS);
  const rhs = arrayOf(table, RHS);
  const x = arrayOf(table, X);
  const old = arrayOf(table, OLD_X);
  // New values are read from this range of nodes, and old ones from all others.
  let fresh = getInteger(lineStarts, firstLine);
  let freshCount = (getInteger(lineStarts, stopLine) - fresh) as u32;

  for (let count = firstLine; count < stopLine; count++) {
    const line = order == BACKWARD ? firstLine + stopLine - 1 - count : count;
    const first = getInteger(lineStarts, line);
    const last = getInteger(lineStarts, line + 1) - 1;
    if (order == JACOBI) {
      fresh = first;
      freshCount = (last + 1 - first) as u32;
    }
    let value = f32x4.splat(0);
    for (let node = first; node <= last; node++) {
      let sum = column<Width>(rhs, node);
      let entry = getInteger(rowStarts, node);
      const stop = getInteger(rowStarts, node + 1) - (node < last ? 1 : 0);
      for (; entry < stop; entry++) {
        const other = getInteger(columns, entry);
        const isFresh = ((other - fresh) as u32) < freshCount;
        const known = column<Width>(select(x, old, isFresh), other);
        sum = f32x4.sub(sum, inline.always(product<Width>(blockAt<Width>(blocks, entry), known)));
      }
      value = inline.always(product<Width>(blockAt<Width>(inverses, node), sum));
      setColumn<Width>(x, node, value);
    }
    for (let node = last - 1; node >= first; node--) {
      const carried = inline.always(product<Width>(blockAt<Width>(uppers, node - line), value));
      value = f32x4.sub(column<Width>(x, node), carried);
      setColumn<Width>(x, node, value);
    }
    for (let node = first; damping != 1 && node <= last; node++) {
      const before = column<Width>(old, node);
      setColumn<Width>(
        x,
        node,
        f32x4.add(before, scaled(damping, f32x4.sub(column<Width>(x, node), before))),
      );
    }
  }
}

/**
 * One sweep over each strip of lines. Strips see only each other's old values, so they can run at the same time.
 * The sweep is Gauss-Seidel's if `order` is 0, for forward, or `BACKWARD`.
 */
export function sweepLines(
  begin: i32,
  end: i32,
  width: i32,
  table: usize,
  stripStarts: usize,
  order: i32,
  damping: f64,
): void {
  for (let strip = begin; strip < end; strip++) {
    const first = getInteger(stripStarts, strip);
    const stop = getInteger(stripStarts, strip + 1);
    if (width == 4) sweep<Four>(table, first, stop, order, damping);
    else if (width == 2) sweep<Two>(table, first, stop, order, damping);
    else sweep<One>(table, first, stop, order, damping);
  }
}

function subtractRows<Width>(table: usize, begin: i32, end: i32): void {
  const rowStarts = arrayOf(table, ROW_STARTS);
  const columns = arrayOf(table, COLUMNS);
  const blocks = arrayOf(table, BLOCKS);
  const diagonals = arrayOf(table, DIAGONALS);
  const rhs = arrayOf(table, RHS);
  const x = arrayOf(table, X);
  for (let node = begin; node < end; node++) {
    let sum = inline.always(product<Width>(blockAt<Width>(diagonals, node), column<Width>(x, node)));
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const known = column<Width>(x, getInteger(columns, entry));
      sum = f32x4.add(sum, inline.always(product<Width>(blockAt<Width>(blocks, entry), known)));
    }
    setColumn<Width>(rhs, node, f32x4.sub(column<Width>(rhs, node), sum));
  }
}

/** rhs −= A x */
export function subtractBlocks(begin: i32, end: i32, width: i32, table: usize): void {
  if (width == 4) subtractRows<Four>(table, begin, end);
  else if (width == 2) subtractRows<Two>(table, begin, end);
  else subtractRows<One>(table, begin, end);
}
