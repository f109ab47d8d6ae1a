// Roe's flux, with the dissipation preconditioned for low Mach numbers (Weiss and Smith 1995):
//
//   F = (F_L + F_R) / 2 − (|uₙ| ΔQ + δu ρ (1, u, v, h) + δp (0, nx, ny, uₙ / H∞)) / 2,
//
// where δu and δp are linear in the jumps of p and uₙ. The results are left in variables of this thread.
import { four, Four, scaled, setColumn } from './blocks';
import {
  densityOf,
  enthalpyOf,
  GAMMA,
  machSquared,
  perEnthalpy,
  referenceSpeedSquared,
  specificHeat,
} from './gas';

/** The entropy fix: a wave's speed λ counts as √(λ² + δ²), with δ these fractions of the sound's and the flow's speed. */
const ACOUSTIC_FIX: f64 = 0.1;
const CONVECTIVE_FIX: f64 = 0.04;
/**
 * Nothing else damps shear and entropy waves at a stagnation point, where the strain makes them grow. So they are carried
 * at this speed at least, except across thin cells, where it would thicken a wall layer.
 */
const LEAST_SPEED: f64 = 0.12;
const LEAST_ACROSS_LAYER: f64 = 0.002;

let meanDensity: f64 = 0;
let meanU: f64 = 0;
let meanV: f64 = 0;
let meanEnthalpy: f64 = 0;
let meanNormal: f64 = 0;
let convection: f64 = 0;
/** δu = coupling Δuₙ + uByP Δp, and δp = coupling Δp + pByU Δuₙ. */
let coupling: f64 = 0;
let uByP: f64 = 0;
let pByU: f64 = 0;

export let massFlux: f64 = 0;
export let xFlux: f64 = 0;
export let yFlux: f64 = 0;
export let energyFlux: f64 = 0;

/** The flux per length, from left to right through a face with the unit normal n, `aspect` times as long as its edge. */
export function roeFlux(
  pL: f64,
  uL: f64,
  vL: f64,
  TL: f64,
  pR: f64,
  uR: f64,
  vR: f64,
  TR: f64,
  nx: f64,
  ny: f64,
  aspect: f64,
): void {
  const densityL = densityOf(pL, TL);
  const densityR = densityOf(pR, TR);
  const hL = inline.always(enthalpyOf(uL, vL, TL));
  const hR = inline.always(enthalpyOf(uR, vR, TR));
  const density = sqrt(densityL * densityR);
  const right = density / (densityL + density);
  const u = uL + right * (uR - uL);
  const v = vL + right * (vR - vL);
  const h = hL + right * (hR - hL);
  const normal = u * nx + v * ny;
  const speedSquared = u * u + v * v;
  const soundSquared = (GAMMA - 1) * ((1 + h) * (specificHeat + 0.5) - 0.5 * speedSquared);
  const reference = inline.always(referenceSpeedSquared(speedSquared, soundSquared));
  const beta = reference / soundSquared;
  const drift = 0.5 * (1 - beta) * normal;
  const acousticSquared = drift * drift + reference;
  const acoustic = sqrt(acousticSquared);
  const fix = ACOUSTIC_FIX * ACOUSTIC_FIX * acousticSquared;
  const fast = normal - drift + acoustic;
  const slow = normal - drift - acoustic;
  const forward = sqrt(fast * fast + fix);
  const backward = sqrt(slow * slow + fix);
  const mean = 0.5 * (forward + backward);
  const skew = (0.5 * (forward - backward)) / acoustic;
  const least = (LEAST_SPEED * LEAST_SPEED) / (1 + aspect * aspect) + LEAST_ACROSS_LAYER * LEAST_ACROSS_LAYER;
  const convectiveSpeed = sqrt(normal * normal + CONVECTIVE_FIX * CONVECTIVE_FIX * speedSquared + least);
  const byPressure = (mean - beta * convectiveSpeed - drift * skew) / (density * reference);
  const bySpeed = density * (mean - convectiveSpeed + drift * skew);

  const normalL = uL * nx + vL * ny;
  const normalR = uR * nx + vR * ny;
  const massTerm = density * (skew * (normalR - normalL) + byPressure * (pR - pL));
  const pressureTerm = skew * (pR - pL) + bySpeed * (normalR - normalL);
  const fromLeft = densityL * (normalL + convectiveSpeed);
  const fromRight = densityR * (normalR - convectiveSpeed);
  const pressure = pL + pR - pressureTerm;
  massFlux = 0.5 * (fromLeft + fromRight - massTerm);
  xFlux = 0.5 * (fromLeft * uL + fromRight * uR - massTerm * u + pressure * nx);
  yFlux = 0.5 * (fromLeft * vL + fromRight * vR - massTerm * v + pressure * ny);
  energyFlux =
    0.5 *
    (fromLeft * hL +
      fromRight * hR -
      massTerm * h +
      perEnthalpy * (convectiveSpeed * (pR - pL) - pressureTerm * normal));

  meanDensity = density;
  meanU = u;
  meanV = v;
  meanEnthalpy = h;
  meanNormal = normal;
  convection = convectiveSpeed;
  coupling = skew;
  uByP = byPressure;
  pByU = bySpeed;
}

/**
 * Overwrites `block` with `factor` times the derivative of the last `roeFlux` by the state on one side: 1 for the
 * left, −1 for the right. The coefficients of the dissipation count as constants.
 */
export function roeBlock(
  block: usize,
  factor: f64,
  side: f64,
  p: f64,
  u: f64,
  v: f64,
  T: f64,
  nx: f64,
  ny: f64,
): void {
  const half = 0.5 * factor;
  const perT = 1 / T;
  const density = densityOf(p, T);
  const speed = half * (u * nx + v * ny + side * convection);
  const own = four(1, u, v, inline.always(enthalpyOf(u, v, T)));
  const massTerm = scaled(half * side * meanDensity, four(1, meanU, meanV, meanEnthalpy));
  const pressureTerm = scaled(half * side, four(0, nx, ny, perEnthalpy * meanNormal));
  const byNormal = f32x4.add(
    scaled(half * density, own),
    f32x4.add(scaled(coupling, massTerm), scaled(pByU, pressureTerm)),
  );
  const mass = speed * density;
  const byP = f32x4.add(
    f32x4.add(
      scaled(speed * GAMMA * machSquared * perT, own),
      scaled(half, four(0, nx, ny, -side * convection * perEnthalpy)),
    ),
    f32x4.add(scaled(uByP, massTerm), scaled(coupling, pressureTerm)),
  );
  setColumn<Four>(block, 0, byP);
  setColumn<Four>(block, 1, f32x4.add(scaled(nx, byNormal), four(0, mass, 0, mass * u * perEnthalpy)));
  setColumn<Four>(block, 2, f32x4.add(scaled(ny, byNormal), four(0, 0, mass, mass * v * perEnthalpy)));
  setColumn<Four>(
    block,
    3,
    f32x4.add(scaled(-mass * perT, own), four(0, 0, 0, mass * specificHeat * perEnthalpy)),
  );
}
