// Pseudo-transient continuation (Kelley and Keyes 1998). Each iteration is one Newton step of a backward Euler step in
// pseudo-time, (M / Δt + N′(state)) step = rhs − N(state), and Δt grows until the iteration is Newton's. The residual may
// rise on the way, so it gets past the local minima in which a line search ends.
import { clamp } from '../clamp';
import type { Runtime } from '../runtime/runtime';
import { hasStalled, newtonIteration, type StateUpdate, type StepControl } from './newton-iteration';
import type { Operator, Solver } from './roles';

/** `restart` sets the first time step, and `judge` sets the next when it accepts or rejects a step. */
export interface TimeStepControl extends StepControl {
  /** Δt, in whatever unit M has. With local time steps it is a Courant number. */
  readonly timeStep: number;
}

/** The equations (M / timeStep + N′(state)) step = residual, where the residual is rhs − N(state). */
export interface PseudoTimeStep {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly rhs: Float64Array;
  readonly residual: Float64Array;
  /** It starts as zero, and is the only vector here that may be changed. */
  readonly step: Float64Array;
}

export interface PseudoTransientOptions {
  /** Solves for the step roughly. Returns the fraction of the residual that it leaves, or 0 if it does not know. */
  solveLinear(equations: PseudoTimeStep): number;
  /** `switchedEvolutionRelaxation`, or a rule that knows more of the physics. */
  readonly control: TimeStepControl;
  /** The default is the plain sum. */
  readonly update?: StateUpdate;
}

export function pseudoTransient(
  runtime: Runtime,
  operator: Operator,
  options: PseudoTransientOptions,
): Solver {
  const { control, update } = options;
  return newtonIteration(runtime, operator, {
    control,
    update,
    findStep: (vectors) => options.solveLinear({ ...vectors, timeStep: control.timeStep }),
  });
}

export interface SwitchedEvolutionOptions {
  readonly firstTimeStep: number;
  /** A solve has stalled when this many steps have not halved its least residual. */
  readonly patience?: number;
}

/** The time step follows the residual within these ratios, and grows by `increment` besides. */
const GROWTH = { least: 0.5, most: 5, increment: 1.25 };
/** A step that multiplies the residual by more than `ratio` is taken back, and the time step is divided by `cut`. */
const RETREAT = { ratio: 2, cut: 4 };

/** Switched evolution relaxation (Mulder and van Leer 1985): the time step grows by the ratio by which the residual falls. */
export function switchedEvolutionRelaxation(options: SwitchedEvolutionOptions): TimeStepControl {
  const { firstTimeStep, patience = 20 } = options;
  let timeStep = firstTimeStep;
  return {
    get timeStep() {
      return timeStep;
    },
    restart() {
      timeStep = firstTimeStep;
    },
    judge({ before, after }) {
      if (!(after <= RETREAT.ratio * before)) {
        timeStep /= RETREAT.cut;
        return 'reject';
      }
      timeStep *= GROWTH.increment * clamp(before / after, GROWTH.least, GROWTH.most);
      return 'accept';
    },
    failure: (residuals) => (hasStalled(residuals, patience) ? 'stalled' : undefined),
  };
}
