// The globalisation of Newton's method for one time step of a front that heats a cold medium.
//
// Ahead of the front, what flows into a node grows with the node's own temperature, so the exact Jacobian can point the
// wrong way. A step that fails to lower the residual is therefore taken back, and steps with the diffusivities lagged
// (Picard's) carry the front on, until they change little.
import { hasStalled, type StepControl } from '@vcycle/core';
import type { StepSolver } from './step-solver';

/** Newton's method is tried again when the largest relative change is below `first`. Each failure makes that smaller. */
const NEWTON_RANGE = { first: 0.5, factor: 0.3 };
/** Each step may bring the front only one cell on, so this many may pass that do not halve the least residual. */
const PATIENCE = 400;

/** It switches `jacobian` between the two kinds. */
export function picardFallback(solver: StepSolver, jacobian: { lagged: boolean }): StepControl {
  let range = 0;
  return {
    restart() {
      jacobian.lagged = false;
      range = NEWTON_RANGE.first / NEWTON_RANGE.factor;
    },
    judge({ start, step, before, after }) {
      if (jacobian.lagged) jacobian.lagged = solver.largestRelativeChange(start, step) > range;
      else if (!(after < before)) {
        jacobian.lagged = true;
        range *= NEWTON_RANGE.factor;
        return 'reject';
      }
      return 'accept';
    },
    failure: (residuals) => (hasStalled(residuals, PATIENCE) ? 'stalled' : undefined),
  };
}
