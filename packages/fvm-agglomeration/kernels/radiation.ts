// Non-equilibrium radiation diffusion, by linear elements with a lumped mass. A node has E and T, and an edge with the
// weight w and the length ℓ takes these fluxes from its first node, with means along it:
//
//   w (E₁ − E₂) / (3 z³ / T³ + |E₁ − E₂| / (ℓ E))   and   w κ T^(5/2) (T₁ − T₂).
//
// A negative weight, beside an obtuse angle, could drain a cold node. Its fluxes are therefore multiplied by
// 4 a b / (a + b)², of the values a and b at the ends, which is 1 to second order where they are smooth.
import { at, get, getInteger, set } from '@vcycle/core/kernels/simd';
import { blockAt, four, placeOf, Two } from './blocks';

// An edge's record, and a node's.
const WEIGHT = 0;
const OPACITY = 1;
const PER_LENGTH = 2;
const EDGE_RECORD = 3;
const VOLUME = 0;
/** The integral of z³. */
const ABSORPTION = 1;
/** Half the length of the boundary that radiates. */
const ROBIN = 2;
const NODE_RECORD = 3;

function positivityFactor(a: f64, b: f64): f64 {
  return (4 * a * b) / ((a + b) * (a + b));
}

/** The derivative of `positivityFactor` by b. */
function positivityFactorSlope(a: f64, b: f64): f64 {
  return (4 * a * (a - b)) / ((a + b) * (a + b) * (a + b));
}

/** out = rhs − N(state), where N holds `perTime` × volume × state. */
export function radiationResidual(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  links: usize,
  edges: usize,
  nodes: usize,
  conductivity: f64,
  perTime: f64,
  state: usize,
  rhs: usize,
  out: usize,
): void {
  for (let node = begin; node < end; node++) {
    const own = at(nodes, NODE_RECORD * node);
    const E = get(state, 2 * node);
    const T = get(state, 2 * node + 1);
    const emitted = get(own, ABSORPTION) * (T - E / (T * T * T));
    let ofE = (perTime * get(own, VOLUME) + get(own, ROBIN)) * E - emitted;
    let ofT = perTime * get(own, VOLUME) * T + emitted;
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const edge = at(edges, EDGE_RECORD * (getInteger(links, entry) >> 1));
      const otherE = get(state, 2 * getInteger(columns, entry));
      const otherT = get(state, 2 * getInteger(columns, entry) + 1);
      const weight = get(edge, WEIGHT);
      const meanE = 0.5 * (E + otherE);
      const meanT = 0.5 * (T + otherT);
      const cubed = meanT * meanT * meanT;
      const resistance = 3 * get(edge, OPACITY) * meanE + abs(E - otherE) * get(edge, PER_LENGTH) * cubed;
      const radiated = (weight * (E - otherE) * meanE * cubed) / resistance;
      const conducted = weight * conductivity * meanT * meanT * sqrt(meanT) * (T - otherT);
      ofE += weight < 0 ? radiated * positivityFactor(E, otherE) : radiated;
      ofT += weight < 0 ? conducted * positivityFactor(T, otherT) : conducted;
    }
    set(out, 2 * node, get(rhs, 2 * node) - ofE);
    set(out, 2 * node + 1, get(rhs, 2 * node + 1) - ofT);
  }
}

/**
 * The exact derivatives of the fluxes, or if `lagged` those for given diffusivities. Each node fills its own column: the
 * derivatives of its neighbours' fluxes by its unknowns, and the diagonal, with which they add up to nothing.
 */
