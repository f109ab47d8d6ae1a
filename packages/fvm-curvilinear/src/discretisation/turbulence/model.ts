// The standard k-ε model and its wall functions (Launder and Spalding 1974). The kernels compile this file too, and
// have no logarithm of Math's, so callers pass ln y+ in.

export const C_MU = 0.09;
export const C_1 = 1.44;
export const C_2 = 1.92;
export const SIGMA_K = 1.0;
export const SIGMA_EPSILON = 1.3;
export const TURBULENT_PRANDTL = 0.9;

export const KARMAN = 0.41;
const INTERCEPT = 5.2;
/** The y+ at which the log law meets u+ = y+. */
export const SUBLAYER = 11.062299784340414;

export function logLaw(logYPlus: number): number {
  return logYPlus / KARMAN + INTERCEPT;
}

/**
 * The y+ at which the wall functions are taken. A node in the viscous sublayer counts as being at its edge (Grotjans
 * and Menter 1998), but no further out than `most`, the node of a well-sized wall cell: there the sublayer is real.
 */
export function limitedYPlus(yPlus: number, most: number): number {
  return Math.max(yPlus, Math.min(SUBLAYER, most));
}

export function velocityPlus(yPlus: number, logYPlus: number): number {
  return yPlus > SUBLAYER ? logLaw(logYPlus) : yPlus;
}

/** `resistance` is that of the conductive sublayer, and `sublayer` its edge. */
export function temperaturePlus(
  yPlus: number,
  logYPlus: number,
  prandtl: number,
  resistance: number,
  sublayer: number,
): number {
  return yPlus > sublayer ? TURBULENT_PRANDTL * (logLaw(logYPlus) + resistance) : prandtl * yPlus;
}
