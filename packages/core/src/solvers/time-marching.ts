// Time-accurate marching to a steady state, which finds the stable one. A steady solver goes to the nearest steady state, however unstable that is,
// and so does an implicit step that is longer than the time in which a disturbance grows. So the step here follows the
// change of the time derivative, and does not grow just because the residual falls.
import { clamp } from '../clamp';
import { type Communicator, sumOverRanks } from '../ranks/communicator';
import { finish } from './iterate';
import type { Solver, Steps } from './roles';

/** The equations M ∂state/∂t + N(state) = rhs on one grid. Times are in units of the typical length over the typical speed. */
export interface Evolution {
  readonly state: Float64Array;
  readonly rhs: Float64Array;
  /** Σ weight × state² is the mean square of the velocity, over the square of the typical speed. */
  readonly weights: Float64Array;
  /** Set where ranks share the state. Each then has weights only for its own part. */
  readonly communicator?: Communicator;
  /** Sets up rate × M (state − past) + N(state) = rhs, and returns a solver for it: a more robust one after failures. */
  implicitStep(rate: number, past: Float64Array, failures: number): Solver;
}

const STEP = { first: 0.02, shortest: 1e-4 };
/** The relative change of the time derivative that a step aims at. */
const CHANGE = 0.35;
/**
 * A step grows by these ratios at most, while it is below 1/2 and from there on. A small disturbance that hides behind
 * a decaying one has then grown a millionfold before the step is too long for it.
 */
const GROWTH = { short: 1.5, long: 1.12 };
/** A step's own error would be a perturbation too, so its residual falls this far, or to this fraction of the residual of the fluid at rest. */
const TOLERANCE = { reduction: 1e-4, ofRest: 1e-13 };
/**
 * The flow is steady when its velocity changes at less than this rate, times 10 for each so many steps: the longer it
 * has been followed, the less can be hidden in it. Where rounding ends the steps, the rate may be `atRounding` times that.
 */
const STEADY = { rate: 1e-10, steps: 60, atRounding: 100 };
const MOST_STEPS = 400;
const MOST_FAILURES = 12;

/** The norm of `a` − `b`. */
export function weightedNorm(
  { weights, communicator }: Evolution,
  a: Float64Array,
  b?: Float64Array,
): number {
  return Math.sqrt(
    sumOverRanks(
      communicator,
      weights.reduce((sum, weight, k) => sum + weight * (a[k] - (b?.[k] ?? 0)) ** 2, 0),
    ),
  );
}

/** Steps by the second-order backward difference, which hardly damps an oscillation. Returns whether the flow became steady. */
export function* marchToSteadyState(evolution: Evolution, restResidual: number): Steps<boolean> {
  const { state, rhs } = evolution;
  let last = state.slice();
  let derivative = new Float64Array(state.length);
  // The start may be far faster than the steady flow.
  const unit = 1 / Math.max(1, weightedNorm(evolution, state));
  let [step, lastStep, failures] = [STEP.first * unit, Infinity, 0];
  let typical = restResidual;
  const sizes: number[] = [];
  while (sizes.length < MOST_STEPS && step > STEP.shortest * unit && failures < MOST_FAILURES) {
    // The first step also takes the divergence out of the start, so it gives no derivative.
    const known = sizes.length > 1;
    const lag = known ? step / (lastStep + 2 * step) : 0;
    const past = last.map((value, k) => value + lag * step * derivative[k]);
    state.set(known ? last.map((value, k) => value + step * derivative[k]) : last);
    const solver = evolution.implicitStep(1 / ((1 - lag) * step), past, failures);
    const { reason, residuals } = finish(
      solver.solve(
        state,
        rhs,
        (own) => own[own.length - 1] <= TOLERANCE.reduction * own[0] + TOLERANCE.ofRest * typical,
      ),
    );
    // With nothing to drive the fluid, rest has no residual.
    if (sizes.length === 0) typical = Math.max(restResidual, residuals[0] || 0);
    const rounding = reason === 'stalled' && residuals[residuals.length - 1] < STEADY.rate * typical;
    if (reason !== 'converged' && !rounding) {
      [failures, step] = [failures + 1, step / 3];
      continue;
    }
    const next = last.map((value, k) => (state[k] - value) / step);
    // The derivative of an oscillation passes through 0, so its size is that of the last few.
    const scale = Math.max(...sizes.slice(-2));
    const change = known ? weightedNorm(evolution, next, derivative) / scale : 0;
    const count = sizes.push(weightedNorm(evolution, next));
    yield { iteration: count - 1, residual: residuals[0] };
    const least = (STEADY.rate * 10 ** (count / STEADY.steps) * (rounding ? STEADY.atRounding : 1)) / unit;
    if (known && Math.max(scale, sizes[count - 1]) < least) return true;
    [last, derivative, lastStep] = [state.slice(), next, step];
    step *= clamp(CHANGE / change, 0.4, step < 0.5 ? GROWTH.short : GROWTH.long);
  }
  state.set(last);
  return false;
}