export function radiationBlocks(
  begin: i32,
  end: i32,
  rowStarts: usize,
  columns: usize,
  links: usize,
  edges: usize,
  conductivity: f64,
  lagged: i32,
  state: usize,
  transposes: usize,
  places: usize,
  blocks: usize,
  diagonals: usize,
): void {
  for (let node = begin; node < end; node++) {
    const ownE = get(state, 2 * node);
    const ownT = get(state, 2 * node + 1);
    let diagonal = f32x4.splat(0);
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const edge = at(edges, EDGE_RECORD * (getInteger(links, entry) >> 1));
      const E = get(state, 2 * getInteger(columns, entry));
      const T = get(state, 2 * getInteger(columns, entry) + 1);
      const weight = get(edge, WEIGHT);
      const perE = 2 / (E + ownE);
      const meanT = 0.5 * (T + ownT);
      const perT = 1 / meanT;
      const opaque = 3 * get(edge, OPACITY) * perT * perT * perT;
      const limited = abs(E - ownE) * get(edge, PER_LENGTH) * perE;
      const diffusion = 1 / (opaque + limited);
      const radiated = weight * diffusion * (E - ownE);
      const conduction = weight * conductivity * meanT * meanT * sqrt(meanT);
      let byE = diffusion * (0.5 * radiated * limited * perE - weight * diffusion * opaque);
      let byT = 1.5 * radiated * diffusion * opaque * perT;
      let conducted = conduction * (1.25 * (T - ownT) * perT - 1);
      if (lagged) {
        byE = -max(0, weight) * diffusion;
        byT = 0;
        conducted = -max(0, conduction);
      } else if (weight < 0) {
        byE = byE * positivityFactor(E, ownE) + radiated * positivityFactorSlope(E, ownE);
        byT *= positivityFactor(E, ownE);
        conducted =
          conducted * positivityFactor(T, ownT) + conduction * (T - ownT) * positivityFactorSlope(T, ownT);
      }
      const block = four(byE, 0, byT, conducted);
      const place = placeOf(places, getInteger(transposes, entry));
      if (place >= 0) v128.store(blockAt<Two>(blocks, place), block);
      diagonal = f32x4.sub(diagonal, block);
    }
    v128.store(blockAt<Two>(diagonals, node), diagonal);
  }
}

/** Adds the derivatives of the terms of each node itself. */
export function addRadiationSources(
  begin: i32,
  end: i32,
  nodes: usize,
  perTime: f64,
  state: usize,
  diagonals: usize,
): void {
  for (let node = begin; node < end; node++) {
    const own = at(nodes, NODE_RECORD * node);
    const perT = 1 / get(state, 2 * node + 1);
    const byE = get(own, ABSORPTION) * perT * perT * perT;
    const byT = get(own, ABSORPTION) + 3 * byE * get(state, 2 * node) * perT;
    const mass = perTime * get(own, VOLUME);
    const diagonal = blockAt<Two>(diagonals, node);
    v128.store(
      diagonal,
      f32x4.add(v128.load(diagonal), four(mass + get(own, ROBIN) + byE, -byE, -byT, mass + byT)),
    );
  }
}

/** One step leaves at least this fraction of a value, and multiplies a node's energy by this at most. */
const LEAST_FRACTION: f64 = 0.3;
const MOST_HEATING: f64 = 2;
/** A change of T below this fraction of it is as good as straight. */
const SLIGHT: f64 = 1e-4;

/** The T at which E + T = `energy` and T − E / T³ = `exchange`, which is less. The quartic is convex there. */
function temperatureFor(energy: f64, exchange: f64, guess: f64): f64 {
  let T = min(energy, max(guess, max(exchange, 0)));
  for (let count = 0; count < 40; count++) {
    const change = (T * T * T * (T - exchange) + T - energy) / (T * T * (4 * T - 3 * exchange) + 1);
    T -= change;
    if (abs(change) < 1e-7 * T) break;
  }
  return T;
}

/**
 * Adds `length` × step to the state, as far as that keeps it positive. The path is straight in E + T and in
 * T − E / T³, so the stiff exchange comes out as its linearisation said, also where a front heats a cold node.
 */
export function updateRadiation(begin: i32, end: i32, state: usize, step: usize, length: f64): void {
  for (let k = 2 * begin; k < 2 * end; k += 2) {
    const E = get(state, k);
    const T = get(state, k + 1);
    let ofE = length * get(step, k);
    let ofT = length * get(step, k + 1);
    if (abs(ofT) > SLIGHT * T) {
      const growth = (ofE + ofT) / (E + T);
      const taken = 1 / max(1, max(growth / (MOST_HEATING - 1), growth / (LEAST_FRACTION - 1)));
      const energy = E + T + taken * (ofE + ofT);
      const exchange = T + taken * ofT - (E + taken * (ofE - (3 * E * ofT) / T)) / (T * T * T);
      ofE *= taken;
      ofT *= taken;
      if (exchange < energy) {
        const reached = temperatureFor(energy, exchange, T + ofT);
        ofE = reached * reached * reached * (reached - exchange) - E;
        ofT = reached - T;
      }
    }
    set(state, k, max(LEAST_FRACTION * E, E + ofE));
    set(state, k + 1, max(LEAST_FRACTION * T, T + ofT));
  }
}
