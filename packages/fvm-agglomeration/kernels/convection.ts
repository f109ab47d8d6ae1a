// The inviscid fluxes: one pass over the edges makes them, and one over the nodes adds them up.
import {
  at,
  both,
  get,
  getInteger,
  minus,
  over,
  pair,
  plus,
  products,
  set,
  setPair,
  times,
} from '@vcycle/core/kernels/simd';
import { GAMMA, loadGas, machSquared } from './gas';
import { BY_X, BY_Y, CONDUCTANCE, DX, DY, faceAt, gradientAt, LENGTH, NX, NY } from './records';
import { energyFlux, massFlux, roeFlux, xFlux, yFlux } from './roe';

/** Of the MUSCL scheme. With a half, the value on a face is that of the parabola through three nodes. */
const KAPPA: f64 = 0.5;
/** Changes along an edge well below this fraction of the pressure or the temperature are not limited. */
const SMOOTH: f64 = 0.05;
/** Nor is flow well below this square of the Mach number: it has no shock, and a limiter unsettles a stagnation point. */
const SLOW: f64 = 0.3;
/**
 * Round a sharp nose the gas expands so fast that a limiter which follows the slopes makes the scheme unstable. The
 * mild one weighs the second differences against `MILD` alone, and halves all slopes at M⁸ = `NEAR_VACUUM`.
 */
const MILD: f64 = 0.15;
const NEAR_VACUUM: f64 = 100;

/**
 * The fraction of the slope that is kept, for the edge's two nodes: 1 where pressure and temperature are smooth, and
 * near 0 at a shock. It is van Albada's ratio, moved to [0, 1] and cubed. It has no switch, so the residual is smooth.
 * The changes along the edge, and what the nodes' gradients make of them, are relative to the values.
 */
function limiters(
  pressureSlopes: v128,
  pressureChange: f64,
  temperatureSlopes: v128,
  temperatureChange: f64,
  localMachSquared: f64,
  mild: i32,
): v128 {
  const pressureCurvatures = minus(both(pressureChange), pressureSlopes);
  const temperatureCurvatures = minus(both(temperatureChange), temperatureSlopes);
  const smooth = plus(
    products(pressureSlopes, pressureSlopes, temperatureSlopes, temperatureSlopes),
    both(SMOOTH * SMOOTH),
  );
  const curvatures = products(
    pressureCurvatures,
    pressureCurvatures,
    temperatureCurvatures,
    temperatureCurvatures,
  );
  const fast = localMachSquared * localMachSquared * localMachSquared * localMachSquared;
  if (mild) {
    const weight = fast / (MILD * MILD * (fast + SLOW * SLOW * SLOW * SLOW));
    return over(both(1 / (1 + fast / NEAR_VACUUM)), plus(both(1), times(curvatures, both(weight))));
  }
  const unlimited = times(smooth, both(fast + SLOW * SLOW * SLOW * SLOW));
  const ratio = over(unlimited, plus(unlimited, times(curvatures, both(fast))));
  return times(ratio, times(ratio, ratio));
}

/** From a node to the middle of its edge. `change` is that along the edge, and `slope` what the node's gradient makes of it. */
function toMiddle(slope: v128, change: v128, limiter: f64): v128 {
  return products(both(0.5 * (1 - KAPPA) * limiter), slope, both(0.5 * KAPPA * limiter), change);
}

/** What a node's slope makes of an edge, for p and u and for v and T. */
let lowSlope = i64x2(0, 0);
let highSlope = i64x2(0, 0);

/**
 * `end` is the node's place in `ends`, and `sign` is 1 at the left node and −1 at the right. Where the mesh's line goes
 * on through the node, the slope is a fraction of the change from the node behind it to the one ahead.
 */
function findSlope(
  end: i32,
  sign: f64,
  ends: usize,
  behind: usize,
  fractions: usize,
  face: usize,
  state: usize,
  gradients: usize,
): void {
  const last = getInteger(behind, end);
  if (last >= 0) {
    const ahead = getInteger(ends, end ^ 1);
    const fraction = both(sign * get(fractions, end));
    lowSlope = times(fraction, minus(pair(state, 4 * ahead), pair(state, 4 * last)));
    highSlope = times(fraction, minus(pair(state, 4 * ahead + 2), pair(state, 4 * last + 2)));
    return;
  }
  const gradient = gradientAt(gradients, getInteger(ends, end));
  const dx = both(get(face, DX));
  const dy = both(get(face, DY));
  lowSlope = products(pair(gradient, BY_X), dx, pair(gradient, BY_Y), dy);
  highSlope = products(pair(gradient, BY_X + 2), dx, pair(gradient, BY_Y + 2), dy);
}

/** A pressure or a temperature on a face, but at least half its node's. Both count from `datum`. */
function positive(onFace: f64, atNode: f64, datum: f64): f64 {
  const least = 0.5 * (atNode - datum);
  return select(least, onFace, onFace < least);
}

