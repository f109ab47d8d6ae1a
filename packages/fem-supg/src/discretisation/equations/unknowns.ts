/**
 * A state has the unknowns of each node in turn, in the flow's units. These are their places. Laminar flow has the first
 * three, and G is ω^(−1/2).
 */
export const [U, V, P, K, G] = [0, 1, 2, 3, 4];

/** Squares of anything less would underflow. */
export const LEAST_K = 1e-60;

/** A positive value after a change, which if negative cannot use it up: the filter of Emvin and Davidson's section 7. */
export const filtered = (value: number, change: number) =>
  Math.max(LEAST_K, change >= 0 ? value + change : value * (value / (value - change)));
