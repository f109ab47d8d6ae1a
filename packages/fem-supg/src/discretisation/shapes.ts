/** ∂φ/∂ξ and ∂φ/∂η of each of the six quadratic shape functions. */
export function quadraticSlopes(xi: number, eta: number): number[] {
  const rest = 1 - xi - eta;
  const first = 1 - 4 * rest;
  return [
    first,
    first,
    4 * xi - 1,
    0,
    0,
    4 * eta - 1,
    4 * (rest - xi),
    -4 * xi,
    4 * eta,
    4 * xi,
    -4 * eta,
    4 * (rest - eta),
  ];
}

/** Along a side, for t from 0 to 1: the shape functions of its start, middle and end. */
export const sideShapes = (t: number, degree: number) =>
  degree === 2 ? [(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)] : [1 - t, 0, t];

export const sideSlopes = (t: number, degree: number) =>
  degree === 2 ? [4 * t - 3, 4 - 8 * t, 4 * t - 1] : [-1, 0, 1];

/** ∫ φᵢ dφⱼ along a side, at 3 i + j, which is the same whatever the side's shape. */
export const SIDE_DERIVATIVES = {
  1: [-1 / 2, 0, 1 / 2, 0, 0, 0, -1 / 2, 0, 1 / 2],
  2: [-1 / 2, 2 / 3, -1 / 6, -2 / 3, 0, 2 / 3, 1 / 6, -2 / 3, 1 / 2],
};
