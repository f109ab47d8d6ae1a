import { clamp } from '../clamp';
import type { Runtime } from '../runtime/runtime';
import { newtonIteration, type StateUpdate, type StepControl } from './newton-iteration';
import type { Operator, Solver } from './roles';

export interface NewtonOptions {
  /**
   * Moves `step`, which is zero, towards N′(state) step = residual, until what is left of the residual is
   * `forcing` times its norm. It keeps `state` and `residual`.
   */
  solveLinear(state: Float64Array, residual: Float64Array, step: Float64Array, forcing: number): void;
  /** Under Armijo's rule, a solve has stalled when this many steps have not halved its residual. */
  readonly patience?: number;
  /** Takes the place of Armijo's rule. */
  readonly control?: StepControl;
  /** The default is the plain sum. */
  readonly update?: StateUpdate;
}

/** A step of length α must take α times this fraction off the residual. */
const SUFFICIENT_DECREASE = 1e-4;
const SHORTEST_STEP = 1 / 128;
/** After a rejected step the linear solver gets further tries, in which it may renew its preconditioner. */
const MOST_REJECTIONS = 3;
const FORCING = { first: 0.02, least: 1e-3, most: 0.1 };

/** The square of the last reduction (Eisenstat and Walker 1996), within bounds. */
function forcingAfter(residuals: readonly number[]): number {
  if (residuals.length < 2) return FORCING.first;
  const [before, last] = residuals.slice(-2);
  return clamp((last / before) ** 2, FORCING.least, FORCING.most);
}

/** A backtracking line search: a step is halved until it lowers the residual. */
function armijo(patience: number): StepControl {
  return {
    judge({ length, before, after }) {
      if (after <= (1 - SUFFICIENT_DECREASE * length) * before) return 'accept';
      return length > SHORTEST_STEP ? length / 2 : 'reject';
    },
    failure(residuals) {
      const count = residuals.length - 1;
      const rejected = count >= MOST_REJECTIONS && residuals[count] === residuals[count - MOST_REJECTIONS];
      const slow = count >= patience && residuals[count] > 0.5 * residuals[count - patience];
      return rejected || slow ? 'stalled' : undefined;
    },
  };
}

/**
 * Inexact Newton, damped by Armijo's rule. An operator keeps it away from states that have no meaning, such as
 * negative temperatures, by giving NaN for them.
 */
export function newton(runtime: Runtime, operator: Operator, options: NewtonOptions): Solver {
  const { patience = 8, control = armijo(patience), update } = options;
  return newtonIteration(runtime, operator, {
    control,
    update,
    findStep({ state, residual, step }, residuals, target) {
      const enough = (0.5 * target) / residuals[residuals.length - 1] || 0;
      // A first guess that is nearly good enough needs one step, and two would each build a Krylov space.
      const isLast = residuals.length === 1 && enough >= FORCING.least && 2 * enough < 0.9 * FORCING.first;
      options.solveLinear(state, residual, step, isLast ? enough : Math.max(forcingAfter(residuals), enough));
      return 0;
    },
  });
}