/** Four fluxes for each edge. They are of first order if `gradients` is 0. */
export function convectiveFluxes(
  begin: i32,
  end: i32,
  gas: usize,
  mild: i32,
  ends: usize,
  behind: usize,
  fractions: usize,
  faces: usize,
  state: usize,
  gradients: usize,
  fluxes: usize,
): void {
  loadGas(gas);
  // A supersonic stream can be slow right behind a shock, so it counts as fast everywhere.
  const behindBowShock = max(0, machSquared - 1);
  const freePressure = 1 / (GAMMA * machSquared);
  for (let edge = begin; edge < end; edge++) {
    const left = getInteger(ends, 2 * edge);
    const right = getInteger(ends, 2 * edge + 1);
    const face = faceAt(faces, edge);
    let lowL = pair(state, 4 * left);
    let highL = pair(state, 4 * left + 2);
    let lowR = pair(state, 4 * right);
    let highR = pair(state, 4 * right + 2);
    if (gradients) {
      const low = minus(lowR, lowL);
      const high = minus(highR, highL);
      inline.always(findSlope(2 * edge, 1, ends, behind, fractions, face, state, gradients));
      const lowSlopeL = lowSlope;
      const highSlopeL = highSlope;
      inline.always(findSlope(2 * edge + 1, -1, ends, behind, fractions, face, state, gradients));
      const lowSlopeR = lowSlope;
      const highSlopeR = highSlope;
      const perP = 1 / (freePressure + 0.5 * (f64x2.extract_lane(lowL, 0) + f64x2.extract_lane(lowR, 0)));
      const perT = 2 / (f64x2.extract_lane(highL, 1) + f64x2.extract_lane(highR, 1));
      const u = 0.5 * (f64x2.extract_lane(lowL, 1) + f64x2.extract_lane(lowR, 1));
      const v = 0.5 * (f64x2.extract_lane(highL, 0) + f64x2.extract_lane(highR, 0));
      const kept = inline.always(
        limiters(
          times(both(perP), f64x2.shuffle(lowSlopeL, lowSlopeR, 0, 2)),
          perP * f64x2.extract_lane(low, 0),
          times(both(perT), f64x2.shuffle(highSlopeL, highSlopeR, 1, 3)),
          perT * f64x2.extract_lane(high, 1),
          machSquared * perT * (u * u + v * v) + behindBowShock,
          mild,
        ),
      );
      lowL = plus(lowL, inline.always(toMiddle(lowSlopeL, low, f64x2.extract_lane(kept, 0))));
      highL = plus(highL, inline.always(toMiddle(highSlopeL, high, f64x2.extract_lane(kept, 0))));
      lowR = minus(lowR, inline.always(toMiddle(lowSlopeR, low, f64x2.extract_lane(kept, 1))));
      highR = minus(highR, inline.always(toMiddle(highSlopeR, high, f64x2.extract_lane(kept, 1))));
    }
    inline.always(
      roeFlux(
        positive(f64x2.extract_lane(lowL, 0), get(state, 4 * left), freePressure),
        f64x2.extract_lane(lowL, 1),
        f64x2.extract_lane(highL, 0),
        positive(f64x2.extract_lane(highL, 1), get(state, 4 * left + 3), 0),
        positive(f64x2.extract_lane(lowR, 0), get(state, 4 * right), freePressure),
        f64x2.extract_lane(lowR, 1),
        f64x2.extract_lane(highR, 0),
        positive(f64x2.extract_lane(highR, 1), get(state, 4 * right + 3), 0),
        get(face, NX),
        get(face, NY),
        get(face, CONDUCTANCE),
      ),
    );
    const length = get(face, LENGTH);
    set(fluxes, 4 * edge, length * massFlux);
    set(fluxes, 4 * edge + 1, length * xFlux);
    set(fluxes, 4 * edge + 2, length * yFlux);
    set(fluxes, 4 * edge + 3, length * energyFlux);
  }
}

/** out = rhs − the fluxes out of each node. An entry's link is twice its edge, plus 1 if the row is the edge's right node. */
export function gatherFluxes(
  begin: i32,
  end: i32,
  rowStarts: usize,
  links: usize,
  fluxes: usize,
  rhs: usize,
  out: usize,
): void {
  for (let node = begin; node < end; node++) {
    let low = pair(rhs, 4 * node);
    let high = pair(rhs, 4 * node + 2);
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const link = getInteger(links, entry);
      const flip = i64x2.splat((link as i64) << 63);
      const flux = at(fluxes, 4 * (link >> 1));
      low = minus(low, v128.xor(pair(flux, 0), flip));
      high = minus(high, v128.xor(pair(flux, 2), flip));
    }
    setPair(out, 4 * node, low);
    setPair(out, 4 * node + 2, high);
  }
}
