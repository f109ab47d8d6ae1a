import type { Runtime } from '../runtime/runtime';
import { vectorsFor } from '../runtime/vectors';
import type { Goal, Iteration, Operator, Solver, SolveReport, Steps } from './roles';

/** A residual this many times the least so far is not coming back. */
const DIVERGED_GROWTH = 1e3;

export interface IterateOptions {
  /** A solve has stalled when this many iterations have not halved its least residual. */
  readonly patience?: number;
}

/** The goal of a residual `factor` times the first. */
export function reduceBy(factor: number): Goal {
  return (residuals) => residuals[residuals.length - 1] <= factor * residuals[0];
}

/** Runs steps to their end, for callers that need no progress. */
export function finish<Outcome>(steps: Steps<Outcome>): Outcome {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

/** The norm of the residual, for set-up: it borrows a vector from the arena. */
export function residualSize(
  runtime: Runtime,
  operator: Operator,
  state: Float64Array,
  rhs: Float64Array,
): number {
  const release = runtime.arena.mark();
  const residual = runtime.arena.doubles(operator.size);
  operator.residual(state, rhs, residual);
  const size = Math.sqrt(vectorsFor(runtime, operator).dot(residual, residual));
  release();
  return size;
}

/** Repeats an iteration until its goal is met, it stalls or it diverges. */
export function iterate(
  runtime: Runtime,
  iteration: Iteration,
  { patience = 40 }: IterateOptions = {},
): Solver {
  const { operator } = iteration;
  const residual = runtime.arena.doubles(operator.size);
  const vectors = vectorsFor(runtime, operator);

  return {
    smooth(state, rhs, sweeps) {
      iteration.restart?.();
      for (let sweep = 0; sweep < sweeps; sweep++) {
        operator.residual(state, rhs, residual);
        iteration.advance(state, rhs, residual);
      }
    },

    *solve(state, rhs, goal): Steps<SolveReport> {
      iteration.restart?.();
      const residuals: number[] = [];
      let least = Infinity;
      let lastHalved = { count: 0, size: Infinity };
      for (let count = 0; ; count++) {
        operator.residual(state, rhs, residual);
        const size = Math.sqrt(vectors.dot(residual, residual));
        residuals.push(size);
        // A first guess can be rough where its residual is small, so growth counts from the first iterate.
        if (!Number.isFinite(size) || size > DIVERGED_GROWTH * least)
          return { reason: 'diverged', residuals };
        yield { iteration: count, residual: size };
        if (goal(residuals)) return { reason: 'converged', residuals };
        if (count > 0) {
          least = Math.min(least, size);
          if (size < 0.5 * lastHalved.size) lastHalved = { count, size };
        }
        if (count - lastHalved.count >= patience) return { reason: 'stalled', residuals };
        iteration.advance(state, rhs, residual);
      }
    },
  };
}
