// The negative Spalart-Allmaras model (Allmaras, Johnson and Spalart 2012), with no trip terms:
//
//   ρ u·∇ν̃ = ρ (P − D) + (∇·((μ + ρ ν̃ fₙ) ∇ν̃) + c_b2 ρ |∇ν̃|²) / σ.
//
// Convection is upwind, of first order. |∇ν̃|² is taken as ∇·(ν̃ ∇ν̃) − ν̃ ∇²ν̃, so it is one more diffusivity on each
// edge. A coarse level has a linear sink in place of the source.
import { at, get, getInteger, set, setSingle } from '@vcycle/core/kernels/simd';
import { placeOf } from './blocks';
import { EDDY_UNIT, freeViscosity, loadGas } from './gas';
import {
  BY_X,
  BY_Y,
  CONDUCTANCE,
  DENSITY,
  DX,
  DY,
  EDDY_GRADIENT,
  faceAt,
  gradientAt,
  LENGTH,
  NX,
  NY,
  propertiesAt,
  SINK,
  VISCOSITY,
} from './records';
import { meanOf } from './viscous';

const CB1: f64 = 0.1355;
const CB2: f64 = 0.622;
const SIGMA: f64 = 2.0 / 3.0;
const KARMAN_SQUARED: f64 = 0.41 * 0.41;
const CW1: f64 = CB1 / KARMAN_SQUARED + (1 + CB2) / SIGMA;
const CW2: f64 = 0.3;
const CW3_SIXTH: f64 = 64;
const CV1_CUBED: f64 = 7.1 * 7.1 * 7.1;
const CV2: f64 = 0.7;
const CV3: f64 = 0.9;
const CT3: f64 = 1.2;
const CN1: f64 = 16;
const MOST_R: f64 = 10;

/** f_v1 */
export function viscousDamping(chi: f64): f64 {
  const cubed = chi * chi * chi;
  return cubed / (cubed + CV1_CUBED);
}

/** (μ + ρ ν̃ fₙ) / σ */
export function eddyDiffusivity(viscosity: f64, density: f64, eddy: f64): f64 {
  const turbulent = density * EDDY_UNIT * freeViscosity * eddy;
  if (turbulent >= 0) return (viscosity + turbulent) * (1 / SIGMA);
  const chi = turbulent / viscosity;
  const cubed = chi * chi * chi;
  return (viscosity + (turbulent * (CN1 + cubed)) / (CN1 - cubed)) * (1 / SIGMA);
}

/** P / ν̃ and D / ν̃. */
let production: f64 = 0;
let destruction: f64 = 0;

function rates(eddy: f64, own: usize, gradient: usize, distance: f64): void {
  const working = EDDY_UNIT * freeViscosity * eddy;
  const vorticity = abs(get(gradient, BY_X + 2) - get(gradient, BY_Y + 1));
  const overDistanceSquared = working / (distance * distance);
  if (working < 0) {
    production = CB1 * (1 - CT3) * vorticity;
    destruction = -CW1 * overDistanceSquared;
    return;
  }
  const chi = (working * get(own, DENSITY)) / get(own, VISCOSITY);
  const added = (overDistanceSquared * (1 - chi / (1 + chi * viscousDamping(chi)))) / KARMAN_SQUARED;
  const strain =
    added >= -CV2 * vorticity
      ? vorticity + added
      : vorticity +
        (vorticity * (CV2 * CV2 * vorticity + CV3 * added)) / ((CV3 - 2 * CV2) * vorticity - added);
  const r =
    overDistanceSquared < MOST_R * KARMAN_SQUARED * strain
      ? overDistanceSquared / (KARMAN_SQUARED * strain)
      : MOST_R;
  const g = r + CW2 * (r * r * r * r * r * r - r);
  const wall = g * Math.cbrt(sqrt((1 + CW3_SIXTH) / (g * g * g * g * g * g + CW3_SIXTH)));
  production = CB1 * strain;
  destruction = CW1 * wall * overDistanceSquared;
}

/** For one entry of a node's row: the mass that flows in, and the diffusivity. */
let inflow: f64 = 0;
let diffusivity: f64 = 0;

function exchange(
  face: usize,
  link: i32,
  node: i32,
  other: i32,
  state: usize,
  eddies: usize,
  properties: usize,
): void {
  const own = propertiesAt(properties, node);
  const beside = propertiesAt(properties, other);
  const here = at(state, 4 * node);
  const there = at(state, 4 * other);
  const density = meanOf(own, beside, DENSITY);
  const speed = meanOf(here, there, 1) * get(face, NX) + meanOf(here, there, 2) * get(face, NY);
  const mass = density * get(face, LENGTH) * speed * (((link & 1) * 2 - 1) as f64);
  inflow = 0.5 * (mass + abs(mass));
  const eddy = 0.5 * (get(eddies, node) + get(eddies, other));
  const ofGradientSquared = (CB2 / SIGMA) * EDDY_UNIT * freeViscosity * density * (eddy - get(eddies, node));
  diffusivity =
    inline.always(eddyDiffusivity(meanOf(own, beside, VISCOSITY), density, eddy)) + ofGradientSquared;
}

