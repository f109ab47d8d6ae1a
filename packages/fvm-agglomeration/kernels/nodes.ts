// What the fluxes need at the nodes, beside the state.
import { at, both, get, getInteger, minus, pair, plus, set, setPair, times } from '@vcycle/core/kernels/simd';
import { densityOf, EDDY_UNIT, freeViscosity, loadGas, sutherland } from './gas';
import {
  BY_X,
  BY_Y,
  DENSITY,
  EDDY_GRADIENT,
  EDDY_VISCOSITY,
  gradientAt,
  propertiesAt,
  VISCOSITY,
} from './records';
import { viscousDamping } from './spalart-allmaras';

/** A gradient is the sum of the differences to a node's neighbours, each times its entry's pair of `weights`. */
export function nodeGradients(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  weights: usize,
  eddyOffset: i32,
  state: usize,
  gradients: usize,
): void {
  const eddies = at(state, eddyOffset);
  for (let node = begin; node < end; node++) {
    const low = pair(state, 4 * node);
    const high = pair(state, 4 * node + 2);
    const eddy = get(eddies, node);
    let lowX = both(0);
    let highX = both(0);
    let lowY = both(0);
    let highY = both(0);
    let ofEddy = both(0);
    let entry = getInteger(rowStarts, node);
    const stop = getInteger(rowStarts, node + 1);
    do {
      const other = getInteger(columns, entry);
      const x = both(get(weights, 2 * entry));
      const y = both(get(weights, 2 * entry + 1));
      const lowJump = minus(pair(state, 4 * other), low);
      const highJump = minus(pair(state, 4 * other + 2), high);
      lowX = plus(lowX, times(x, lowJump));
      highX = plus(highX, times(x, highJump));
      lowY = plus(lowY, times(y, lowJump));
      highY = plus(highY, times(y, highJump));
      if (eddyOffset) ofEddy = plus(ofEddy, times(pair(weights, 2 * entry), both(get(eddies, other) - eddy)));
    } while (++entry < stop);
    const gradient = gradientAt(gradients, node);
    setPair(gradient, BY_X, lowX);
    setPair(gradient, BY_X + 2, highX);
    setPair(gradient, BY_Y, lowY);
    setPair(gradient, BY_Y + 2, highY);
    setPair(gradient, EDDY_GRADIENT, ofEddy);
  }
}

/** Density and Sutherland's viscosity, and unless `eddyOffset` is 0 the eddy viscosity. */
export function nodeProperties(
  begin: i32,
  end: i32,
  gas: usize,
  eddyOffset: i32,
  state: usize,
  properties: usize,
): void {
  loadGas(gas);
  for (let node = begin; node < end; node++) {
    const T = get(state, 4 * node + 3);
    const density = densityOf(get(state, 4 * node), T);
    const viscosity = (freeViscosity * T * sqrt(T) * (1 + sutherland)) / (T + sutherland);
    const own = propertiesAt(properties, node);
    set(own, DENSITY, density);
    set(own, VISCOSITY, viscosity);
    if (eddyOffset == 0) continue;
    const undamped = density * EDDY_UNIT * freeViscosity * get(state, eddyOffset + node);
    set(own, EDDY_VISCOSITY, undamped > 0 ? undamped * viscousDamping(undamped / viscosity) : 0);
  }
}
