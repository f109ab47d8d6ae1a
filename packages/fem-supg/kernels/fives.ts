// Sparse matrices of 5×5 blocks in single precision, and their incomplete factors ILU(0). A block is the first four
// rows of its columns, as five quads, and then its last row. A node's vector is five singles in a row.
import {
  at,
  both,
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
  times,
} from '@vcycle/core/kernels/simd';
import { addScaled, all } from './quads';

const LAST_ROW = 80;

export function fiveAt(blocks: usize, entry: i32): usize {
  return blocks + (entry as usize) * 100;
}

function nodeAt(singles: usize, node: i32): usize {
  return singles + (node as usize) * 20;
}

function elementAt(block: usize, row: i32, column: i32): usize {
  return block + ((row < 4 ? 16 * column + 4 * row : LAST_ROW + 4 * column) as usize);
}

/** Adds factor × weights × (after − before), which are five doubles each, to a column of a block. */
export function addToColumn(
  block: usize,
  column: i32,
  after: usize,
  before: usize,
  weights: usize,
  factor: f64,
): void {
  const low = times(times(both(factor), pair(weights, 0)), minus(pair(after, 0), pair(before, 0)));
  const high = times(times(both(factor), pair(weights, 2)), minus(pair(after, 2), pair(before, 2)));
  const quad = block + ((column as usize) << 4);
  v128.store(quad, f32x4.add(v128.load(quad), narrow(low, high)));
  const last = elementAt(block, 4, column);
  store<f32>(last, load<f32>(last) + ((factor * get(weights, 4) * (get(after, 4) - get(before, 4))) as f32));
}

/** The first four rows of a block, times four singles at `vector` and a fifth. */
function upperTimes(block: usize, vector: usize, fifth: f32): v128 {
  const left = f32x4.add(
    f32x4.mul(v128.load(block), v128.load32_splat(vector)),
    f32x4.mul(v128.load(block, 16), v128.load32_splat(vector, 4)),
  );
  const right = f32x4.add(
    f32x4.mul(v128.load(block, 32), v128.load32_splat(vector, 8)),
    f32x4.mul(v128.load(block, 48), v128.load32_splat(vector, 12)),
  );
  return f32x4.add(left, addScaled(right, fifth, v128.load(block, 64)));
}

