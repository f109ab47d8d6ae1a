// Newton's method on all five equations of a turbulent flow, held back by steps in pseudo-time that lengthen as the flow
// settles. The Courant number is on each place's own time scale. At 1 it cancels the growth of k that its production
// would put on the diagonal.
import {
  clamp,
  type Goal,
  hasStalled,
  pseudoTransient,
  type Runtime,
  type SolveReport,
  type Steps,
  type StepVerdict,
  type TimeStepControl,
  type TrialStep,
} from '@vcycle/core';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { G, K, U, V } from '../discretisation/equations/unknowns';
import { LinearSolver } from './linear-solver';

const FORCING = 0.05;
/** The least; up to which the coefficients are held in the Jacobian; and above which a step is as good as Newton's. */
const COURANT = { least: 1, lagged: 1 / 0.3, fromGuess: 100, afterRejection: 100, settled: 1 / 0.003 };
/** A step is rejected if its linear solve leaves this fraction of the residual, or if it multiplies the residual by this. */
const REJECTED = { linear: 0.5, growth: 4 };
/** A step with lagged coefficients has nothing gentler to fall back on, and is halved instead, down to this length. */
const SHORTEST_STEP = 1 / 16;
/** The root mean square of a step's relative changes that the Courant number aims at. */
const AIMED_CHANGE = 0.2;
/** In that, a velocity's fraction of the greatest counts this many times, and no change counts for more than this. */
const CHANGE = { ofVelocity: 2, most: 3 };
/** From rest, k and g are held until the mean flow changes by less than this in a step, or for so many steps. */
const MEAN_FLOW_FIRST = { change: 0.1, steps: 6 };
/** Steps may pass without a lower residual while the flow takes shape. */
const PATIENCE = 60;
const DIVERGED_GROWTH = 1e3;

function relativeChange({ state, step }: TrialStep): number {
  let [ofTurbulence, ofFlow, fastest] = [0, 0, 1];
  for (let first = 0; first < state.length; first += 5) {
    fastest = Math.max(fastest, state[first + U] ** 2 + state[first + V] ** 2);
    ofFlow += step[first + U] ** 2 + step[first + V] ** 2;
    for (let row = first + K; row <= first + G; row++)
      ofTurbulence += Math.min(Math.abs(step[row]), CHANGE.most) ** 2;
  }
  return Math.sqrt((ofTurbulence + (CHANGE.ofVelocity ** 2 * ofFlow) / fastest) / (state.length / 5));
}

class TurbulentStepControl implements TimeStepControl {
  timeStep = COURANT.least;
  /** Of the last step that was accepted. */
  change = Infinity;

  constructor(private readonly equations: TurbulentEquations) {}

  get isLagged(): boolean {
    return this.timeStep <= COURANT.lagged;
  }

  judge(trial: TrialStep): StepVerdict {
    const growth = trial.after / trial.before;
    if (this.equations.turbulenceFrozen) {
      this.change = relativeChange(trial);
      return 'accept';
    }
    const grew = !(growth < REJECTED.growth);
    if (this.isLagged && grew && trial.length > SHORTEST_STEP) return trial.length / 2;
    if (!this.isLagged && (grew || !(trial.linearResidual < REJECTED.linear))) {
      this.timeStep = clamp(this.timeStep / 5, COURANT.least, COURANT.afterRejection);
      return 'reject';
    }
    const cut = clamp(relativeChange(trial) / AIMED_CHANGE, 0.2, growth < 1 ? 0.8 : 3);
    const next =
      growth > 1.2 ? Math.min(this.timeStep, COURANT.settled) / Math.max(cut, 1.5) : this.timeStep / cut;
    this.timeStep = Math.max(COURANT.least, next);
    return 'accept';
  }

  failure(residuals: readonly number[]): 'stalled' | 'diverged' | undefined {
    // A first guess can be rough where its residual is small, so it does not count.
    const iterates = residuals.slice(1);
    if (iterates[iterates.length - 1] > DIVERGED_GROWTH * Math.min(...iterates)) return 'diverged';
    return hasStalled(iterates, PATIENCE) && iterates.length > PATIENCE ? 'stalled' : undefined;
  }
}

export function pseudoTimeSolver(runtime: Runtime, equations: TurbulentEquations) {
  const linear = new LinearSolver(runtime, equations);
  const control = new TurbulentStepControl(equations);
  const solver = pseudoTransient(runtime, equations.scaled, {
    control,
    update: (state, step, length) => {
      equations.addStep(state, step, length);
    },
    solveLinear({ state, residual, step, timeStep }) {
      const kind = control.isLagged || equations.turbulenceFrozen ? 'fixedCoefficients' : 'exact';
      linear.update(state, { kind, inverseCourant: 1 / timeStep });
      return linear.solve(step, residual, FORCING);
    },
  });

  /** From rest: a first guess at the mean flow, with k and g as they are. */
  function* startMeanFlow(state: Float64Array, rhs: Float64Array): Steps<void> {
    const { change, steps } = MEAN_FLOW_FIRST;
    [equations.turbulenceFrozen, control.timeStep, control.change] = [true, COURANT.settled, Infinity];
    yield* solver.solve(state, rhs, ({ length }) => control.change <= change || length > steps);
    equations.turbulenceFrozen = false;
  }

  return {
    startMeanFlow,
    *solve(state: Float64Array, rhs: Float64Array, goal: Goal, fromRest: boolean): Steps<SolveReport> {
      if (fromRest) yield* startMeanFlow(state, rhs);
      control.timeStep = fromRest ? COURANT.least : COURANT.fromGuess;
      // Only if the steps are as good as Newton's does a small one mean a small error.
      return yield* solver.solve(
        state,
        rhs,
        (residuals) => goal(residuals) && control.timeStep > COURANT.settled,
      );
    },
    work: () => linear.work(),
  };
}
