// The first-order equations of Luchini (1991), in our sign ω = −∇²ψ and times the area A of each node's
// control volume. With L the five-point Laplacian times A, and c = Re/4:
//
//   −Lψ − A ω = b₁
//   −Lω + c [ψ_NS ω_EW − ψ_EW ω_NS − |ψ_NS| δx²ω − |ψ_EW| δy²ω − |ω_NS| δx²ψ − |ω_EW| δy²ψ] = b₂
//
// The second is his (9), with each one-sided difference written as a central one and a second difference.
// Without its last two terms it is his (3). At a wall node the first equation, over half a control
// volume, is Thom's formula for ω, and the wall's speed is in b₁.
import {
  at,
  both,
  get,
  magnitude,
  minus,
  nextPair,
  over,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import {
  BOTTOM,
  evenWeights,
  halfOf,
  height,
  lastColumn,
  lastRow,
  LEFT,
  rowOddWeight,
  place,
  planeOf,
  RIGHT,
  rowEvenWeight,
  sticks,
  TOP,
  oddWeights,
  widths,
} from './level';

/**
 * Thom's formula at the wall node `node`, whose neighbour `inner` is 1/`inverse` away and whose control
 * volume is `length` along the wall. Stores the residual in `out`, or with no `out` solves for ω.
 */
function wallNode(
  state: usize,
  rhs: usize,
  out: usize,
  plane: i32,
  node: i32,
  inner: i32,
  length: f64,
  inverse: f64,
): void {
  const halfArea = (0.5 * length) / inverse;
  const residual =
    get(rhs, node) + length * inverse * get(state, inner) + halfArea * get(state, plane + node);
  if (out) set(out, node, residual);
  else set(state, plane + node, get(state, plane + node) - residual / halfArea);
}

/** Every wall node of row j whose column has the given parity. With `out`, all else on the boundary is 0. */
function wallNodes(
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  out: usize,
  j: i32,
  parity: i32,
): void {
  const half = halfOf(shape);
  const plane = planeOf(shape);
  const last = lastColumn(shape);
  const row = 2 * half * j;
  const onWall = j == 0 || j == lastRow(shape);
  for (let i = onWall ? parity : 0; i <= last; i += onWall ? 2 : last) {
    if ((i & 1) != parity) continue;
    const node = row + place(half, i);
    const side = onWall ? (j == 0 ? BOTTOM : TOP) : i == 0 ? LEFT : RIGHT;
    if (out) set(out, plane + node, 0);
    if (!sticks(shape, side) || (onWall && (i == 0 || i == last))) {
      if (out) set(out, node, 0);
    } else if (onWall) {
      const inverse = 2 * rowEvenWeight(metrics, half, j);
      const inner = j == 0 ? node + 2 * half : node - 2 * half;
      wallNode(state, rhs, out, plane, node, inner, get(widths(metrics), node - row), inverse);
    } else {
      const inverse = 2 * get(evenWeights(metrics, half), node - row);
      const inner = row + place(half, i == 0 ? 1 : last - 1);
      wallNode(state, rhs, out, plane, node, inner, height(metrics, half, j), inverse);
    }
  }
}

/**
 * The inner nodes of row j whose column has the given parity. Both equations are linear in ψ and ω at
 * the centre,
 *
 *   d ψ − ½A ω = ½s₁,   a₁ ψ + a₂ ω = ½s₂,
 *
 * and upwinding ψ makes a₁ positive, so the determinant d a₂ + ½A a₁ only grows with Re.
 * `relax` solves this system; otherwise its residual goes to `out`. Opposite neighbours enter by their
 * sum and their difference, which diffusion and convection share.
 */
function innerNodes(
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  out: usize,
  j: i32,
  parity: i32,
  reynolds: f64,
  psiUpwinding: f64,
  relax: boolean,
): void {
  const half = halfOf(shape);
  const plane = planeOf(shape);
  const stride = 2 * half;
  const first = place(half, 2 - parity);
  const count = (lastColumn(shape) - 1 + parity) >> 1;
  const node = j * stride + first;
  const psi = at(state, node);
  const omega = at(psi, plane);
  const toWest = parity ? -half : half - 1;
  const psiOut = at(relax ? state : out, node);
  const omegaOut = at(psiOut, plane);
  const hy = both(height(metrics, half, j));
  const halfHy = both(0.5 * height(metrics, half, j));
  const rowEven = both(rowEvenWeight(metrics, half, j));
  const rowOdd = both(rowOddWeight(metrics, half, j));
  const c = both(0.25 * reynolds);
  const cPsi = relax ? c : both(0.25 * reynolds * psiUpwinding);
  const oneHalf = both(0.5);
  // An odd count spills into the next place, which is put back afterwards.
  const psiBeyond = get(psiOut, count);
  const omegaBeyond = get(omegaOut, count);

  let k = 0;
  do {
    const psiW = pair(at(psi, toWest), k);
    const psiE = nextPair(at(psi, toWest), k);
    const psiS = pair(at(psi, -stride), k);
    const psiN = pair(at(psi, stride), k);
    const psiSumX = plus(psiE, psiW);
    const psiSumY = plus(psiN, psiS);
    const psiEW = minus(psiE, psiW);
    const psiNS = minus(psiN, psiS);

    const hx = pair(at(widths(metrics), first), k);
    const evenX = times(hy, pair(at(evenWeights(metrics, half), first), k));
    const oddX = times(hy, pair(at(oddWeights(metrics, half), first), k));
    const evenY = times(hx, rowEven);
    const oddY = times(hx, rowOdd);
    const psiNeighbours = plus(products(evenX, psiSumX, oddX, psiEW), products(evenY, psiSumY, oddY, psiNS));
    // Parking s₁ makes V8 finish it before it loads ω, and so keeps the rest in registers.
    setPair(psiOut, k, plus(psiNeighbours, pair(at(rhs, node), k)));

    const omegaW = pair(at(omega, toWest), k);
    const omegaE = nextPair(at(omega, toWest), k);
    const omegaS = pair(at(omega, -stride), k);
    const omegaN = pair(at(omega, stride), k);
    const omegaEW = minus(omegaE, omegaW);
    const omegaNS = minus(omegaN, omegaS);
    const flowX = times(c, psiNS);
    const flowDown = times(c, psiEW);
    const diffusionX = plus(evenX, magnitude(flowX));
    const diffusionY = plus(evenY, magnitude(flowDown));
    const omegaTerms = plus(
      products(diffusionX, plus(omegaE, omegaW), minus(oddX, flowX), omegaEW),
      products(diffusionY, plus(omegaN, omegaS), plus(oddY, flowDown), omegaNS),
    );
    const psiUpwindX = magnitude(times(cPsi, omegaNS));
    const psiUpwindY = magnitude(times(cPsi, omegaEW));
    const psiTerms = products(psiUpwindX, psiSumX, psiUpwindY, psiSumY);
    const s2 = plus(omegaTerms, plus(psiTerms, pair(at(rhs, plane + node), k)));

    const s1 = pair(psiOut, k);
    const d = plus(evenX, evenY);
    const halfArea = times(hx, halfHy);
    const a1 = plus(psiUpwindX, psiUpwindY);
    const a2 = plus(diffusionX, diffusionY);
    if (relax) {
      const inverse = over(oneHalf, products(d, a2, halfArea, a1));
      setPair(psiOut, k, times(inverse, products(a2, s1, halfArea, s2)));
      setPair(omegaOut, k, times(inverse, minus(times(d, s2), times(a1, s1))));
    } else {
      const twicePsi = plus(pair(psi, k), pair(psi, k));
      const twiceOmega = plus(pair(omega, k), pair(omega, k));
      setPair(psiOut, k, plus(minus(s1, times(d, twicePsi)), times(halfArea, twiceOmega)));
      setPair(omegaOut, k, minus(s2, products(a1, twicePsi, a2, twiceOmega)));
    }
  } while ((k += 2) < count);
  set(psiOut, count, psiBeyond);
  set(omegaOut, count, omegaBeyond);
}

const RED = 0;
const BLACK = 1;

function relaxRow(
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  reynolds: f64,
  j: i32,
  colour: i32,
): void {
  const parity = (j + colour) & 1;
  if (j > 0 && j < lastRow(shape)) {
    inline.always(innerNodes(shape, metrics, state, rhs, 0, j, parity, reynolds, 1, true));
  }
  wallNodes(shape, metrics, state, rhs, 0, j, parity);
}

/**
 * Red-black sweeps in one pass each: a row's black nodes follow as soon as the red ones around them are
 * done. Black nodes in a row next to another thread's range are left to `finishSweep`, so a shared span
 * takes one sweep at a time.
 */
export function sweep(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  reynolds: f64,
  sweeps: i32,
): void {
  for (let count = 0; count < sweeps; count++) {
    for (let j = begin; j < end; j++) {
      relaxRow(shape, metrics, state, rhs, reynolds, j, RED);
      if (j - 1 > begin || (j == 1 && begin == 0))
        relaxRow(shape, metrics, state, rhs, reynolds, j - 1, BLACK);
    }
    if (end > lastRow(shape) && end - 1 > begin)
      relaxRow(shape, metrics, state, rhs, reynolds, end - 1, BLACK);
  }
}

export function finishSweep(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  reynolds: f64,
): void {
  if (begin > 0 || end == 1) relaxRow(shape, metrics, state, rhs, reynolds, begin, BLACK);
  if (end <= lastRow(shape) && end - 1 > begin)
    relaxRow(shape, metrics, state, rhs, reynolds, end - 1, BLACK);
}

/** `psiUpwinding` is 1 for equation (9) and 0 for equation (3). */
export function upwindResidual(
  begin: i32,
  end: i32,
  shape: usize,
  metrics: usize,
  state: usize,
  rhs: usize,
  out: usize,
  reynolds: f64,
  psiUpwinding: f64,
): void {
  for (let j = begin; j < end; j++) {
    for (let parity = 0; parity < 2; parity++) {
      if (j > 0 && j < lastRow(shape)) {
        inline.always(innerNodes(shape, metrics, state, rhs, out, j, parity, reynolds, psiUpwinding, false));
      }
      wallNodes(shape, metrics, state, rhs, out, j, parity);
    }
  }
}
