// A perfect gas, in units of the free stream's density, speed and temperature. A node's unknowns are p, u, v and T,
// where p is the pressure above the free stream's. The equations are those of mass, of momentum, and of the energy
// above the free stream's: the flux of h = (H − H∞) / H∞, with H the total enthalpy. All are then of order 1 at any
// Mach number. The variables here belong to one thread.
import { get } from '@vcycle/core/kernels/simd';

export const GAMMA: f64 = 1.4;
export const PRANDTL: f64 = 0.72;
export const TURBULENT_PRANDTL: f64 = 0.9;
/** The unknown of the turbulence model is ν̃ over this many free-stream viscosities. */
export const EDDY_UNIT: f64 = 1000;
export const FREE_EDDY: f64 = 3 / EDDY_UNIT;

export let machSquared: f64 = 0;
export let specificHeat: f64 = 0;
/** 1 / H∞ */
export let perEnthalpy: f64 = 0;
export let freeU: f64 = 0;
export let freeV: f64 = 0;
export let freeViscosity: f64 = 0;
/** Sutherland's constant over the free stream's temperature. */
export let sutherland: f64 = 0;

/** Takes up the table M², cos α, sin α, μ∞, S / T∞. */
export function loadGas(table: usize): void {
  machSquared = get(table, 0);
  specificHeat = 1 / ((GAMMA - 1) * machSquared);
  perEnthalpy = 1 / (specificHeat + 0.5);
  freeU = get(table, 1);
  freeV = get(table, 2);
  freeViscosity = get(table, 3);
  sutherland = get(table, 4);
}

export function densityOf(p: f64, T: f64): f64 {
  return (1 + GAMMA * machSquared * p) / T;
}

export function enthalpyOf(u: f64, v: f64, T: f64): f64 {
  return perEnthalpy * (specificHeat * (T - 1) + 0.5 * (u * u + v * v - 1));
}

/** The square of the sound speed that low-Mach preconditioning leaves: near the flow's own, and at most the true one. */
export function referenceSpeedSquared(speedSquared: f64, soundSquared: f64): f64 {
  const wanted = speedSquared + 1;
  return select(wanted, soundSquared, wanted < soundSquared);
}
