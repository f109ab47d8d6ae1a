// Newton's method for a viscosity that depends on the shear rate. Where the stress grows more slowly than that rate,
// Newton's step overshoots, and the residual's norm is a poor guide to its length. So the step ends where the residual is
// at right angles to it, which is where the dissipation is least. After a short step the Jacobian leaves out some of the
// viscosity's slope, as Picard's method leaves out all of it; after a whole one it takes that back.
import { clamp, finish, hasStalled, newton, type Runtime, type Solver, type StepControl } from '@vcycle/core';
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
/** No step is solved for more exactly, since its Jacobian is not exact. */
const LEAST_FORCING = 0.02;
/** It has stalled when this many steps have not halved the residual. */
const PATIENCE = 15;

/** A length of the step, and the residual's component along the step there. */
interface LinePoint {
  readonly length: number;
  readonly slope: number;
}

export function picardNewton(runtime: Runtime, equations: StageEquations, solveLinear: LinearSolve): Solver {
  const scratch = runtime.arena.doubles(equations.size);
  const { weights } = equations.form;
  let omitted = 0;
  /** Of the present step: the slope at its start, the fraction that its linear solve left, and the bracket on its length. */
  let search: { first: number; left: number; trials: number; low: LinePoint; high: LinePoint };

  /** Of the unscaled residual. It falls along the step. */
  function slopeOf(step: Float64Array, residual: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < step.length; k++) if (weights[k] > 0) sum += (step[k] * residual[k]) / weights[k];
    return sum;
  }

  /** Makes the Jacobian at a state have this fraction of the viscosity's slope. */
  function linearise(state: Float64Array, tangent: number): void {
    if (equations.parameters.tangent === tangent) return;
    equations.parameters = { ...equations.parameters, tangent };
    equations.residual(state, scratch.fill(0), scratch);
  }

  function endStep(length: number) {
    omitted =
      length < 1 || search.left > UNSOLVED
        ? clamp(OMITTED.raise * omitted, OMITTED.least / Math.max(length, 0.05), OMITTED.most)
        : omitted * OMITTED.lower * Number(omitted * OMITTED.lower >= OMITTED.least);
    return length > 0 ? 'accept' : 'reject';
  }

  /** A line search by regula falsi. If no trial will do, the step ends at the longest that still went downhill. */
  const control: StepControl = {
    judge({ step, length, residual, before, after }) {
      if (search.trials++ === MOST_TRIALS) return endStep(length);
      const [{ first }, slope] = [search, slopeOf(step, residual)];
      const isBounded = first > 0 && after < GROWTH * before;
      const isFlat = isBounded && slope >= -FLAT * first && (length === 1 || slope <= FLAT * first);
      if (isFlat || after < (first > 0 ? 0.5 : 1) * before) return endStep(length);
      search[isBounded && slope > 0 ? 'low' : 'high'] = { length, slope };
      const { low, high } = search;
      if (search.trials === MOST_TRIALS) return low.length || endStep(0);
      const fraction = low.slope / (low.slope - Math.min(high.slope, -1e-300)) || 0.5;
      return low.length + (high.length - low.length) * clamp(fraction, 0.2, 0.6);
    },
    failure: (residuals) => (hasStalled(residuals, PATIENCE) ? 'stalled' : undefined),
  };
  const solver = newton(runtime, equations, {
    control,
    solveLinear(state, residual, step, forcing) {
      linearise(state, 1 - omitted);
      const left = solveLinear(state, residual, step, Math.max(forcing, LEAST_FORCING));
      const first = slopeOf(step, residual);
      search = { first, left, trials: 0, low: { length: 0, slope: first }, high: { length: 1, slope: NaN } };
    },
  });

  const solve: Solver['solve'] = function* (state, rhs, goal) {
    const report = yield* solver.solve(state, rhs, goal);
    // An adjoint needs the whole Jacobian.
    linearise(state, 1);
    return report;
  };
  return {
    solve,
    smooth(state, rhs, sweeps) {
      finish(solve(state, rhs, (residuals) => residuals.length > sweeps));
    },
  };
}
