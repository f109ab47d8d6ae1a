// Puts together the solver that the options name.
import type { Operator, Runtime } from '@vcycle/core';
import type { AgglomerationOptions } from '../method';
import type { Equations } from './equations';
import { type Pacing, PseudoTime } from './pseudo-time';
import { MultigridStepper } from './stepper';

export interface Solver {
  /** The finest level's equations, scaled as they are measured. Its right-hand side is not scaled. */
  readonly operator: Operator;
  readonly pseudoTime: PseudoTime;
  readonly work: () => { cycles: number; workUnits: number; details: Record<string, number> };
}

/**
 * The true Jacobian is over twice the first-order one for some errors, chiefly through the eddy viscosity, so a full
 * linear step would make those grow. The stages of a nonlinear cycle need some inertia at stagnation points and shocks.
 */
const FLOW_PACING = { linear: { damping: 0.7, mostCourant: 1e6 }, fas: { damping: 1, mostCourant: 50 } };

function pacingOf({ convects }: Equations, { multigrid, krylov }: AgglomerationOptions): Pacing {
  if (!convects) return { krylov: krylov ? 'always' : 'never', damping: 1, mostCourant: Infinity };
  return { krylov: krylov ? 'after-start-up' : 'never', ...FLOW_PACING[multigrid] };
}

export function solverOf(runtime: Runtime, equations: Equations, options: AgglomerationOptions): Solver {
  const stepper = new MultigridStepper(runtime, equations, options);
  const pseudoTime = new PseudoTime(runtime, stepper, pacingOf(equations, options));
  const { operator, cycle } = stepper;
  return {
    operator,
    pseudoTime,
    work: () => ({
      cycles: cycle.cycles,
      workUnits: cycle.workUnits,
      details: {
        cycleSteps: pseudoTime.steps.cycle,
        krylovSteps: pseudoTime.steps.krylov,
        levels: equations.levels.length,
      },
    }),
  };
}
