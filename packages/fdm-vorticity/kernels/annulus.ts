// Differences on the conformal image of an annulus. A plane has a row for each of `count` angles ξ, which wrap
// round, and in each row the nodes in η from the inner wall to the outer, padded with zeros to `stride`.
//
// src/conformal/discretisation/level.ts fills two tables with the same weights for each node: `around` node by node,
// and `across` weight by weight, as rows of a plane. Those of `across` are 0 on the walls.
import { at, both, get, minus, pair, plus, products, set, setPair, times } from '@vcycle/core/kernels/simd';

/** The second derivative and the first, each on the nodes from two before to two after. */
const SECOND = 0;
const FIRST = 5;
/** The three-point second derivative's weights on the nodes before and after. */
const BEFORE = 10;
const AFTER = 11;
/** 1 off the walls. */
const INSIDE = 12;
/** Next to a wall, the second derivative's weight on the node three further in. */
const BEYOND = 13;
const WEIGHTS = 14;

/** Row i, which may be up to one turn out of range. */
function rowOf(plane: usize, count: i32, stride: i32, i: i32): usize {
  return at(plane, (i < 0 ? i + count : i >= count ? i - count : i) * stride);
}

function aroundWeight(around: usize, i: i32, which: i32): v128 {
  return both(get(around, WEIGHTS * i + which));
}

function acrossTerm(across: usize, stride: i32, which: i32, row: usize, shift: i32, k: i32): v128 {
  return times(pair(at(across, which * stride), k), pair(at(row, shift), k));
}

/** A derivative in η. */
function fiveAcross(across: usize, stride: i32, which: i32, row: usize, k: i32): v128 {
  const lower = plus(
    acrossTerm(across, stride, which, row, -2, k),
    acrossTerm(across, stride, which + 1, row, -1, k),
  );
  const upper = plus(
    acrossTerm(across, stride, which + 3, row, 1, k),
    acrossTerm(across, stride, which + 4, row, 2, k),
  );
  return plus(plus(lower, upper), acrossTerm(across, stride, which + 2, row, 0, k));
}

/** A derivative in ξ on row i. */
function fiveAround(around: usize, which: i32, field: usize, count: i32, stride: i32, i: i32, k: i32): v128 {
  const lower = products(
    aroundWeight(around, i, which),
    pair(rowOf(field, count, stride, i - 2), k),
    aroundWeight(around, i, which + 1),
    pair(rowOf(field, count, stride, i - 1), k),
  );
  const upper = products(
    aroundWeight(around, i, which + 3),
    pair(rowOf(field, count, stride, i + 1), k),
    aroundWeight(around, i, which + 4),
    pair(rowOf(field, count, stride, i + 2), k),
  );
  return plus(plus(lower, upper), times(aroundWeight(around, i, which + 2), pair(at(field, i * stride), k)));
}

/** out = rhs − Δ field, and 0 on the walls. `last` is the outer wall's node. */
export function laplaceResidual(
  begin: i32,
  end: i32,
  count: i32,
  stride: i32,
  last: i32,
  around: usize,
  across: usize,
  field: usize,
  rhs: usize,
  out: usize,
): void {
  const beyond = at(across, BEYOND * stride);
  for (let i = begin; i < end; i++) {
    const row = at(field, i * stride);
    const target = at(out, i * stride);
    const farLower = rowOf(field, count, stride, i - 2);
    const lower = rowOf(field, count, stride, i - 1);
    const upper = rowOf(field, count, stride, i + 1);
    const farUpper = rowOf(field, count, stride, i + 2);
    const w0 = aroundWeight(around, i, SECOND);
    const w1 = aroundWeight(around, i, SECOND + 1);
    const w2 = aroundWeight(around, i, SECOND + 2);
    const w3 = aroundWeight(around, i, SECOND + 3);
    const w4 = aroundWeight(around, i, SECOND + 4);
    let k = 0;
    do {
      const inXi = plus(
        products(w0, pair(farLower, k), w1, pair(lower, k)),
        plus(products(w3, pair(upper, k), w4, pair(farUpper, k)), times(w2, pair(row, k))),
      );
      const inEta = inline.always(fiveAcross(across, stride, SECOND, row, k));
      const residual = minus(pair(at(rhs, i * stride), k), plus(inXi, inEta));
      setPair(target, k, times(pair(at(across, INSIDE * stride), k), residual));
    } while ((k += 2) < stride);
    set(target, 1, get(target, 1) - get(beyond, 1) * get(row, 4));
    set(target, last - 1, get(target, last - 1) - get(beyond, last - 1) * get(row, last - 4));
  }
}

