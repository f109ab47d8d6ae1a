// The fallback where Newton's line search ends in a local minimum of the residual. The mass term enters the Jacobian alone.
import {
  finish,
  type Goal,
  pseudoTransient,
  type PseudoTimeStep,
  type Runtime,
  type Solver,
  type SolveReport,
  type Steps,
  switchedEvolutionRelaxation,
} from '@vcycle/core';
import type { StageEquations } from './equations';
import type { NewtonKrylov } from './newton-krylov';

const FIRST_TIME_STEP = 0.5;
const FORCING = 0.05;

export function pseudoTransientSolver(
  runtime: Runtime,
  equations: StageEquations,
  newtonKrylov: NewtonKrylov,
): Solver {
  function solveLinear({ timeStep, state, rhs, residual, step }: PseudoTimeStep): number {
    equations.parameters = { ...equations.parameters, damping: 1 / timeStep };
    // This puts the Jacobian at the state, with the damping.
    equations.residual(state, rhs, step);
    newtonKrylov.newtonSteps++;
    const left = newtonKrylov.reduce(state, residual, step.fill(0), FORCING, false);
    equations.parameters = { ...equations.parameters, damping: 0 };
    return left;
  }

  // Few solves need it, so it holds no memory between them.
  function* solve(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    const release = runtime.arena.mark();
    const control = switchedEvolutionRelaxation({ firstTimeStep: FIRST_TIME_STEP });
    const report = yield* pseudoTransient(runtime, equations, { solveLinear, control }).solve(
      state,
      rhs,
      goal,
    );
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
