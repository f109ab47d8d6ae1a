// The matrix M / Δt of a flow's step in pseudo-time.
import { get, setSingle } from '@vcycle/core/kernels/simd';
import { blockAt, four, Four, scaled, setColumn } from './blocks';
import {
  densityOf,
  enthalpyOf,
  GAMMA,
  loadGas,
  machSquared,
  perEnthalpy,
  referenceSpeedSquared,
  specificHeat,
} from './gas';

/**
 * Volume over time step, times the preconditioned ∂Q/∂W, at a Courant number of 1. A cell's size is the root of its
 * volume: the lines take care of its thickness. `eddyMassBlocks` is 0 in laminar flow.
 */
export function flowMassBlocks(
  begin: i32,
  end: i32,
  gas: usize,
  volumes: usize,
  state: usize,
  massBlocks: usize,
  eddyMassBlocks: usize,
): void {
  loadGas(gas);
  for (let node = begin; node < end; node++) {
    const u = get(state, 4 * node + 1);
    const v = get(state, 4 * node + 2);
    const T = get(state, 4 * node + 3);
    const density = densityOf(get(state, 4 * node), T);
    const reference = referenceSpeedSquared(u * u + v * v, T / machSquared);
    const rate = sqrt(get(volumes, node)) * (sqrt(u * u + v * v) + sqrt(reference));
    const own = scaled(rate, four(1, u, v, enthalpyOf(u, v, T)));
    const mass = rate * density;
    const block = blockAt<Four>(massBlocks, node);
    const compressibility = 1 / reference + ((GAMMA - 1) * machSquared) / T;
    setColumn<Four>(block, 0, f32x4.add(scaled(compressibility, own), four(0, 0, 0, -rate * perEnthalpy)));
    setColumn<Four>(block, 1, four(0, mass, 0, mass * u * perEnthalpy));
    setColumn<Four>(block, 2, four(0, 0, mass, mass * v * perEnthalpy));
    setColumn<Four>(
      block,
      3,
      f32x4.add(scaled(-density / T, own), four(0, 0, 0, mass * specificHeat * perEnthalpy)),
    );
    if (eddyMassBlocks) setSingle(eddyMassBlocks, node, mass as f32);
  }
}
