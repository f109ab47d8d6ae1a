// Sparse matrices of 3×3 blocks, whose rows are sorted by column, and their incomplete factors ILU(0).
import {
  at,
  get,
  getInteger,
  highPair,
  lowPair,
  minus,
  narrow,
  pair,
  plus,
  set,
  setInteger,
  setPair,
} from '@vcycle/core/kernels/simd';
import { all, BLOCK_BYTES, blockAt, blockTimes, quadAt } from './quads';

/** Σ block × quad over the entries from `first` to before `stop`. */
function rowTimes(first: i32, stop: i32, columns: usize, blocks: usize, quads: usize): v128 {
  let sum = all(0);
  for (let entry = first; entry < stop; entry++)
    sum = f32x4.add(
      sum,
      inline.always(blockTimes(blockAt(blocks, entry), quadAt(quads, getInteger(columns, entry)))),
    );
  return sum;
}

function nodeOf(vector: usize, row: i32): v128 {
  return narrow(pair(vector, 3 * row), v128.load64_zero(at(vector, 3 * row + 2)));
}

/** Rounds a vector to quads, and sets the integer at `nonzero` if any is not 0. */
export function toQuads(begin: i32, end: i32, vector: usize, quads: usize, nonzero: usize): void {
  let bits = all(0);
  for (let row = begin; row < end; row++) {
    const quad = inline.always(nodeOf(vector, row));
    v128.store(quadAt(quads, row), quad);
    bits = v128.or(bits, quad);
  }
  if (v128.any_true(bits)) store<i32>(nonzero, 1);
}

/** out = rhs − A quads */
export function blockResidual(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  blocks: usize,
  quads: usize,
  rhs: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++) {
    const sum = inline.always(
      rowTimes(getInteger(rowStarts, row), getInteger(rowStarts, row + 1), columns, blocks, quads),
    );
    set(out, 3 * row + 2, get(rhs, 3 * row + 2) - f64x2.extract_lane(highPair(sum), 0));
    setPair(out, 3 * row, minus(pair(rhs, 3 * row), lowPair(sum)));
  }
}

function cross(a: v128, b: v128): v128 {
  const rolled = f32x4.sub(
    f32x4.mul(a, i32x4.shuffle(b, b, 1, 2, 0, 3)),
    f32x4.mul(i32x4.shuffle(a, a, 1, 2, 0, 3), b),
  );
  return i32x4.shuffle(rolled, rolled, 1, 2, 0, 3);
}

/** The rows of a block's inverse are the cross products of its columns, over its determinant. */
function invert(block: usize): void {
  const u = v128.load(block);
  const v = v128.load(block, 16);
  const p = v128.load(block, 32);
  const first = cross(v, p);
  const terms = f32x4.mul(u, first);
  const scale = all(
    1 / (f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1) + f32x4.extract_lane(terms, 2)),
  );
  const third = f32x4.mul(scale, cross(u, v));
  const upper = f32x4.mul(scale, first);
  const second = f32x4.mul(scale, cross(p, u));
  const low = i32x4.shuffle(upper, second, 0, 4, 1, 5);
  const high = i32x4.shuffle(upper, second, 2, 6, 3, 7);
  v128.store(block, i32x4.shuffle(low, third, 0, 1, 4, 7));
  v128.store(block, i32x4.shuffle(low, third, 2, 3, 5, 7), 16);
  v128.store(block, i32x4.shuffle(high, third, 0, 1, 6, 7), 32);
}

function diagonalOfProduct(left: usize, right: usize): v128 {
  const ofU = inline.always(blockTimes(left, right));
  const ofV = inline.always(blockTimes(left, right + 16));
  return i32x4.shuffle(
    i32x4.shuffle(ofU, ofV, 0, 5, 0, 0),
    inline.always(blockTimes(left, right + 32)),
    0,
    1,
    6,
    7,
  );
}

/**
 * Overwrites the rows of `factors`, a copy of the matrix, with those of L and U, with U's diagonal blocks inverted.
 * The size of the fill that is dropped is added to the diagonal (Wittum 1989). Without that, the sweep amplifies
 * some errors of quadratic elements, the more so the thinner the cells.
 * `places` has an integer for each row, which is 0 before and after. Each row needs the earlier ones.
 */
export function factorBlocks(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  factors: usize,
  places: usize,
): void {
  for (let row = begin; row < end; row++) {
    const first = getInteger(rowStarts, row);
    const stop = getInteger(rowStarts, row + 1);
    const diagonal = getInteger(diagonals, row);
    for (let entry = first; entry < stop; entry++) setInteger(places, getInteger(columns, entry), entry + 1);
    let dropped = all(0);
    for (let entry = first; entry < diagonal; entry++) {
      const earlier = getInteger(columns, entry);
      const pivot = getInteger(diagonals, earlier);
      const lower = blockAt(factors, entry);
      const inverse = blockAt(factors, pivot);
      const u = inline.always(blockTimes(lower, inverse));
      const v = inline.always(blockTimes(lower, inverse + 16));
      v128.store(lower, inline.always(blockTimes(lower, inverse + 32)), 32);
      v128.store(lower, u);
      v128.store(lower, v, 16);
      for (let upper = pivot + 1, last = getInteger(rowStarts, earlier + 1); upper < last; upper++) {
        const place = getInteger(places, getInteger(columns, upper));
        if (place == 0) {
          dropped = f32x4.add(
            dropped,
            f32x4.abs(inline.always(diagonalOfProduct(lower, blockAt(factors, upper)))),
          );
          continue;
        }
        for (let offset: usize = 0; offset < BLOCK_BYTES; offset += 16) {
          const target = blockAt(factors, place - 1) + offset;
          v128.store(
            target,
            f32x4.sub(v128.load(target), inline.always(blockTimes(lower, blockAt(factors, upper) + offset))),
          );
        }
      }
    }
    const own = blockAt(factors, diagonal);
    store<f32>(own, load<f32>(own) + f32x4.extract_lane(dropped, 0));
    store<f32>(own, load<f32>(own, 20) + f32x4.extract_lane(dropped, 1), 20);
    store<f32>(own, load<f32>(own, 40) + f32x4.extract_lane(dropped, 2), 40);
    invert(own);
    for (let entry = first; entry < stop; entry++) setInteger(places, getInteger(columns, entry), 0);
  }
}

/** quads = L⁻¹ residual */
export function solveLower(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  factors: usize,
  residual: usize,
  quads: usize,
): void {
  for (let row = begin; row < end; row++) {
    const sum = inline.always(
      rowTimes(getInteger(rowStarts, row), getInteger(diagonals, row), columns, factors, quads),
    );
    v128.store(quadAt(quads, row), f32x4.sub(inline.always(nodeOf(residual, row)), sum));
  }
}

/** quads = U⁻¹ quads, which is also added to `state`. */
export function solveUpper(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  factors: usize,
  quads: usize,
  state: usize,
): void {
  for (let row = end - 1; row >= begin; row--) {
    const diagonal = getInteger(diagonals, row);
    const own = quadAt(quads, row);
    const sum = inline.always(
      rowTimes(diagonal + 1, getInteger(rowStarts, row + 1), columns, factors, quads),
    );
    v128.store(own, f32x4.sub(v128.load(own), sum));
    const solved = inline.always(blockTimes(blockAt(factors, diagonal), own));
    v128.store(own, solved);
    setPair(state, 3 * row, plus(pair(state, 3 * row), lowPair(solved)));
    set(state, 3 * row + 2, get(state, 3 * row + 2) + f64x2.extract_lane(highPair(solved), 0));
  }
}
