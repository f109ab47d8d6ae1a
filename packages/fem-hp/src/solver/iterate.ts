// Further steps of Newton's method, on a flow that is near its solution.
import type { Steps } from '@vcycle/core';
import type { DiscreteFlow, StageSystem } from './flow';

/** A residual that stops falling is rounding if it is below this fraction of that of rest or of the greatest unknown, or below this size. */
const ROUNDING = { ofRest: 1e-8, ofState: 1e-13, size: 1e-11 };
/** Where the solution is 0 there is no rounding, so a residual below this counts as none. */
const NOTHING = 1e-24;
const MOST_STEPS = 10;

/** Lets a run be stopped, and reports nothing. */
export const PAUSE = { iteration: 0, residual: NaN };

/** What rounding alone leaves in a residual. Buoyancy and the weight of a stratified fluid may nearly cancel. */
function roundingOf({ state, formulation }: DiscreteFlow): number {
  const { fluid, scales, stress } = formulation.model;
  let most =
    (Math.hypot(...fluid.buoyancy) * (scales.span + Math.abs(scales.temperature)) * scales.length) /
    stress /
    10;
  for (let k = 0; k < state.length; k++) most = Math.max(most, Math.abs(state[k]));
  return ROUNDING.ofState * most;
}

export const nearRounding = (flow: DiscreteFlow, restResidual: number) =>
  Math.max(ROUNDING.ofRest * restResidual, roundingOf(flow), ROUNDING.size);

/** Where rest solves the equations, its residual is no measure, and this takes its place. */
export const beyondRounding = (flow: DiscreteFlow, restResidual: number) =>
  restResidual < roundingOf(flow) ? roundingOf(flow) / ROUNDING.ofRest : restResidual;

/** A stage that is this much nearer to its solution than another, as an exact flow is beside its dye, needs no more. */
const NEGLIGIBLE = 1e-7;
export const relevant = (residuals: readonly number[]) =>
  residuals.map((own) => Math.max(own, NEGLIGIBLE * Math.max(...residuals)));

type Outcome = 'reached' | 'rounding' | 'failed';

function* iterateStage(
  { newtonKrylov, state, rhs, equations }: StageSystem,
  target: number,
  rounding: number,
  quiet: boolean,
): Steps<Outcome> {
  const most = MOST_STEPS * (equations.shearDependent ? 4 : 1);
  const goal = (residuals: readonly number[]) => {
    const [last, before = Infinity] = residuals.toReversed();
    return (
      last <= Math.max(target, NOTHING) || (last < rounding && last > 0.5 * before) || residuals.length > most
    );
  };
  const steps = newtonKrylov.solver.solve(state, rhs, Object.assign(goal, { target }));
  let next = steps.next();
  for (; !next.done; next = steps.next())
    yield quiet || next.value.iteration === 0
      ? PAUSE
      : { ...next.value, iteration: newtonKrylov.newtonSteps };
  const [last] = next.value.residuals.slice(-1);
  return last <= target && last > NOTHING ? 'reached' : last < rounding ? 'rounding' : 'failed';
}

/**
 * Until each stage's residual is its target, or rounding. It says which stages ended in rounding, or gives undefined if
 * one failed. The steps of a `quiet` solve are only pauses.
 */
export function* iterateTo(
  flow: DiscreteFlow,
  targets: readonly number[],
  restResidual: number,
  quiet = false,
): Steps<boolean[] | undefined> {
  const outcomes: boolean[] = [];
  for (const [k, stage] of flow.stages.entries()) {
    flow.take(stage);
    const outcome = yield* iterateStage(stage, relevant(targets)[k], nearRounding(flow, restResidual), quiet);
    flow.give(stage);
    if (outcome === 'failed') return undefined;
    outcomes.push(outcome === 'rounding');
  }
  return outcomes;
}
