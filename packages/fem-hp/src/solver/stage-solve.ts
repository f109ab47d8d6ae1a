// Solves one stage from a first guess. The flow is led by continuation in the convection, from creeping flow to the case's.
import {
  continuation,
  type Diagnostic,
  type Goal,
  type Runtime,
  type Solver,
  type Steps,
} from '@vcycle/core';
import { atTypicalShearRate } from '../discretisation/formulation/parameters';
import { EASY_REYNOLDS } from '../options';
import type { DiscreteFlow, StageSystem } from './flow';
import { PAUSE } from './iterate';
import { lawFault } from './law-faults';
import { pseudoTransientSolver } from './pseudo-transient';

/** Where heat or a scalar acts on the flow: a Péclet number that Newton's method reaches from creeping flow. */
const EASY_PECLET = 30;
/** One step mostly gives creeping flow. Where a pressure is far above the typical stress, its rest would swamp the velocity. */
const CREEPING = { steps: 12, residual: 0.5 };
/** A viscosity of the shear rate then gets its creeping flow roughly. */
const SHEARED = { steps: 30, reduction: 0.03 };
/** A formula is blamed if a step this much shorter than Newton's still takes it out of its range. */
const SHORT_STEP = 1 / 4;

export interface StageStart {
  /** The fraction of the convection that the state belongs to. It is 0 at rest. */
  readonly reached: number;
  /** The greatest fraction that this grid is worth solving at. */
  readonly limit: number;
}

function* quietly(steps: Steps<unknown>): Steps<void> {
  while (!steps.next().done) yield PAUSE;
}

/** Returns the fraction of the convection that Newton's method reaches from there. */
function* creepingFlow(flow: DiscreteFlow, own: StageSystem): Steps<number> {
  const [{ model, unknowns, shearDependent }, { equations, newtonKrylov, state, rhs }] = [
    flow.formulation,
    own,
  ];
  const { parameters, fields, stage } = equations;
  // Fluid at rest beside a moving boundary is a poor place to linearise, and creeping flow a good one.
  equations.parameters = { ...parameters, ...atTypicalShearRate(model), convection: 0, inflow: 1 };
  const active = unknowns.transported.filter(({ index }) => stage.fields.includes(index));
  const roughly: Goal = (residuals) => {
    const steps = residuals.length - 1;
    return (
      steps === CREEPING.steps ||
      (steps >= (active.length > 0 ? 2 : 1) && residuals[steps] < CREEPING.residual)
    );
  };
  yield* quietly(newtonKrylov.solver.solve(state, rhs, roughly));
  if (shearDependent) {
    flow.give(own);
    flow.fixShearRate();
    flow.take(own);
    equations.parameters = { ...parameters, convection: 0, inflow: 1 };
    const goal: Goal = (residuals) =>
      residuals.length > SHEARED.steps || (residuals.at(-1) ?? 0) <= SHEARED.reduction * residuals[0];
    yield* quietly(newtonKrylov.solver.solve(state, rhs, goal));
  }
  equations.parameters = parameters;
  if (active.length === 0) return EASY_REYNOLDS / model.reynolds;
  const speed = state.reduce(
    (most, value, k) => (k % fields < unknowns.components ? Math.max(most, Math.abs(value)) : most),
    0,
  );
  const peclet = Math.max(...active.map(({ capacity, diffusivity }) => capacity / diffusivity));
  return Math.min(EASY_REYNOLDS / model.reynolds, EASY_PECLET / peclet) / speed;
}

export function* solveStage(
  runtime: Runtime,
  flow: DiscreteFlow,
  stage: StageSystem,
  start: StageStart,
  goal: Goal,
) {
  const { equations, newtonKrylov, state, rhs } = stage;
  const holdsFlow = equations.pressure !== undefined;
  flow.take(stage);
  let reached = holdsFlow ? start.reached : 1;
  const easy =
    reached === 0
      ? yield* creepingFlow(flow, stage)
      : holdsFlow
        ? EASY_REYNOLDS / flow.formulation.model.reynolds
        : 1;
  flow.give(stage);
  if (holdsFlow) flow.fixShearRate();
  flow.take(stage);
  const first = state.slice();
  function moveTo(convection: number): void {
    equations.parameters = { ...equations.parameters, convection };
    if (convection <= reached) newtonKrylov.strengthen(0);
    reached = convection;
  }

  let fault: Diagnostic | undefined;
  const diagnosing: Solver = {
    ...newtonKrylov.solver,
    *solve(...given) {
      newtonKrylov.lastStep = undefined;
      const report = yield* newtonKrylov.solver.solve(...given);
      if (report.reason === 'converged') return report;
      const [kept, step] = [state.slice(), newtonKrylov.lastStep as Float64Array | undefined];
      step?.forEach((change, k) => (state[k] += SHORT_STEP * change || 0));
      flow.give(stage);
      fault = lawFault(flow, equations.parameters);
      state.set(kept);
      flow.give(stage);
      return report;
    },
  };
  const damped = pseudoTransientSolver(runtime, equations, newtonKrylov);
  const steps = continuation(
    {
      ...{ state, rhs, moveTo, easy, start: reached },
      reset: () => {
        state.set(first);
      },
      retreats: holdsFlow,
      solver: (failures) => (failures > 0 ? damped : diagnosing),
      limit: () => (holdsFlow ? start.limit : 1),
    },
    // The goal may look at the solution.
    Object.assign((residuals: readonly number[]) => (flow.give(stage), goal(residuals)), {
      target: goal.target,
    }),
  );
  const report = yield* steps;
  const tried = Math.min(1, Math.max(reached, easy));
  moveTo(report.reached);
  flow.give(stage);
  return { ...report, tried, fault: report.reason === 'converged' ? undefined : fault };
}
