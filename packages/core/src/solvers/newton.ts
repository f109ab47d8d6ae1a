import { clamp } from '../clamp';
import type { Runtime } from '../runtime/runtime';
import { vectorsFor } from '../runtime/vectors';
import type { Operator, Solver, SolveReport, Steps } from './roles';

export interface NewtonOptions {
  /**
   * Moves `step`, which is zero, towards N′(state) step = residual, until what is left of the residual is
   * `forcing` times its size. It keeps `state` and `residual`.
   */
  solveLinear(state: Float64Array, residual: Float64Array, step: Float64Array, forcing: number): void;
  /** A solve has stalled when this many steps have not halved its residual. */
  readonly patience?: number;
}

/** A step of length α must take α times this share off the residual. */
const SUFFICIENT_DECREASE = 1e-4;
const SHORTEST_STEP = 1 / 128;
/** After a refused step the linear solver gets further tries, in which it may renew its preconditioner. */
const MOST_REFUSALS = 3;
const FORCING = { first: 0.02, least: 1e-3, most: 0.1 };

/** The square of the last reduction (Eisenstat and Walker 1996), within bounds. */
function forcingAfter(residuals: readonly number[]): number {
  if (residuals.length < 2) return FORCING.first;
  const [before, last] = residuals.slice(-2);
  return clamp((last / before) ** 2, FORCING.least, FORCING.most);
}

/**
 * Inexact Newton, damped by Armijo's rule: a step is halved until it lowers the residual. An operator keeps it
 * away from states that have no meaning, such as negative temperatures, by giving NaN for them.
 */
export function newton(runtime: Runtime, operator: Operator, options: NewtonOptions): Solver {
  const { patience = 8 } = options;
  const vectors = vectorsFor(runtime, operator);
  const [residual, step, start] = [0, 1, 2].map(() => runtime.arena.doubles(operator.size));

  function measure(state: Float64Array, rhs: Float64Array): number {
    operator.residual(state, rhs, residual);
    return Math.sqrt(vectors.dot(residual, residual));
  }

  /** Returns the size of the new residual. If no length of step lowers it, the state is as it was. */
  function advance(state: Float64Array, rhs: Float64Array, residuals: readonly number[], target = 0): number {
    const size = residuals[residuals.length - 1];
    options.solveLinear(
      state,
      residual,
      step.fill(0),
      Math.max(forcingAfter(residuals), (0.5 * target) / size || 0),
    );
    start.set(state);
    for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
      vectors.combine(state, 1, start, length, step);
      const reached = measure(state, rhs);
      if (reached <= (1 - SUFFICIENT_DECREASE * length) * size) return reached;
    }
    state.set(start);
    return measure(state, rhs);
  }

  return {
    smooth(state, rhs, sweeps) {
      const residuals = [measure(state, rhs)];
      while (residuals.length <= sweeps) residuals.push(advance(state, rhs, residuals));
    },

    *solve(state, rhs, goal): Steps<SolveReport> {
      const residuals = [measure(state, rhs)];
      if (!Number.isFinite(residuals[0])) return { reason: 'diverged', residuals };
      for (let count = 0; ; count++) {
        const size = residuals[count];
        yield { iteration: count, residual: size };
        if (goal(residuals)) return { reason: 'converged', residuals };
        const refused = count >= MOST_REFUSALS && size === residuals[count - MOST_REFUSALS];
        const slow = count >= patience && size > 0.5 * residuals[count - patience];
        if (refused || slow) return { reason: 'stalled', residuals };
        residuals.push(advance(state, rhs, residuals, goal.target));
      }
    },
  };
}