/** out += factor × (ψ_ξ ω_η − ψ_η ω_ξ), off the walls */
export function addConvection(
  begin: i32,
  end: i32,
  count: i32,
  stride: i32,
  around: usize,
  across: usize,
  factor: f64,
  psi: usize,
  omega: usize,
  out: usize,
): void {
  for (let i = begin; i < end; i++) {
    const here = at(0, i * stride);
    let k = 0;
    do {
      const psiXi = inline.always(fiveAround(around, FIRST, psi, count, stride, i, k));
      const omegaXi = inline.always(fiveAround(around, FIRST, omega, count, stride, i, k));
      const psiEta = inline.always(fiveAcross(across, stride, FIRST, psi + here, k));
      const omegaEta = inline.always(fiveAcross(across, stride, FIRST, omega + here, k));
      const bracket = minus(times(psiXi, omegaEta), times(psiEta, omegaXi));
      setPair(out + here, k, plus(pair(out + here, k), times(both(factor), bracket)));
    } while ((k += 2) < stride);
  }
}

/** out = x y + factor × z, node by node */
export function multiplyAdd(
  begin: i32,
  end: i32,
  stride: i32,
  x: usize,
  y: usize,
  factor: f64,
  z: usize,
  out: usize,
): void {
  let k = begin * stride;
  if (begin >= end) return;
  do setPair(out, k, products(pair(x, k), pair(y, k), both(factor), pair(z, k)));
  while ((k += 2) < end * stride);
}

/**
 * The incomplete LU factors of the five-point −Δ are (D + L) D⁻¹ (D + U), with its own L and U. Stores D⁻¹, and 0
 * on the walls. The range is all rows.
 */
export function factorIncomplete(
  begin: i32,
  end: i32,
  stride: i32,
  around: usize,
  across: usize,
  pivots: usize,
): void {
  const before = at(across, BEFORE * stride);
  const after = at(across, AFTER * stride);
  for (let i = begin; i < end; i++) {
    const weights = at(around, WEIGHTS * i);
    const row = at(pivots, i * stride);
    const withPrevious = i > 0 ? get(weights, BEFORE) * get(weights, AFTER - WEIGHTS) : 0;
    const withFirst = i == end - 1 ? get(weights, AFTER) * get(around, BEFORE) : 0;
    for (let j = 1; get(across, INSIDE * stride + j) != 0; j++) {
      const centre = get(weights, BEFORE) + get(weights, AFTER) + get(before, j) + get(after, j);
      const inRow = get(before, j) * get(after, j - 1) * get(row, j - 1);
      set(
        row,
        j,
        1 / (centre - inRow - withPrevious * get(row, i > 0 ? j - stride : j) - withFirst * get(pivots, j)),
      );
    }
  }
}

/** target += weight × D⁻¹ source */
function addScaledRow(target: usize, weight: v128, pivots: usize, source: usize, stride: i32): void {
  let k = 0;
  do setPair(target, k, plus(pair(target, k), times(times(weight, pair(pivots, k)), pair(source, k))));
  while ((k += 2) < stride);
}

/** out ≈ Δ⁻¹ residual, by those factors. The range is all rows, and `last` is the outer wall's node. */
export function solveIncomplete(
  begin: i32,
  end: i32,
  stride: i32,
  last: i32,
  around: usize,
  across: usize,
  pivots: usize,
  residual: usize,
  out: usize,
): void {
  const before = at(across, BEFORE * stride);
  const after = at(across, AFTER * stride);
  for (let i = begin; i < end; i++) {
    const row = at(out, i * stride);
    const inverse = at(pivots, i * stride);
    const source = at(residual, i * stride);
    const previous = i > 0 ? at(row, -stride) : source;
    const weight = i > 0 ? aroundWeight(around, i, BEFORE) : both(0);
    let k = 0;
    do setPair(row, k, times(pair(inverse, k), minus(times(weight, pair(previous, k)), pair(source, k))));
    while ((k += 2) < stride);
    if (i == end - 1) addScaledRow(row, aroundWeight(around, i, AFTER), inverse, out, stride);
    let value = 0.0;
    k = 1;
    do set(row, k, (value = get(row, k) + get(inverse, k) * get(before, k) * value));
    while (++k < last);
  }
  for (let i = end - 1; i >= begin; i--) {
    const row = at(out, i * stride);
    const inverse = at(pivots, i * stride);
    if (i < end - 1) addScaledRow(row, aroundWeight(around, i, AFTER), inverse, at(row, stride), stride);
    if (i == 0)
      addScaledRow(row, aroundWeight(around, 0, BEFORE), inverse, at(out, (end - 1) * stride), stride);
    let value = 0.0;
    let k = last - 1;
    do set(row, k, (value = get(row, k) + get(inverse, k) * get(after, k) * value));
    while (--k > 0);
  }
}
