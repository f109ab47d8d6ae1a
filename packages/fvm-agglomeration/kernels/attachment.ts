// The forces that keep inviscid flow attached behind a nose. Subsonic gas is given back the total pressure that it has lost:
//
//   f = ρ w (1 − M²)² (L / 2) (u + a e) / √(q² + |L| + ε²),   a = |L| / √(1 + |L|).
//
// L is what the loss takes from q², and w is a node's volume over the length in which L decays. The term along the free
// stream's direction e pushes on gas that has nearly stopped. Round a sharp edge the gas would expand into a vacuum, so
// above the Mach number M₀ it has friction, f = −ρ w q (M² / M₀² − 1)² u. Neither force changes the total enthalpy.
import { at, get, set } from '@vcycle/core/kernels/simd';
import { blockAt, four, Four, scaled } from './blocks';
import { addToColumn } from './flow-jacobian';
import { densityOf, freeU, freeV, GAMMA, loadGas, machSquared, specificHeat } from './gas';

/** ε, in free-stream speeds, and M₀. */
const LEAST_SPEED: f64 = 0.2;
const MOST_MACH: f64 = 1.8;

function totalOverStatic(speedSquared: f64, T: f64): f64 {
  const ratio = 1 + speedSquared / (2 * specificHeat * T);
  return ratio * ratio * ratio * sqrt(ratio);
}

/** Adds the force to the residual `out`. If that is 0, adds its derivative by way of L or M to the `diagonals`. */
export function addAttachingForce(
  begin: i32,
  end: i32,
  gas: usize,
  weights: usize,
  state: usize,
  out: usize,
  diagonals: usize,
): void {
  loadGas(gas);
  const freePressure = 1 / (GAMMA * machSquared);
  const freeTotal = freePressure * totalOverStatic(1, 1);
  for (let node = begin; node < end; node++) {
    if (get(weights, node) == 0) continue;
    const own = at(state, 4 * node);
    const u = get(own, 1);
    const v = get(own, 2);
    const T = get(own, 3);
    const density = densityOf(get(own, 0), T);
    const speedSquared = u * u + v * v;
    const local = (machSquared * speedSquared) / T;
    // The force is `size` times (x, y), and `size` falls with p, q²/2 and T at the three rates.
    let size: f64;
    let x: f64;
    let y: f64;
    let byP: f64 = 0;
    let bySpeed: f64 = 1;
    let byT: f64 = 0;
    if (local < 1) {
      const total = (freePressure + get(own, 0)) * totalOverStatic(speedSquared, T);
      const loss = (4 * freePressure * T * (freeTotal - total)) / (freeTotal + total);
      const factor = ((1 - local) * (1 - local)) / sqrt(speedSquared + abs(loss) + LEAST_SPEED * LEAST_SPEED);
      const push = abs(loss) / sqrt(1 + abs(loss));
      size = 0.5 * loss;
      x = factor * (u + push * freeU);
      y = factor * (v + push * freeV);
      byP = 1 / density;
    } else {
      const excess = max(0, local / (MOST_MACH * MOST_MACH) - 1);
      size = -excess * excess;
      x = sqrt(speedSquared) * u;
      y = sqrt(speedSquared) * v;
      bySpeed = (excess * (6 * excess + 4)) / speedSquared;
      byT = (-2 * excess * (excess + 1)) / T;
    }
    const mass = density * get(weights, node);
    if (out) {
      set(out, 4 * node + 1, get(out, 4 * node + 1) + mass * size * x);
      set(out, 4 * node + 2, get(out, 4 * node + 2) + mass * size * y);
      continue;
    }
    const block = blockAt<Four>(diagonals, node);
    const along = scaled(mass, four(0, x, y, 0));
    addToColumn(block, 0, scaled(byP, along));
    addToColumn(block, 1, scaled(bySpeed * u, along));
    addToColumn(block, 2, scaled(bySpeed * v, along));
    addToColumn(block, 3, scaled(byT, along));
  }
}