/** out = rhs − the model's equation, in the part of a state from `eddyOffset`. `gradients` is 0 on a coarse level. */
export function subtractTurbulence(
  begin: i32,
  end: i32,
  gas: usize,
  rowStarts: usize,
  columns: usize,
  links: usize,
  faces: usize,
  volumes: usize,
  distances: usize,
  eddyOffset: i32,
  state: usize,
  properties: usize,
  gradients: usize,
  rhs: usize,
  out: usize,
): void {
  loadGas(gas);
  const eddies = at(state, eddyOffset);
  for (let node = begin; node < end; node++) {
    const eddy = get(eddies, node);
    const own = propertiesAt(properties, node);
    const gradient = gradientAt(gradients, node);
    let sum = get(rhs, eddyOffset + node);
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const other = getInteger(columns, entry);
      const link = getInteger(links, entry);
      const face = faceAt(faces, link >> 1);
      const jump = get(eddies, other) - eddy;
      let across = get(face, CONDUCTANCE) * jump;
      if (gradients) {
        const x = meanOf(gradient, gradientAt(gradients, other), EDDY_GRADIENT);
        const y = meanOf(gradient, gradientAt(gradients, other), EDDY_GRADIENT + 1);
        const normal = get(face, LENGTH) * (x * get(face, NX) + y * get(face, NY));
        const along = get(face, CONDUCTANCE) * (x * get(face, DX) + y * get(face, DY));
        across += (along - normal) * (((link & 1) * 2 - 1) as f64);
      }
      inline.always(exchange(face, link, node, other, state, eddies, properties));
      sum += inflow * jump + diffusivity * across;
    }
    if (!gradients) {
      sum -= get(own, SINK) * eddy;
    } else if (get(distances, node) > 0) {
      inline.always(rates(eddy, own, gradient, get(distances, node)));
      sum += get(own, DENSITY) * get(volumes, node) * (production - destruction) * eddy;
    }
    set(out, eddyOffset + node, sum);
  }
}

/**
 * Sets each node's sink to the derivative of ρ V (D − P), where that is positive. More eddy viscosity also means less
 * shear, so at a given stress P hardly grows with ν̃, and that growth is left out.
 */
export function linearSinks(
  begin: i32,
  end: i32,
  gas: usize,
  volumes: usize,
  distances: usize,
  eddyOffset: i32,
  state: usize,
  gradients: usize,
  properties: usize,
): void {
  loadGas(gas);
  for (let node = begin; node < end; node++) {
    const distance = get(distances, node);
    if (distance == 0) continue;
    const own = propertiesAt(properties, node);
    const eddy = get(state, eddyOffset + node);
    const perturbation = 1e-6 * abs(eddy) + 1e-12;
    rates(eddy, own, gradientAt(gradients, node), distance);
    const loss = (destruction - production) * eddy;
    rates(eddy + perturbation, own, gradientAt(gradients, node), distance);
    const mass = get(own, DENSITY) * get(volumes, node);
    const slope = (mass * ((destruction - production) * (eddy + perturbation) - loss)) / perturbation;
    set(own, SINK, max(0, slope + mass * max(0, production)));
  }
}

/** The model's matrix for a given flow and given diffusivities, which is diagonally dominant. */
export function turbulenceBlocks(
  begin: i32,
  end: i32,
  gas: usize,
  rowStarts: usize,
  columns: usize,
  links: usize,
  faces: usize,
  eddyOffset: i32,
  state: usize,
  properties: usize,
  places: usize,
  blocks: usize,
  diagonals: usize,
): void {
  loadGas(gas);
  for (let node = begin; node < end; node++) {
    let sum = get(propertiesAt(properties, node), SINK);
    const stop = getInteger(rowStarts, node + 1);
    for (let entry = getInteger(rowStarts, node); entry < stop; entry++) {
      const link = getInteger(links, entry);
      const face = faceAt(faces, link >> 1);
      inline.always(
        exchange(face, link, node, getInteger(columns, entry), state, at(state, eddyOffset), properties),
      );
      const weight = inflow + get(face, CONDUCTANCE) * abs(diffusivity);
      const place = placeOf(places, entry);
      if (place >= 0) setSingle(blocks, place, -weight as f32);
      sum += weight;
    }
    setSingle(diagonals, node, sum as f32);
  }
}
