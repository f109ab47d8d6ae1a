// The five-point form of −∇²x + Re (ψ_y x_x − ψ_x x_y) = f, on the lattices of src/discretisation/lattice.ts:
//
//   (ν_p − p)(x − x_E) + (ν_p + p)(x − x_W) + (ν_q − q)(x − x_N) + (ν_q + q)(x − x_S) = scale × f
//
// with half the cell Péclet numbers p = σ (ψ_N − ψ_S) and q = σ (ψ_W − ψ_E), and σ = Re/4. The rotated stencil is the same
// formula turned by 45°: E is the node to the north-east. The viscosities ν are 1 but on coarse levels.
// With σ = 0 it is Poisson's equation, for which each kernel has a copy that never reads ψ.
import { both, magnitude, minus, pair, plus, products, set, setPair, times } from '@vcycle/core/kernels/simd';
import { scaleOf, sigmaOf, strideOf, upwindingOf } from './coefficients';

/** The cell Péclet number, halved, along one arm of the stencil, from ψ at the ends of the other. */
export function halfPeclet(convects: boolean, sigma: f64, psi: usize, left: i32, right: i32): v128 {
  return convects ? times(both(sigma), minus(pair(psi, left), pair(psi, right))) : both(0);
}

/** With `upwinding` 1, the least viscosity that leaves no weight negative. */
export function viscosity(convects: boolean, upwinding: f64, p: v128): v128 {
  return convects ? f64x2.pmax(both(1), times(both(upwinding), magnitude(p))) : both(1);
}

/** What the two neighbours on one arm add to the residual. */
export function arm(convects: boolean, nu: v128, p: v128, ahead: v128, centre: v128, behind: v128): v128 {
  const secondDifference = plus(minus(ahead, centre), minus(behind, centre));
  return convects ? products(nu, secondDifference, p, minus(behind, ahead)) : secondDifference;
}

/**
 * The diagonal over the local relaxation factor, min(γ, 2 / (1 + 2 underRelaxation × halfPeclets / diagonal)).
 * With `underRelaxation` 1 this is the rule of Botta and Veldman (1982).
 */
export function relaxedDiagonal(
  diagonal: v128,
  halfPeclets: v128,
  overGamma: v128,
  underRelaxation: f64,
): v128 {
  return f64x2.pmax(
    times(diagonal, overGamma),
    products(diagonal, both(0.5), halfPeclets, both(underRelaxation)),
  );
}

/** The pair that starts one element earlier than `current`, given the pair before it. */
export function shifted(previous: v128, current: v128): v128 {
  return i64x2.shuffle(previous, current, 1, 2);
}

/**
 * The next two terms of δₖ = offsetₖ + gainₖ δₖ₋₁. Natural ordering is this recurrence along a row; solved
 * a pair at a time, it leaves one product and one sum on the critical path, and the rest vectorises.
 */
export function recur(offset: v128, gain: v128, previous: v128): v128 {
  const own = plus(offset, times(gain, shifted(both(0), offset)));
  return plus(own, times(times(gain, shifted(both(1), gain)), i64x2.shuffle(previous, previous, 1, 1)));
}

/** 0 and 1: the places along a row of its first pair. */
export function firstPlaces(): v128 {
  return f64x2(0, 1);
}

function residualRun(
  convects: boolean,
  from: i32,
  to: i32,
  east: i32,
  north: i32,
  west: i32,
  south: i32,
  table: usize,
  psi: usize,
  x: usize,
  rhs: usize,
  out: usize,
): void {
  const scale = scaleOf(table);
  const sigma = sigmaOf(table);
  const upwinding = upwindingOf(table);
  let k = from;
  do {
    const p = halfPeclet(convects, sigma, psi, k + north, k + south);
    const q = halfPeclet(convects, sigma, psi, k + west, k + east);
    const centre = pair(x, k);
    const neighbours = plus(
      arm(convects, viscosity(convects, upwinding, p), p, pair(x, k + east), centre, pair(x, k + west)),
      arm(convects, viscosity(convects, upwinding, q), q, pair(x, k + north), centre, pair(x, k + south)),
    );
    setPair(out, k, plus(pair(rhs, k), times(both(1 / scale), neighbours)));
  } while ((k += 2) < to);
}

/** out = f − A x at the inner nodes of these rows, and 0 in the rest of them. */
export function residual(
  begin: i32,
  end: i32,
  rotated: i32,
  nx: i32,
  ny: i32,
  table: usize,
  psi: usize,
  x: usize,
  rhs: usize,
  out: usize,
): void {
  const stride = strideOf(table);
  for (let j = begin; j < end; j++) {
    const odd = rotated & j;
    const from = j * stride + 1 - odd;
    const to = j > 0 && j < ny ? from + ((nx - 1 + odd) >> rotated) : from;
    const e = rotated ? stride + odd : 1;
    const n = rotated ? e - 1 : stride;
    const w = rotated ? odd - 1 - stride : -1;
    const s = rotated ? w + 1 : -stride;
    if (to > from && sigmaOf(table) != 0)
      inline.always(residualRun(true, from, to, e, n, w, s, table, psi, x, rhs, out));
    else if (to > from) inline.always(residualRun(false, from, to, e, n, w, s, table, psi, x, rhs, out));
    if (!odd) set(out, j * stride, 0);
    for (let k = to; k < (j + 1) * stride; k++) set(out, k, 0);
  }
}
