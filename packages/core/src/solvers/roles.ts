// The roles in a multigrid solve. All vectors come from the runtime's arena, and nothing here
// allocates after it has been set up.
import type { Communicator } from '../ranks/communicator';

/**
 * The equations N(state) = rhs on one grid. N may be nonlinear. A residual is measured by its Euclidean
 * norm, so the equations should be scaled alike.
 */
export interface Operator {
  /** The length of a state, a right-hand side and a residual. */
  readonly size: number;
  /**
   * Set where vectors are this rank's part of those of `wholeSize`. A residual is then 0 where a state holds copies of
   * other ranks' values, and the solvers' sums are over all ranks.
   */
  readonly split?: { readonly communicator: Communicator; readonly wholeSize: number };
  /** Overwrites `out` with rhs − N(state), and with 0 for unknowns that are fixed. `out` may be `rhs`. */
  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void;
}

export interface Smoother {
  /** Moves `state` towards N(state) = rhs by a fixed amount of work, and measures nothing. */
  smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void;
}

/** Moves vectors between a level and the next coarser one. */
export interface Transfer {
  /** Overwrites `coarse` with an approximation of the same functions. */
  restrictState(fine: Float64Array, coarse: Float64Array): void;
  /** Overwrites `coarse`, scaled as the coarse equations are. May destroy `fine`. */
  restrictResidual(fine: Float64Array, coarse: Float64Array): void;
  /** Adds the interpolated correction to `fine`. */
  addCorrection(coarse: Float64Array, fine: Float64Array): void;
}

export interface Level {
  readonly operator: Operator;
  readonly smoother: Smoother;
}

export interface GridHierarchy {
  /** Finest first. */
  readonly levels: readonly Level[];
  /** `transfers[k]` joins `levels[k]` and `levels[k + 1]`. */
  readonly transfers: readonly Transfer[];
}

/** One step of an iterative method: a cycle, a defect correction, or either of them accelerated. */
export interface Iteration {
  readonly operator: Operator;
  /** Improves `state`, given its current residual, which it may destroy. */
  advance(state: Float64Array, rhs: Float64Array, residual: Float64Array): void;
  /** Forgets earlier steps. Called before each solve. */
  restart?(): void;
}

/**
 * Says whether a solve is done, from its residuals so far: the first is that of the first guess.
 * The state is the one that the last residual belongs to, and may be read.
 */
export type Goal = ((residuals: readonly number[]) => boolean) & {
  /** Set where any residual below this one will do, so that a step need not aim lower. */
  readonly target?: number;
};

export interface SolveReport {
  readonly reason: 'converged' | 'stalled' | 'diverged';
  /** One more than the number of iterations. */
  readonly residuals: readonly number[];
}

/** What a solve says each time it pauses. */
export interface Step {
  /** Iterations done in this solve; 0 for the first guess. */
  readonly iteration: number;
  /** NaN in a pause between other work than iterations, which is not reported. */
  readonly residual: number;
  /** Set while continuation raises the Reynolds number: its fraction of the case's, below 1. The user is shown it. */
  readonly continuation?: number;
}

/**
 * Work that pauses after each iteration. Whoever drives it reports progress, or stops driving it, so no
 * algorithm holds a timer, a logger or an abort signal. Use `yield*` to call it from another such generator.
 */
export type Steps<Outcome> = Generator<Step, Outcome, void>;

/** As a smoother it does a fixed number of iterations, so any solver can serve inside another. */
export interface Solver extends Smoother {
  solve(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport>;
}
