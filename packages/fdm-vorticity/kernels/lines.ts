// The homotopy's linear operator, times each node's area A. It is Newton's linearisation about ψ₀ and ω₀:
//
//   −A (∇²ψ + ω) = b₁
//   A (Re u₀·∇ω + Re u·∇ω₀ − ∇²ω) = b₂
//
// Both convective terms have upwind differences. The second carries ψ along the contours of ω₀, and upwinding it
// keeps the determinant of each node's block positive (Luchini 1991).
//
// The kernels work along lines of either direction, two at a time.
import {
  at,
  both,
  gather,
  magnitude,
  minus,
  over,
  pair,
  plus,
  products,
  scatter,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { AFTER, BEFORE, entries, entry, offset, WALL_AFTER, WALL_BEFORE, WIDTH } from './line-axis';

function moveTowards(values: usize, a: i32, b: i32, target: v128, factor: f64): void {
  if (factor == 1) scatter(values, a, b, target);
  else scatter(values, a, b, products(both(factor), target, both(1 - factor), gather(values, a, b)));
}

/**
 * The inner nodes 1 to `last` − 1 of two lines, which may be the same. `convection` is Re/4 for lines along x,
 * and −Re/4 along y. Without `relax`, the residual goes to `out`.
 *
 * With it, each line's ψ and ω are solved for together, and with the ω of the walls that they touch, by block
 * elimination: (ψ, ω) = E (ψ, ω)ₙₑₓₜ + f, with E and f kept in `out`. They move by `factor` times their change.
 */
function twoLines(
  along: usize,
  across: usize,
  last: i32,
  first: i32,
  second: i32,
  plane: i32,
  convection: f64,
  frozen: usize,
  state: usize,
  rhs: usize,
  out: usize,
  relax: boolean,
  factor: f64,
): void {
  const a = offset(across, first);
  const b = offset(across, second);
  const lowA = offset(across, first - 1);
  const lowB = offset(across, second - 1);
  const highA = offset(across, first + 1);
  const highB = offset(across, second + 1);
  const thickness = entries(across, first, second, WIDTH);
  const c = both(convection);
  let e11 = both(0);
  let e12 = both(0);
  let e21 = both(0);
  let e22 = both(0);
  let f1 = both(0);
  let f2 = gather(at(state, plane + offset(along, 0)), a, b);

  let n = 1;
  do {
    const before = offset(along, n - 1);
    const here = offset(along, n);
    const after = offset(along, n + 1);
    const psi = at(state, here);
    const omega = at(psi, plane);
    const width = both(entry(along, n, WIDTH));
    const psiBefore = times(thickness, both(entry(along, n, BEFORE)));
    const psiAfter = times(thickness, both(entry(along, n, AFTER)));
    const psiLow = times(width, entries(across, first, second, BEFORE));
    const psiHigh = times(width, entries(across, first, second, AFTER));

    const flow = times(
      c,
      minus(gather(at(frozen, here), highA, highB), gather(at(frozen, here), lowA, lowB)),
    );
    const cross = times(c, minus(gather(at(frozen, before), a, b), gather(at(frozen, after), a, b)));
    const omegaBefore = plus(psiBefore, plus(magnitude(flow), flow));
    const omegaAfter = plus(psiAfter, minus(magnitude(flow), flow));
    const omegaLow = plus(psiLow, plus(magnitude(cross), cross));
    const omegaHigh = plus(psiHigh, minus(magnitude(cross), cross));

    const omega0 = at(frozen, plane + here);
    const psiFlow = times(c, minus(gather(omega0, lowA, lowB), gather(omega0, highA, highB)));
    const psiCross = times(
      c,
      minus(gather(at(frozen, plane + after), a, b), gather(at(frozen, plane + before), a, b)),
    );
    const couplingBefore = plus(magnitude(psiFlow), psiFlow);
    const couplingAfter = minus(magnitude(psiFlow), psiFlow);
    const couplingLow = plus(magnitude(psiCross), psiCross);
    const couplingHigh = minus(magnitude(psiCross), psiCross);

    const area = times(width, thickness);
    const couplingCentre = plus(plus(couplingBefore, couplingAfter), plus(couplingLow, couplingHigh));
    const psiCentre = plus(plus(psiBefore, psiAfter), plus(psiLow, psiHigh));
    const omegaCentre = plus(plus(omegaBefore, omegaAfter), plus(omegaLow, omegaHigh));
    const psiBeside = products(psiLow, gather(psi, lowA, lowB), psiHigh, gather(psi, highA, highB));
    const omegaBeside = products(omegaLow, gather(omega, lowA, lowB), omegaHigh, gather(omega, highA, highB));
    const s1 = plus(gather(at(rhs, here), a, b), psiBeside);
    const couplingBeside = products(
      couplingLow,
      gather(psi, lowA, lowB),
      couplingHigh,
      gather(psi, highA, highB),
    );
    const s2 = plus(gather(at(rhs, plane + here), a, b), plus(omegaBeside, couplingBeside));

    if (relax) {
      const walls = plus(
        products(
          omegaBefore,
          both(entry(along, n, WALL_BEFORE)),
          omegaAfter,
          both(entry(along, n, WALL_AFTER)),
        ),
        products(
          omegaLow,
          entries(across, first, second, WALL_BEFORE),
          omegaHigh,
          entries(across, first, second, WALL_AFTER),
        ),
      );
      // The pivot block is [d11, −d12; −d21, d22].
      const d11 = minus(psiCentre, times(psiBefore, e11));
      const d12 = plus(area, times(psiBefore, e12));
      const d21 = minus(products(couplingBefore, e11, omegaBefore, e21), plus(couplingCentre, walls));
      const d22 = minus(omegaCentre, products(couplingBefore, e12, omegaBefore, e22));
      const inverse = over(both(1), minus(times(d11, d22), times(d12, d21)));
      const g1 = plus(s1, times(psiBefore, f1));
      const g2 = plus(
        plus(s2, times(walls, gather(psi, a, b))),
        products(couplingBefore, f1, omegaBefore, f2),
      );
      setPair(out, 12 * n, (e11 = times(inverse, products(d22, psiAfter, d12, couplingAfter))));
      setPair(out, 12 * n + 2, (e12 = times(inverse, times(d12, omegaAfter))));
      setPair(out, 12 * n + 4, (e21 = times(inverse, products(d21, psiAfter, d11, couplingAfter))));
      setPair(out, 12 * n + 6, (e22 = times(inverse, times(d11, omegaAfter))));
      setPair(out, 12 * n + 8, (f1 = times(inverse, products(d22, g1, d12, g2))));
      setPair(out, 12 * n + 10, (f2 = times(inverse, products(d21, g1, d11, g2))));
    } else {
      const previous = at(state, before);
      const next = at(state, after);
      const psiInLine = products(psiBefore, gather(previous, a, b), psiAfter, gather(next, a, b));
      const omegaInLine = products(
        omegaBefore,
        gather(at(previous, plane), a, b),
        omegaAfter,
        gather(at(next, plane), a, b),
      );
      const couplingInLine = products(
        couplingBefore,
        gather(previous, a, b),
        couplingAfter,
        gather(next, a, b),
      );
      const carried = products(couplingCentre, gather(psi, a, b), omegaCentre, gather(omega, a, b));
      const own = minus(times(psiCentre, gather(psi, a, b)), times(area, gather(omega, a, b)));
      scatter(at(out, here), a, b, minus(plus(s1, psiInLine), own));
      scatter(at(out, plane + here), a, b, minus(plus(s2, plus(omegaInLine, couplingInLine)), carried));
    }
  } while (++n < last);
  if (!relax) return;

  f1 = both(0);
  f2 = gather(at(state, plane + offset(along, last)), a, b);
  while (--n > 0) {
    const psi = plus(pair(out, 12 * n + 8), products(pair(out, 12 * n), f1, pair(out, 12 * n + 2), f2));
    f2 = plus(pair(out, 12 * n + 10), products(pair(out, 12 * n + 4), f1, pair(out, 12 * n + 6), f2));
    f1 = psi;
    inline.always(moveTowards(at(state, offset(along, n)), a, b, f1, factor));
    inline.always(moveTowards(at(state, plane + offset(along, n)), a, b, f2, factor));
  }
}

/**
 * Solves every other line, from line `colour` (1 or 2) to before `lines`. The range counts pairs of them.
 * The walls' ω must fit ψ before, and be refreshed after. `scratch` has 12 × `last` values for each pair.
 */
export function relaxLines(
  begin: i32,
  end: i32,
  along: usize,
  across: usize,
  last: i32,
  lines: i32,
  colour: i32,
  plane: i32,
  convection: f64,
  frozen: usize,
  state: usize,
  rhs: usize,
  scratch: usize,
): void {
  const own = at(scratch, 12 * last * begin);
  for (let line = colour + 4 * begin; line < min(colour + 4 * end, lines); line += 4) {
    const partner = line + 2 < lines ? line + 2 : line;
    inline.always(
      twoLines(along, across, last, line, partner, plane, convection, frozen, state, rhs, own, true, 1),
    );
  }
}

/** Line SOR: as `relaxLines`, but takes all inner lines in order. Threads must not share the range, which counts them. */
export function relaxLinesInOrder(
  begin: i32,
  end: i32,
  along: usize,
  across: usize,
  last: i32,
  factor: f64,
  plane: i32,
  convection: f64,
  frozen: usize,
  state: usize,
  rhs: usize,
  scratch: usize,
): void {
  for (let line = begin + 1; line <= end; line++)
    twoLines(along, across, last, line, line, plane, convection, frozen, state, rhs, scratch, true, factor);
}

/** The residual at the inner nodes. The range counts groups of four lines. */
export function lineResidual(
  begin: i32,
  end: i32,
  along: usize,
  across: usize,
  last: i32,
  lines: i32,
  plane: i32,
  convection: f64,
  frozen: usize,
  state: usize,
  rhs: usize,
  out: usize,
): void {
  for (let line = 1 + 4 * begin; line < min(1 + 4 * end, lines); line += 2) {
    const partner = min(line + 1, lines - 1);
    inline.always(
      twoLines(along, across, last, line, partner, plane, convection, frozen, state, rhs, out, false, 1),
    );
  }
}