function sumOf(quad: v128): f32 {
  const halves = f32x4.add(quad, i64x2.shuffle(quad, quad, 1, 0));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Overwrites the node at `out` with `upper` and `fifth`, less Σ block × node over the entries from `first` to before `stop`. */
function subtractRow(
  first: i32,
  stop: i32,
  columns: usize,
  blocks: usize,
  singles: usize,
  upper: v128,
  fifth: f32,
  out: usize,
): void {
  let sum = all(0);
  let lastSum = all(0);
  for (let entry = first; entry < stop; entry++) {
    const block = fiveAt(blocks, entry);
    const vector = nodeAt(singles, getInteger(columns, entry));
    const last = load<f32>(vector, 16);
    sum = f32x4.add(sum, inline.always(upperTimes(block, vector, last)));
    lastSum = f32x4.add(lastSum, f32x4.mul(v128.load(block, LAST_ROW), v128.load(vector)));
    fifth -= load<f32>(block, LAST_ROW + 16) * last;
  }
  v128.store(out, f32x4.sub(upper, sum));
  store<f32>(out, fifth - inline.always(sumOf(lastSum)), 16);
}

function upperOf(vector: usize, row: i32): v128 {
  return narrow(pair(vector, 5 * row), pair(vector, 5 * row + 2));
}

/** out = base + the node at `singles`, for five doubles. */
function addNode(singles: usize, base: usize, out: usize): void {
  const upper = v128.load(singles);
  setPair(out, 0, plus(pair(base, 0), lowPair(upper)));
  setPair(out, 2, plus(pair(base, 2), highPair(upper)));
  set(out, 4, get(base, 4) + (load<f32>(singles, 16) as f64));
}

/** Rounds a vector to singles, and sets the integer at `nonzero` if any is not 0. */
export function toFives(begin: i32, end: i32, vector: usize, singles: usize, nonzero: usize): void {
  let found = false;
  for (let row = begin; row < end; row++) {
    const upper = inline.always(upperOf(vector, row));
    const last = get(vector, 5 * row + 4) as f32;
    v128.store(nodeAt(singles, row), upper);
    store<f32>(nodeAt(singles, row), last, 16);
    if (v128.any_true(upper) || last != 0) found = true;
  }
  if (found) store<i32>(nonzero, 1);
}

/** out = rhs − A singles. `spare` is as long as `singles`. */
export function fivesResidual(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  blocks: usize,
  singles: usize,
  spare: usize,
  rhs: usize,
  out: usize,
): void {
  for (let row = begin; row < end; row++) {
    const own = nodeAt(spare, row);
    const stop = getInteger(rowStarts, row + 1);
    inline.always(subtractRow(getInteger(rowStarts, row), stop, columns, blocks, singles, all(0), 0, own));
    inline.always(addNode(own, at(rhs, 5 * row), at(out, 5 * row)));
  }
}

/** target += factor × left × right */
function addProduct(target: usize, factor: f32, left: usize, right: usize): void {
  const lastRow = v128.load(left, LAST_ROW);
  const corner = load<f32>(left, LAST_ROW + 16);
  for (let column: usize = 0; column < 5; column++) {
    const vector = right + (column << 4);
    const fifth = load<f32>(right + (column << 2), LAST_ROW);
    const quad = target + (column << 4);
    v128.store(quad, addScaled(v128.load(quad), factor, inline.always(upperTimes(left, vector, fifth))));
    const last = inline.always(sumOf(f32x4.mul(lastRow, v128.load(vector)))) + corner * fifth;
    store<f32>(target + (column << 2), load<f32>(target + (column << 2), LAST_ROW) + factor * last, LAST_ROW);
  }
}

function clear(block: usize): void {
  for (let offset: usize = 0; offset < 96; offset += 16) v128.store(block + offset, all(0));
  store<f32>(block, 0, 96);
}

function copy(from: usize, to: usize): void {
  for (let offset: usize = 0; offset < 96; offset += 16) v128.store(to + offset, v128.load(from + offset));
  store<f32>(to, load<f32>(from, 96), 96);
}

/** Gauss-Jordan elimination with row exchanges, in double precision. `work` has room for 50 doubles. */
function invert(block: usize, work: usize): void {
  for (let row = 0; row < 5; row++) {
    for (let column = 0; column < 5; column++) {
      set(work, 10 * row + column, load<f32>(elementAt(block, row, column)) as f64);
      set(work, 10 * row + 5 + column, row == column ? 1 : 0);
    }
  }
  for (let column = 0; column < 5; column++) {
    let best = column;
    for (let row = column + 1; row < 5; row++)
      if (abs(get(work, 10 * row + column)) > abs(get(work, 10 * best + column))) best = row;
    const scale = both(1 / get(work, 10 * best + column));
    for (let k = 0; k < 10; k += 2) {
      const pivot = times(scale, pair(work, 10 * best + k));
      setPair(work, 10 * best + k, pair(work, 10 * column + k));
      setPair(work, 10 * column + k, pivot);
    }
    for (let row = 0; row < 5; row++) {
      const factor = both(row == column ? 0 : get(work, 10 * row + column));
      for (let k = 0; k < 10; k += 2)
        setPair(
          work,
          10 * row + k,
          minus(pair(work, 10 * row + k), times(factor, pair(work, 10 * column + k))),
        );
    }
  }
  for (let row = 0; row < 5; row++)
    for (let column = 0; column < 5; column++)
      store<f32>(elementAt(block, row, column), get(work, 10 * row + 5 + column) as f32);
}

/** As `factorBlocks`, with the dropped fill on the diagonal too. `work` has room for 100 doubles. */
export function factorFives(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  factors: usize,
  places: usize,
  work: usize,
): void {
  const product = at(work, 50);
  const dropped = at(work, 70);
  for (let row = begin; row < end; row++) {
    const first = getInteger(rowStarts, row);
    const stop = getInteger(rowStarts, row + 1);
    const diagonal = getInteger(diagonals, row);
    for (let entry = first; entry < stop; entry++) setInteger(places, getInteger(columns, entry), entry + 1);
    for (let k = 0; k < 5; k++) set(dropped, k, 0);
    for (let entry = first; entry < diagonal; entry++) {
      const earlier = getInteger(columns, entry);
      const pivot = getInteger(diagonals, earlier);
      const lower = fiveAt(factors, entry);
      clear(product);
      addProduct(product, 1, lower, fiveAt(factors, pivot));
      copy(product, lower);
      for (let upper = pivot + 1, last = getInteger(rowStarts, earlier + 1); upper < last; upper++) {
        const place = getInteger(places, getInteger(columns, upper));
        if (place == 0) clear(product);
        addProduct(place == 0 ? product : fiveAt(factors, place - 1), -1, lower, fiveAt(factors, upper));
        for (let k = 0; k < 5 && place == 0; k++)
          set(dropped, k, get(dropped, k) + abs(load<f32>(elementAt(product, k, k)) as f64));
      }
    }
    const own = fiveAt(factors, diagonal);
    for (let k = 0; k < 5; k++)
      store<f32>(elementAt(own, k, k), load<f32>(elementAt(own, k, k)) + (get(dropped, k) as f32));
    invert(own, work);
    for (let entry = first; entry < stop; entry++) setInteger(places, getInteger(columns, entry), 0);
  }
}

/** Adds U⁻¹ L⁻¹ residual to `state`. `singles` is overwritten. It takes all rows at once. */
export function solveFives(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  diagonals: usize,
  factors: usize,
  residual: usize,
  singles: usize,
  state: usize,
): void {
  for (let row = begin; row < end; row++) {
    const upper = inline.always(upperOf(residual, row));
    const fifth = get(residual, 5 * row + 4) as f32;
    const first = getInteger(rowStarts, row);
    const own = nodeAt(singles, row);
    inline.always(
      subtractRow(first, getInteger(diagonals, row), columns, factors, singles, upper, fifth, own),
    );
  }
  for (let row = end - 1; row >= begin; row--) {
    const diagonal = getInteger(diagonals, row);
    const stop = getInteger(rowStarts, row + 1);
    const own = nodeAt(singles, row);
    inline.always(
      subtractRow(diagonal + 1, stop, columns, factors, singles, v128.load(own), load<f32>(own, 16), own),
    );
    const inverse = fiveAt(factors, diagonal);
    const fifth = load<f32>(own, 16);
    const last = inline.always(sumOf(f32x4.mul(v128.load(inverse, LAST_ROW), v128.load(own))));
    v128.store(own, inline.always(upperTimes(inverse, own, fifth)));
    store<f32>(own, last + load<f32>(inverse, LAST_ROW + 16) * fifth, 16);
    inline.always(addNode(own, at(state, 5 * row), at(state, 5 * row)));
  }
}
