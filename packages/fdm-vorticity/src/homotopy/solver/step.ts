// One homotopy iteration of order m (Liao and Mashayek 2001).
//
// Their deformation equation is (1 − p) L (X − x₀) = p η (N(X) − b), and the next iterate is the series of X in
// p, cut after pᵐ and taken at p = 1. With s = −η p/(1 − p) it reads L (X − x₀) = s (b − N(X)), which is free
// of η. So the terms of X = x₀ + Σ yₖ sᵏ solve m linear problems,
//
//   L y₁ = b − N(x₀),   L yₖ₊₁ = −(the coefficient of sᵏ in N(X)),
//
// and the paper's iterate is x₀ + Σ C(m, k) (−η)ᵏ yₖ. Any η can then be tried with no further solve.
import { clamp, type Iteration, type Runtime, vectorsOfLength } from '@vcycle/core';
import type { CentralEquations } from '../discretisation/equations';
import type { LinearisedSolver } from './linear-solvers';

export interface StepParts {
  readonly equations: CentralEquations;
  readonly order: number;
  /** Fixed, or undefined for the one that leaves the least residual. */
  readonly eta: number | undefined;
  /** The least that a chosen −η may be. The residual may have to rise on the way, so steps must not vanish. */
  readonly shortest: number;
  readonly solver: LinearisedSolver;
}

export interface HomotopyStep extends Iteration {
  /** That of the last step. */
  readonly eta: number;
  /** The steps so far. */
  readonly steps: number;
}

/** The most that −η may be. */
const LONGEST = 1.6;
/** The ratio between trial values of η. */
const TRIAL_RATIO = 1.25;

/** Where f is least from `shortest` up: walks downhill from `start`, and ends with a parabola in log x. */
export function minimiseNear(f: (x: number) => number, start: number, shortest: number): number {
  let middle = start;
  let [below, centre, above] = [f(middle / TRIAL_RATIO), f(middle), f(middle * TRIAL_RATIO)];
  while (!(centre <= below) && middle > shortest) {
    middle /= TRIAL_RATIO;
    [below, centre, above] = [f(middle / TRIAL_RATIO), below, centre];
  }
  while (above < centre && middle < LONGEST) {
    middle *= TRIAL_RATIO;
    [below, centre, above] = [centre, above, f(middle * TRIAL_RATIO)];
  }
  const shift = centre < Math.min(below, above) ? (below - above) / (2 * (below + above - 2 * centre)) : 0;
  return clamp(middle * TRIAL_RATIO ** (shift || 0), shortest, LONGEST);
}

export function homotopyStep(runtime: Runtime, parts: StepParts): HomotopyStep {
  const { equations, order, solver } = parts;
  const vectors = vectorsOfLength(runtime, equations.size);
  const terms = [
    equations.spare,
    ...Array.from({ length: order }, () => runtime.arena.doubles(equations.size)),
  ];
  let eta = parts.eta ?? -1;
  let steps = 0;

  function sumSeries(length: number, out: Float64Array): void {
    for (let k = 1, weight = 1; k <= order; k++) {
      weight *= (length * (order - k + 1)) / k;
      vectors.combine(out, 1, k === 1 ? terms[0] : out, weight, terms[k]);
    }
  }

  return {
    operator: equations,
    get eta() {
      return eta;
    },
    get steps() {
      return steps;
    },
    advance(state, rhs, residual) {
      terms[0] = state;
      steps++;
      solver.freeze(state);
      const size = Math.sqrt(vectors.dot(residual, residual));
      for (let k = 1; k <= order; k++) {
        if (k > 1) equations.seriesResidual(terms, k - 1, residual);
        // The paper's problem number k is this one times ηᵏ.
        solver.invert(residual, terms[k], size / (-eta) ** k);
      }
      const squaredResidual = (length: number) => {
        sumSeries(length, equations.spare);
        equations.residual(equations.spare, rhs, residual);
        return vectors.dot(residual, residual);
      };
      eta = parts.eta ?? -minimiseNear(squaredResidual, -eta, parts.shortest);
      sumSeries(-eta, state);
    },
  };
}
