// Stress and heat conduction. On a face the gradient is the mean of its nodes', mended along the normal so that it
// gives the true change along the edge. Coarse levels have no gradients of nodes, which leaves the thin-layer terms.
import { at, get, getInteger, set } from '@vcycle/core/kernels/simd';
import { loadGas, perEnthalpy, PRANDTL, specificHeat, TURBULENT_PRANDTL } from './gas';
import {
  BY_X,
  BY_Y,
  CONDUCTANCE,
  DX,
  DY,
  EDDY_VISCOSITY,
  faceAt,
  gradientAt,
  LENGTH,
  NX,
  NY,
  propertiesAt,
  VISCOSITY,
} from './records';

export function meanOf(left: usize, right: usize, place: i32): f64 {
  return 0.5 * (get(left, place) + get(right, place));
}

/** In the units of the energy equation. */
export function conductivityOf(viscosity: f64, eddyViscosity: f64): f64 {
  return specificHeat * perEnthalpy * (viscosity * (1 / PRANDTL) + eddyViscosity * (1 / TURBULENT_PRANDTL));
}

/** The gradient on the face, times the face's length. */
let byX: f64 = 0;
let byY: f64 = 0;

function faceGradient(face: usize, jump: f64, left: usize, right: usize, unknown: i32): void {
  const x = left ? meanOf(left, right, BY_X + unknown) : 0;
  const y = left ? meanOf(left, right, BY_Y + unknown) : 0;
  const missed = get(face, CONDUCTANCE) * (jump - x * get(face, DX) - y * get(face, DY));
  byX = get(face, LENGTH) * x + missed * get(face, NX);
  byY = get(face, LENGTH) * y + missed * get(face, NY);
}

export function addViscousFluxes(
  begin: i32,
  end: i32,
  gas: usize,
  ends: usize,
  faces: usize,
  state: usize,
  properties: usize,
  gradients: usize,
  fluxes: usize,
): void {
  loadGas(gas);
  for (let edge = begin; edge < end; edge++) {
    const left = getInteger(ends, 2 * edge);
    const right = getInteger(ends, 2 * edge + 1);
    const face = faceAt(faces, edge);
    const stateL = at(state, 4 * left);
    const stateR = at(state, 4 * right);
    const gradientL = gradients ? gradientAt(gradients, left) : 0;
    const gradientR = gradientAt(gradients, right);
    const nx = get(face, NX);
    const ny = get(face, NY);
    inline.always(faceGradient(face, get(stateR, 1) - get(stateL, 1), gradientL, gradientR, 1));
    const ux = byX;
    const uy = byY;
    inline.always(faceGradient(face, get(stateR, 2) - get(stateL, 2), gradientL, gradientR, 2));
    const vx = byX;
    const vy = byY;
    inline.always(faceGradient(face, get(stateR, 3) - get(stateL, 3), gradientL, gradientR, 3));

    const laminar = meanOf(propertiesAt(properties, left), propertiesAt(properties, right), VISCOSITY);
    const eddy = meanOf(propertiesAt(properties, left), propertiesAt(properties, right), EDDY_VISCOSITY);
    const dilatation = (2.0 / 3.0) * (ux + vy);
    const stressX = (laminar + eddy) * ((2 * ux - dilatation) * nx + (uy + vx) * ny);
    const stressY = (laminar + eddy) * ((2 * vy - dilatation) * ny + (uy + vx) * nx);
    const work = perEnthalpy * (stressX * meanOf(stateL, stateR, 1) + stressY * meanOf(stateL, stateR, 2));
    const heat = inline.always(conductivityOf(laminar, eddy)) * (byX * nx + byY * ny);
    const flux = at(fluxes, 4 * edge);
    set(flux, 1, get(flux, 1) - stressX);
    set(flux, 2, get(flux, 2) - stressY);
    set(flux, 3, get(flux, 3) - work - heat);
  }
}
