// The loop that Newton's method and pseudo-transient continuation share: solve for a step, try it, and keep it, try
// another length or take it back. A `StepControl` decides which, and so is the globalisation of the method.
import type { Runtime } from '../runtime/runtime';
import { vectorsFor } from '../runtime/vectors';
import type { Operator, Solver, SolveReport, Steps } from './roles';

/** A step on trial. The operator's last residual is that of `state`. */
export interface TrialStep {
  /** The state before the step. */
  readonly start: Float64Array;
  /** The whole step, of which `length` times was taken. */
  readonly step: Float64Array;
  readonly length: number;
  readonly state: Float64Array;
  readonly residual: Float64Array;
  /** The norm of the residual at `start`. */
  readonly before: number;
  /** Its norm at `state`, which is NaN if that state has no meaning. */
  readonly after: number;
  /** The fraction of its residual that the linear solve left, or 0 if it did not say. */
  readonly linearResidual: number;
}

/** Keep the step, take it back, or try this other length of it. */
export type StepVerdict = 'accept' | 'reject' | number;

export interface StepControl {
  /** Forgets earlier steps. Called before each solve. */
  restart?(): void;
  /** Each step is first tried at length 1. A rejected step counts as an iteration. */
  judge(trial: TrialStep): StepVerdict;
  /** Whether to give up, asked before each step. */
  failure(residuals: readonly number[]): 'stalled' | 'diverged' | undefined;
}

/** Adds `length` × `step` to `state`, or less where that would leave a value without meaning. */
export type StateUpdate = (state: Float64Array, step: Float64Array, length: number) => void;

interface NewtonIterationParts {
  /** `target` is a residual below which the step need not aim. Returns `TrialStep.linearResidual`. */
  findStep(
    vectors: Readonly<Record<'state' | 'rhs' | 'residual' | 'step', Float64Array>>,
    residuals: readonly number[],
    target: number,
  ): number;
  readonly control: StepControl;
  readonly update?: StateUpdate;
}

export function newtonIteration(runtime: Runtime, operator: Operator, parts: NewtonIterationParts): Solver {
  const { control, update } = parts;
  const vectors = vectorsFor(runtime, operator);
  const [residual, step, start] = [0, 1, 2].map(() => runtime.arena.doubles(operator.size));

  function measure(state: Float64Array, rhs: Float64Array): number {
    operator.residual(state, rhs, residual);
    return Math.sqrt(vectors.dot(residual, residual));
  }

  /** Returns the norm of the new residual. */
  function advance(state: Float64Array, rhs: Float64Array, residuals: readonly number[], target = 0): number {
    const before = residuals[residuals.length - 1];
    const linearResidual = parts.findStep({ state, rhs, residual, step: step.fill(0) }, residuals, target);
    start.set(state);
    for (let length = 1; ;) {
      if (update) update(state, step, length);
      else vectors.combine(state, 1, start, length, step);
      const after = measure(state, rhs);
      const verdict = control.judge({ start, step, length, state, residual, before, after, linearResidual });
      if (verdict === 'accept') return after;
      state.set(start);
      if (verdict === 'reject') return measure(state, rhs);
      length = verdict;
    }
  }

  return {
    smooth(state, rhs, sweeps) {
      control.restart?.();
      const residuals = [measure(state, rhs)];
      while (residuals.length <= sweeps) residuals.push(advance(state, rhs, residuals));
    },

    *solve(state, rhs, goal): Steps<SolveReport> {
      control.restart?.();
      const residuals = [measure(state, rhs)];
      for (let count = 0; ; count++) {
        if (!Number.isFinite(residuals[count])) return { reason: 'diverged', residuals };
        yield { iteration: count, residual: residuals[count] };
        const reason = goal(residuals) ? 'converged' : control.failure(residuals);
        if (reason) return { reason, residuals };
        residuals.push(advance(state, rhs, residuals, goal.target));
      }
    },
  };
}

/** Whether the last `patience` iterations have failed to halve the least residual of those before them. */
export function hasStalled(residuals: readonly number[], patience: number): boolean {
  const least = (norms: readonly number[]) => norms.reduce((low, norm) => Math.min(low, norm), Infinity);
  return least(residuals) >= 0.5 * least(residuals.slice(0, -patience));
}
