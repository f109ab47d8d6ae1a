// The constants of Wilcox's 1988 model. k-omega.ts has the equations.
export { C_MU as BETA_STAR } from '@vcycle/core';

export const BETA = 3 / 40;
export const GAMMA = 5 / 9;
export const SIGMA = 0.5;
/** The model's own: κ² = (β / β* − γ) √β* / σ. */
export const KAPPA = Math.sqrt(1 / 6);

/** ω at this distance from a wall, in the viscous sublayer. */
export const sublayerOmega = (viscosity: number, distance: number) =>
  (6 * viscosity) / (BETA * distance ** 2);

/** u_τ / U in a channel of this Reynolds number on its width: Dean's (1978) law, or the laminar one. */
export const frictionRatio = (reynolds: number) =>
  Math.sqrt(Math.max(0.0365 * reynolds ** -0.25, 6 / reynolds));

/**
 * k and ω for a start from nothing: those `far` from walls, blended with the laws of the log layer and the
 * sublayer for this friction velocity.
 */
export function besideWall(
  far: { k: number; omega: number },
  distance: number,
  friction: number,
  viscosity: number,
): { k: number; omega: number } {
  return {
    k: far.k * Math.expm1((-0.1 * distance * friction) / viscosity) ** 2,
    omega: Math.hypot(far.omega, friction / (0.3 * KAPPA * distance), sublayerOmega(viscosity, distance)),
  };
}
