// The conservative central equations, times each node's area A like those of upwind.ts:
//
//   −A (∇²ψ + ω) = b₁
//   A [Re (∂x(u ω) + ∂y(v ω)) − ∇²ω] = b₂
//
// Their order is in the difference tables, which src/box/central.ts fills. A table for x is five rows of
// weights, for the five nodes from two columns before each node; a table for y has five weights a row.
// Near a boundary the five nodes are the five nearest to it.
import {
  at,
  both,
  get,
  nextPair,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import {
  BOTTOM,
  halfOf,
  height,
  lastColumn,
  lastRow,
  LEFT,
  place,
  planeOf,
  RIGHT,
  sticks,
  TOP,
  widths,
} from './level';

function stencilStart(node: i32, last: i32): i32 {
  return max(0, min(node - 2, last - 4));
}

/** The x difference at any one column. */
function alongXAt(table: usize, row: usize, half: i32, last: i32, i: i32): f64 {
  const start = stencilStart(i, last);
  let sum = 0.0;
  for (let n = 0; n < 5; n++)
    sum += get(table, 2 * half * n + place(half, i)) * get(row, place(half, start + n));
  return sum;
}

/** row `out` += factor × the x difference of `row`, at the inner columns; the end columns become 0 */
function addAlongX(out: usize, factor: f64, table: usize, row: usize, half: i32, last: i32): void {
  const stride = 2 * half;
  // The loop takes every stencil to be central, so the two columns next to the ends are done apart.
  const second = get(out, place(half, 1)) + factor * alongXAt(table, row, half, last, 1);
  const lastButOne = get(out, place(half, last - 1)) + factor * alongXAt(table, row, half, last, last - 1);
  for (let parity = 0; parity < 2; parity++) {
    const west = at(row, parity ? -half : half - 1);
    const end = parity * half + 1 + ((last - parity) >> 1);
    let k = place(half, 2 - parity);
    do {
      const near = products(
        pair(at(table, stride), k),
        pair(west, k),
        pair(at(table, 3 * stride), k),
        nextPair(west, k),
      );
      const far = products(
        pair(table, k),
        pair(at(row, -1), k),
        pair(at(table, 4 * stride), k),
        nextPair(row, k),
      );
      const difference = plus(plus(near, far), times(pair(at(table, 2 * stride), k), pair(row, k)));
      setPair(out, k, plus(pair(out, k), times(both(factor), difference)));
    } while ((k += 2) < end);
  }
  set(out, place(half, 1), second);
  set(out, place(half, last - 1), lastButOne);
  set(out, place(half, 0), 0);
  set(out, place(half, last), 0);
}

/** row `out` += factor × the y difference of `field` at row j */
function addAlongY(
  out: usize,
  factor: f64,
  table: usize,
  field: usize,
  stride: i32,
  last: i32,
  j: i32,
): void {
  const first = at(field, stencilStart(j, last) * stride);
  const w0 = both(factor * get(table, 5 * j));
  const w1 = both(factor * get(table, 5 * j + 1));
  const w2 = both(factor * get(table, 5 * j + 2));
  const w3 = both(factor * get(table, 5 * j + 3));
  const w4 = both(factor * get(table, 5 * j + 4));
  let k = 0;
  do {
    const lower = products(w0, pair(first, k), w1, pair(at(first, stride), k));
    const upper = products(w3, pair(at(first, 3 * stride), k), w4, pair(at(first, 4 * stride), k));
    setPair(out, k, plus(plus(lower, upper), plus(pair(out, k), times(w2, pair(at(first, 2 * stride), k)))));
  } while ((k += 2) < stride);
}

function clear(row: usize, stride: i32): void {
  let k = 0;
  do setPair(row, k, both(0));
  while ((k += 2) < stride);
}

/**
 * flux = v ω at every row, which is 0 on the bottom and the top. The row-wise flux u ω needs no storage
 * beyond its row.
 */
export function verticalFlux(
  begin: i32,
  end: i32,
  shape: usize,
  firstX: usize,
  state: usize,
  flux: usize,
): void {
  const half = halfOf(shape);
  const stride = 2 * half;
  for (let j = begin; j < end; j++) {
    const row = at(flux, j * stride);
    const omega = at(state, planeOf(shape) + j * stride);
    clear(row, stride);
    addAlongX(row, -1, firstX, at(state, j * stride), half, lastColumn(shape));
    let k = 0;
    do setPair(row, k, times(pair(row, k), pair(omega, k)));
    while ((k += 2) < stride);
  }
}

/** The residual at the inner nodes, `out` must not be `rhs`. */
export function centralResidual(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  firstX: usize,
  secondX: usize,
  firstY: usize,
  secondY: usize,
  state: usize,
  flux: usize,
  rhs: usize,
  out: usize,
  reynolds: f64,
): void {
  const half = halfOf(shape);
  const stride = 2 * half;
  const plane = planeOf(shape);
  const last = lastColumn(shape);
  const top = lastRow(shape);
  const omegaField = at(state, plane);
  for (let j = max(begin, 1); j < min(end, top); j++) {
    const psi = at(state, j * stride);
    const omega = at(omegaField, j * stride);
    const poisson = at(out, j * stride);
    const transport = at(poisson, plane);

    // The Poisson row first serves as storage for u ω.
    clear(poisson, stride);
    clear(transport, stride);
    addAlongY(poisson, 1, firstY, state, stride, top, j);
    let k = 0;
    do setPair(poisson, k, times(pair(poisson, k), pair(omega, k)));
    while ((k += 2) < stride);
    addAlongX(transport, -reynolds, firstX, poisson, half, last);
    addAlongY(transport, -reynolds, firstY, flux, stride, top, j);
    addAlongX(transport, 1, secondX, omega, half, last);
    addAlongY(transport, 1, secondY, omegaField, stride, top, j);

    k = 0;
    do setPair(poisson, k, pair(omega, k));
    while ((k += 2) < stride);
    addAlongX(poisson, 1, secondX, psi, half, last);
    addAlongY(poisson, 1, secondY, state, stride, top, j);

    const hy = both(height(metrics, half, j));
    k = 0;
    do {
      const area = times(hy, pair(widths(metrics), k));
      setPair(poisson, k, plus(pair(at(rhs, j * stride), k), times(area, pair(poisson, k))));
      setPair(transport, k, plus(pair(at(rhs, plane + j * stride), k), times(area, pair(transport, k))));
    } while ((k += 2) < stride);
  }
}

function alongYAt(table: usize, column: usize, stride: i32, last: i32, j: i32): f64 {
  const start = stencilStart(j, last);
  let sum = 0.0;
  for (let n = 0; n < 5; n++) sum += get(table, 5 * j + n) * get(column, (start + n) * stride);
  return sum;
}

/**
 * The residual on the sides in the range. Taylor's theorem along the normal n, with the wall's speed in b₁:
 *
 *   length × [−ψ₁/h − Σ wₖ (ωₖ + τ ∂²ψₖ/∂t²)] = b₁,   k = 0, 1, 2 from the wall.
 *
 * `formulas` holds 1/h, the three w and τ for each side.
 */
export function wallResidual(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  secondX: usize,
  secondY: usize,
  formulas: usize,
  state: usize,
  rhs: usize,
  out: usize,
): void {
  const half = halfOf(shape);
  const stride = 2 * half;
  const plane = planeOf(shape);
  const last = lastColumn(shape);
  const top = lastRow(shape);
  for (let side = begin; side < end; side++) {
    const formula = at(formulas, 5 * side);
    const horizontal = side == BOTTOM || side == TOP;
    const count = horizontal ? last : top;
    for (let along = horizontal ? 0 : 1; along < count + (horizontal ? 1 : 0); along++) {
      const wall = horizontal
        ? (side == TOP ? top : 0) * stride + place(half, along)
        : along * stride + place(half, side == RIGHT ? last : 0);
      set(out, plane + wall, 0);
      set(out, wall, 0);
      if (!sticks(shape, side) || along == 0 || along == count) continue;
      let sum = 0.0;
      for (let k = 0; k < 3; k++) {
        const i = horizontal ? along : side == LEFT ? k : last - k;
        const j = horizontal ? (side == BOTTOM ? k : top - k) : along;
        const node = j * stride + place(half, i);
        const curvature = horizontal
          ? alongXAt(secondX, at(state, j * stride), half, last, i)
          : alongYAt(secondY, at(state, place(half, i)), stride, top, j);
        sum += get(formula, 1 + k) * (get(state, plane + node) + get(formula, 4) * curvature);
        if (k == 1) sum += get(formula, 0) * get(state, node);
      }
      const length = horizontal ? get(widths(metrics), place(half, along)) : height(metrics, half, along);
      set(out, wall, get(rhs, wall) + length * sum);
    }
  }
}
