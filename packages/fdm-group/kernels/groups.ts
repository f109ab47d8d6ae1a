// Block SOR on the rotated stencil, in natural order: the explicit decoupled group iteration.
//
// A group is a node a = (i, j), with i and j odd, and b = (i + 1, j + 1). With r their residuals, it moves by
//
//   δ = γ D⁻¹ r,   D = [ d_a  −w_ab ; −w_ba  d_b ]
//
// Where b lies on a wall, a is ungrouped and moves alone. Within a row of groups, a's equation holds the b
// of the group before, with weight w, and nothing else of that group.
//
// The preconditioner I + K acts on D⁻¹A, and K is minus that coupling block. It puts the earlier group's own
// solution in place of its b: r_a gains w [D⁻¹r]_b of that group, and d_a loses w × that b's response to a.
import {
  both,
  magnitude,
  minus,
  over,
  pair,
  plus,
  products,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { underRelaxationOf, factorOf, scaleOf, sigmaOf, strideOf, upwindingOf } from './coefficients';
import { arm, halfPeclet, firstPlaces, recur, relaxedDiagonal, shifted, viscosity } from './stencil';

/** The row has `count` nodes a, from index `from`; the first `paired` have a b. K acts from `firstCoupled` on. */
function relaxRow(
  convects: boolean,
  preconditioned: boolean,
  from: i32,
  count: i32,
  paired: i32,
  firstCoupled: i32,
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
  const overPlain = both(1 / factorOf(table, false));
  const overCoupled = both(1 / factorOf(table, true));
  let k = from;
  let places = firstPlaces();
  // Of the two groups before: b's old value, its change, its change had the group been solved plainly
  // and exactly, and its response to the next a.
  let oldB = pair(x, k + stride - 1);
  let changeB = both(0);
  let solvedB = both(0);
  let response = both(0);
  do {
    const below = k - stride;
    const above = k + stride;
    const beyond = above + stride;
    const hasB = f64x2.lt(places, both(paired as f64));
    const a = pair(x, k);
    const b = pair(x, above + 1);

    const pA = halfPeclet(convects, sigma, psi, above, below + 1);
    const qA = halfPeclet(convects, sigma, psi, below, above + 1);
    const nuPA = viscosity(convects, upwinding, pA);
    const nuQA = viscosity(convects, upwinding, qA);
    const neighboursA = plus(
      arm(convects, nuPA, pA, b, a, pair(x, below)),
      arm(convects, nuQA, qA, shifted(oldB, b), a, pair(x, below + 1)),
    );
    const rA = plus(neighboursA, times(both(scale), pair(rhs, k)));
    const dA = times(both(2), plus(nuPA, nuQA));
    const w = minus(nuQA, qA);
    const wAB = v128.and(minus(nuPA, pA), hasB);

    const pB = halfPeclet(convects, sigma, psi, beyond, k + 1);
    const qB = halfPeclet(convects, sigma, psi, k, beyond + 1);
    const nuPB = viscosity(convects, upwinding, pB);
    const nuQB = viscosity(convects, upwinding, qB);
    const neighboursB = plus(
      arm(convects, nuPB, pB, pair(x, beyond + 1), b, a),
      arm(convects, nuQB, qB, pair(x, beyond), b, pair(x, k + 1)),
    );
    const rB = v128.and(plus(neighboursB, times(both(scale), pair(rhs, above + 1))), hasB);
    const dB = times(both(2), plus(nuPB, nuQB));
    const wBA = v128.and(plus(nuPB, pB), hasB);

    const coupled = v128.and(f64x2.ge(places, both(firstCoupled as f64)), hasB);
    const inverse = over(both(1), minus(times(dA, dB), times(wAB, wBA)));
    let loss = both(0);
    let overGamma = overPlain;
    if (preconditioned) {
      overGamma = v128.bitselect(overCoupled, overGamma, coupled);
      const earlier = response;
      response = times(times(dA, inverse), plus(nuQB, qB));
      loss = v128.and(times(w, shifted(earlier, response)), coupled);
    }
    // The entries of D/γ. Fast flow raises only its diagonal: D is then far from symmetric, and scaling it
    // whole leaves some errors growing however small γ is.
    const mA = relaxedDiagonal(
      minus(dA, loss),
      plus(magnitude(pA), magnitude(qA)),
      overGamma,
      underRelaxation,
    );
    const mB = relaxedDiagonal(dB, plus(magnitude(pB), magnitude(qB)), overGamma, underRelaxation);
    const mAB = times(wAB, overGamma);
    const mBA = times(wBA, overGamma);
    const step = over(both(1), minus(times(mA, mB), times(mAB, mBA)));
    const offset = times(step, products(mBA, rA, mA, rB));
    const gain = times(step, times(mBA, w));

    // What each a takes from the b before it.
    let taken: v128;
    if (preconditioned) {
      const solvedOffset = times(inverse, products(wBA, rA, dA, rB));
      const solvedGain = times(inverse, times(wBA, w));
      // The first of the pair, then both.
      const carried = shifted(changeB, changeB);
      const first = v128.bitselect(shifted(solvedB, solvedB), carried, coupled);
      const changes = shifted(changeB, plus(offset, times(gain, first)));
      taken = v128.bitselect(
        shifted(solvedB, plus(solvedOffset, times(solvedGain, carried))),
        changes,
        coupled,
      );
      solvedB = plus(solvedOffset, times(solvedGain, changes));
      changeB = plus(offset, times(gain, taken));
    } else {
      const earlier = changeB;
      changeB = recur(offset, gain, earlier);
      taken = shifted(earlier, changeB);
    }
    const changeA = times(step, products(mB, plus(rA, times(w, taken)), mAB, rB));
    setPair(x, k, plus(a, v128.and(changeA, f64x2.lt(places, both(count as f64)))));
    setPair(x, above + 1, plus(b, changeB));
    oldB = b;
    places = plus(places, both(2));
  } while ((k += 2) < from + count);
}

/**
 * One sweep over the rows of groups. Each needs the one before, so threads must not share the range.
 * K acts on the last `coupled` groups of each row.
 */
export function relaxGroups(
  begin: i32,
  end: i32,
  nx: i32,
  ny: i32,
  coupled: i32,
  table: usize,
  psi: usize,
  x: usize,
  rhs: usize,
): void {
  const n = nx >> 1;
  for (let row = begin; row < end; row++) {
    const k = (2 * row + 1) * strideOf(table);
    const m = 2 * row + 2 < ny ? (nx - 1) >> 1 : 0;
    const c = m - coupled;
    if (sigmaOf(table) != 0 && coupled > 0)
      inline.always(relaxRow(true, true, k, n, m, c, table, psi, x, rhs));
    else if (sigmaOf(table) != 0) inline.always(relaxRow(true, false, k, n, m, c, table, psi, x, rhs));
    else if (coupled > 0) inline.always(relaxRow(false, true, k, n, m, c, table, psi, x, rhs));
    else inline.always(relaxRow(false, false, k, n, m, c, table, psi, x, rhs));
  }
}
