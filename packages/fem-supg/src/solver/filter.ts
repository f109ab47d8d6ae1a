// Every change to k and g passes through the filter of Emvin and Davidson's section 7, and so leaves them positive.
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { G, K, LEAST_K, U, V } from '../discretisation/equations/unknowns';

/** In one step, k and g grow by no more than so many of their units, and keep at least this share of themselves. */
const LIMITS = [
  { unknown: K, growth: 3, kept: 0.05 },
  { unknown: G, growth: 1, kept: 0.4 },
];
/** In the size of a step, a velocity's share of the greatest counts this many times, and no change counts for more than this. */
const SIZE = { ofVelocity: 2, most: 3 };

/** A positive value after a change, which if negative cannot use it up. */
export const filtered = (value: number, change: number) =>
  Math.max(LEAST_K, change >= 0 ? value + change : value * (value / (value - change)));

/**
 * Adds this `length` of a step that is in the scales of the last linearisation. Returns the root mean square of the
 * whole step's changes, each as a share of its unknown's size.
 */
export function addFiltered(
  equations: TurbulentEquations,
  state: Float64Array,
  step: Float64Array,
  length = 1,
): number {
  const { scales, space } = equations;
  equations.project(step);
  let [ofEddies, ofFlow, fastest] = [0, 0, 1];
  for (let first = 0; first < state.length; first += 5) {
    for (let row = first; row < first + K; row++) state[row] += length * step[row];
    fastest = Math.max(fastest, state[first + U] ** 2 + state[first + V] ** 2);
    ofFlow += step[first + U] ** 2 + step[first + V] ** 2;
  }
  for (const { unknown, growth, kept } of LIMITS) {
    for (let row = unknown; row < state.length; row += 5) {
      if (scales[row] === 0) continue;
      state[row] = Math.max(
        kept * state[row],
        filtered(state[row], length * scales[row] * Math.min(step[row], growth)),
      );
      ofEddies += Math.min(Math.abs(step[row]), SIZE.most) ** 2;
    }
  }
  return Math.sqrt((ofEddies + (SIZE.ofVelocity ** 2 * ofFlow) / fastest) / space.count);
}
