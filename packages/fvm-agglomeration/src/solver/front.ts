// Newton's method for one time step of a front that heats a cold medium.
//
// Ahead of the front, what flows into a node grows with the node's own temperature, so the exact Jacobian can point the
// wrong way. A step that fails to lower the residual is therefore taken back, and steps with the diffusivities lagged
// (Picard's) carry the front on, until they change little.
import { type Goal, type Runtime, type SolveReport, type Steps, vectorsOfLength } from '@vcycle/core';
import type { Stepper } from './stepper';

/** Newton's method is tried again when nothing changes by more than this share, and each failure makes it smaller. */
const SETTLED = { first: 0.5, factor: 0.3 };
/** Each step may bring the front only one cell on, so this many may pass that do not halve the least residual. */
const PATIENCE = 400;
const LAGGED_CYCLES = 2;

export class FrontNewton {
  /** Steps so far, of all solves. */
  readonly steps = { newtonSteps: 0, laggedSteps: 0 };
  private readonly vectors;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  private readonly start: Float64Array;

  constructor(
    runtime: Runtime,
    private readonly stepper: Stepper,
    private readonly jacobian: { lagged: boolean },
    private readonly krylov: boolean,
  ) {
    this.vectors = vectorsOfLength(runtime, stepper.operator.size);
    [this.residual, this.step, this.start] = [0, 1, 2].map(() =>
      runtime.arena.doubles(stepper.operator.size),
    );
  }

  *solve(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    const { stepper, jacobian, residual, step } = this;
    const measure = () => {
      stepper.operator.residual(state, rhs, residual);
      return Math.sqrt(this.vectors.dot(residual, residual));
    };
    const residuals = [measure()];
    let settled = SETTLED.first / SETTLED.factor;
    let milestone = { count: 0, size: Infinity };
    jacobian.lagged = false;
    for (let count = 0; ; count++) {
      const size = residuals[count];
      if (!Number.isFinite(size)) return { reason: 'diverged', residuals };
      yield { iteration: count, residual: size };
      if (goal(residuals)) return { reason: 'converged', residuals };
      if (size < 0.5 * milestone.size) milestone = { count, size };
      if (count - milestone.count >= PATIENCE) return { reason: 'stalled', residuals };

      const lagged: boolean = jacobian.lagged;
      this.steps[lagged ? 'laggedSteps' : 'newtonSteps']++;
      stepper.begin(state, rhs, Infinity, lagged || this.krylov);
      if (lagged) stepper.byLinearCycles(residual, step, LAGGED_CYCLES);
      else if (this.krylov) stepper.byKrylov(residual, step);
      else stepper.byCycle(residual, step);
      this.start.set(state);
      stepper.move(state, step, 1);
      let reached = measure();
      if (lagged) jacobian.lagged = stepper.largestShare(this.start, step) > settled;
      else if (!(reached < size)) {
        state.set(this.start);
        reached = measure();
        jacobian.lagged = true;
        settled *= SETTLED.factor;
      }
      residuals.push(reached);
    }
  }
}
