// Point SOR on the centred stencil, in natural order.
import { both, magnitude, over, pair, plus, setPair, times } from '@vcycle/core/kernels/simd';
import { underRelaxationOf, factorOf, scaleOf, sigmaOf, strideOf, upwindingOf } from './coefficients';
import { arm, halfPeclet, firstPlaces, recur, relaxedDiagonal, shifted, viscosity } from './stencil';

function relaxRow(
  convects: boolean,
  from: i32,
  count: i32,
  table: usize,
  psi: usize,
  x: usize,
  rhs: usize,
): void {
  const stride = strideOf(table);
  const scale = scaleOf(table);
  const sigma = sigmaOf(table);
  const upwinding = upwindingOf(table);
  const underRelaxation = underRelaxationOf(table);
  const overGamma = both(1 / factorOf(table, false));
  let k = from;
  let places = firstPlaces();
  let before = pair(x, k - 2);
  let change = both(0);
  do {
    const p = halfPeclet(convects, sigma, psi, k + stride, k - stride);
    const q = halfPeclet(convects, sigma, psi, k - 1, k + 1);
    const nuP = viscosity(convects, upwinding, p);
    const nuQ = viscosity(convects, upwinding, q);
    const centre = pair(x, k);
    const neighbours = plus(
      arm(convects, nuP, p, pair(x, k + 1), centre, shifted(before, centre)),
      arm(convects, nuQ, q, pair(x, k + stride), centre, pair(x, k - stride)),
    );
    const defect = plus(neighbours, times(both(scale), pair(rhs, k)));
    const diagonal = times(both(2), plus(nuP, nuQ));
    const step = over(
      both(1),
      relaxedDiagonal(diagonal, plus(magnitude(p), magnitude(q)), overGamma, underRelaxation),
    );
    change = recur(times(step, defect), times(step, plus(nuP, p)), change);
    setPair(x, k, plus(centre, v128.and(change, f64x2.lt(places, both(count as f64)))));
    before = centre;
    places = plus(places, both(2));
  } while ((k += 2) < from + count);
}

/** One sweep over the inner rows. Each needs the one before, so threads must not share the range. */
export function relaxPoints(
  begin: i32,
  end: i32,
  nx: i32,
  table: usize,
  psi: usize,
  x: usize,
  rhs: usize,
): void {
  for (let row = begin; row < end; row++) {
    const from = (row + 1) * strideOf(table) + 1;
    if (sigmaOf(table) != 0) inline.always(relaxRow(true, from, nx - 1, table, psi, x, rhs));
    else inline.always(relaxRow(false, from, nx - 1, table, psi, x, rhs));
  }
}
