// Newton's method for a viscosity that depends on the shear rate. Where the stress grows more slowly than that rate,
// Newton's step overshoots, and the residual's norm is a poor guide to its length. So the step ends where the residual is
// at right angles to it, which is where the dissipation is least. After a short step the Jacobian leaves out some of the
// viscosity's slope, as Picard's method leaves out all of it; after a whole one it takes that back.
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

/** Returns the fraction of the residual that it leaves. */
export type LinearSolve = (
  state: Float64Array,
  residual: Float64Array,
  step: Float64Array,
  forcing: number,
) => number;

/** The fraction of the slope that is left out: at most, at least unless it is none, and the factors after a short and a whole step. */
const OMITTED = { most: 0.5, least: 0.01, raise: 4, lower: 0.4 };
/** A step is long enough once the residual along it has fallen to this fraction, of either sign. */
const FLAT = 0.4;
/** The residual's norm may grow by this factor in a step. */
const GROWTH = 5;
/** A linear solve that leaves more than this counts as a short step. */
const UNSOLVED = 0.5;
const MOST_TRIALS = 6;
const FORCING = { least: 0.01, most: 0.1 };
/** It has stalled when this many steps have not halved the residual. */
const PATIENCE = 15;

export function picardNewton(runtime: Runtime, equations: StageEquations, solveLinear: LinearSolve): Solver {
  const vectors = vectorsOfLength(runtime, equations.size);
  const [residual, step, start] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  const { weights } = equations.form;
  let omitted = 0;

  function measure(state: Float64Array, rhs: Float64Array): number {
    equations.residual(state, rhs, residual);
    return Math.sqrt(vectors.dot(residual, residual));
  }

  /** Of the unscaled residual. It falls along the step. */
  function alongStep(): number {
    let sum = 0;
    for (let k = 0; k < step.length; k++) if (weights[k] > 0) sum += (step[k] * residual[k]) / weights[k];
    return sum;
  }

  function omit(fraction: number): void {
    omitted = fraction;
    if (equations.parameters.tangent !== 1 - fraction)
      equations.parameters = { ...equations.parameters, tangent: 1 - fraction };
  }

  /** Moves the state, by regula falsi, and returns the length. It is 0 if no trial had a meaning. */
  function search(state: Float64Array, rhs: Float64Array, size: number): number {
    const first = alongStep();
    start.set(state);
    let [low, high] = [
      { length: 0, slope: first },
      { length: 1, slope: NaN },
    ];
    for (let [length, trial] = [1, 1]; trial <= MOST_TRIALS; trial++) {
      vectors.combine(state, 1, start, length, step);
      const [reached, slope] = [measure(state, rhs), alongStep()];
      const isFlat =
        first > 0 &&
        slope >= -FLAT * first &&
        (length === 1 || slope <= FLAT * first) &&
        reached < GROWTH * size;
      if (isFlat || reached < (first > 0 ? 0.5 : 1) * size) return length;
      if (first > 0 && slope > 0 && reached < GROWTH * size) low = { length, slope };
      else high = { length, slope };
      length =
        low.length +
        (high.length - low.length) *
          clamp(low.slope / (low.slope - Math.min(high.slope, -1e-300)) || 0.5, 0.2, 0.6);
    }
    vectors.combine(state, 1, start, low.length, step);
    return low.length;
  }

  function* solve(state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    omit(omitted);
    const residuals = [measure(state, rhs)];
    if (!Number.isFinite(residuals[0])) return { reason: 'diverged', residuals };
    for (let count = 0; ; count++) {
      const size = residuals[count];
      yield { iteration: count, residual: size };
      const isMet = goal(residuals);
      if (isMet || Math.min(...residuals) >= 0.5 * Math.min(...residuals.slice(0, -PATIENCE))) {
        // An adjoint needs the whole Jacobian.
        equations.parameters =
          equations.parameters.tangent === 1 ? equations.parameters : { ...equations.parameters, tangent: 1 };
        measure(state, rhs);
        return { reason: isMet ? 'converged' : 'stalled', residuals };
      }
      const forcing =
        count > 0 ? clamp((size / residuals[count - 1]) ** 2, FORCING.least, FORCING.most) : FORCING.most / 2;
      const left = solveLinear(
        state,
        residual,
        step.fill(0),
        Math.max(forcing, (0.5 * (goal.target ?? 0)) / size),
      );
      const length = search(state, rhs, size);
      if (length < 1 || left > UNSOLVED)
        omit(clamp(OMITTED.raise * omitted, OMITTED.least / Math.max(length, 0.05), OMITTED.most));
      else omit(omitted * OMITTED.lower < OMITTED.least ? 0 : omitted * OMITTED.lower);
      residuals.push(measure(state, rhs));
    }
  }

  return {
    solve,
    smooth(state, rhs, sweeps) {
      finish(solve(state, rhs, (residuals) => residuals.length > sweeps));
    },
  };
}
