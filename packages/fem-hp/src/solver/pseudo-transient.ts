// Pseudo-transient continuation (Kelley and Keyes 1998): Newton's method with inertia in the Jacobian alone, which fades as
// the residual falls. The residual may rise on the way, so it gets past the local minima in which a line search ends.
import {
  clamp,
  finish,
  type Goal,
  type Runtime,
  type Solver,
  type SolveReport,
  type Steps,
  vectorsOfLength,
} from '@vcycle/core';
import type { StageEquations } from './equations';
import type { NewtonKrylov } from './newton-krylov';

/** The first rate, which is 1 over the step in time. */
const FIRST_RATE = 2;
/** The rate follows the residual within these ratios, and falls by `easing` besides. */
const RATIO = { least: 0.2, most: 2, easing: 0.8 };
/** A step that multiplies the residual by more than `growth` is undone, and the rate is raised. */
const REFUSAL = { growth: 2, raise: 4 };
const FORCING = 0.05;
/** It has stalled when this many steps have not halved the residual. */
const PATIENCE = 20;

export function pseudoTransient(
  runtime: Runtime,
  equations: StageEquations,
  newtonKrylov: NewtonKrylov,
): Solver {
  const vectors = vectorsOfLength(runtime, equations.size);

  function damp(rate: number): void {
    equations.parameters = { ...equations.parameters, damping: rate };
  }

  function* iterate(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    const [residual, step, start] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
    function measure(): number {
      equations.residual(state, rhs, residual);
      return Math.sqrt(vectors.dot(residual, residual));
    }
    const residuals = [measure()];
    if (!Number.isFinite(residuals[0])) return { reason: 'diverged', residuals };
    for (let [count, rate] = [0, FIRST_RATE]; ; count++) {
      const size = residuals[count];
      yield { iteration: count, residual: size };
      if (goal(residuals)) return { reason: 'converged', residuals };
      const earlier = residuals.slice(0, -PATIENCE);
      if (Math.min(...residuals) >= 0.5 * Math.min(...earlier)) return { reason: 'stalled', residuals };
      damp(rate);
      // This puts the Jacobian at the state, with the damping.
      equations.residual(state, rhs, step);
      newtonKrylov.newtonSteps++;
      newtonKrylov.reduce(state, residual, step.fill(0), FORCING, false);
      damp(0);
      start.set(state);
      vectors.combine(state, 1, state, 1, step);
      const ratio = measure() / size;
      const isTaken = ratio <= REFUSAL.growth;
      if (!isTaken) state.set(start);
      rate *= isTaken ? RATIO.easing * clamp(ratio, RATIO.least, RATIO.most) : REFUSAL.raise;
      residuals.push(isTaken ? ratio * size : measure());
    }
  }

  // Few solves need it, so it holds no memory between them.
  function* solve(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    const release = runtime.arena.mark();
    const report = yield* iterate(state, rhs, goal);
    release();
    return report;
  }
  return {
    solve,
    smooth(state, rhs, sweeps) {
      finish(solve(state, rhs, (residuals) => residuals.length > sweeps));
    },
  };
}
