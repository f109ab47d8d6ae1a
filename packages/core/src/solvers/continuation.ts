import { reduceBy } from './iterate';
import type { Goal, Solver, SolveReport, Steps } from './roles';

/** A family of problems from an easy one, at share 0, to the real one, at share 1. */
export interface ContinuationParts {
  readonly state: Float64Array;
  readonly rhs: Float64Array;
  /** The share at which `state` is a good first guess. */
  readonly start: number;
  /** Makes `state` that first guess again. */
  reset(): void;
  /** A share that is easy from any state. */
  readonly easy: number;
  /** Set if a coarse grid may fail even there. Each such failure is then followed by a smaller share. */
  readonly retreats?: boolean;
  /** Makes the equations those at this share. */
  moveTo(share: number): void;
  /** The solver to use after this many failed attempts: each should be gentler than the last. */
  solver(failures: number): Solver;
  /** The largest share worth trying on this grid, judged from the current state. */
  limit?(): number;
}

export interface ContinuationReport {
  readonly reason: SolveReport['reason'] | 'too-coarse';
  readonly residuals: readonly number[];
  /** The share that the state belongs to. After a failure it is the last good state. */
  readonly reached: number;
}

const FIRST_RATIO = 3;
const LEAST_RATIO = 1.1;
/** A step that the grid limits to less than this is left to the next grid. */
const WORTHWHILE_RATIO = 1.5;
const MOST_FAILURES = 4;
const ROUGHLY = reduceBy(0.02);

/**
 * Natural continuation in geometric steps, each solved roughly. A failed step is undone and tried again,
 * shorter and with a gentler solver.
 */
export function* continuation(parts: ContinuationParts, goal: Goal): Steps<ContinuationReport> {
  const { state, rhs } = parts;
  let lastGood: Float64Array | undefined;
  let { start: reached, easy } = parts;
  let ratio = FIRST_RATIO;
  let failures = 0;
  let again: number | undefined;
  for (;;) {
    const limit = parts.limit?.() ?? 1;
    const share = again ?? Math.min(1, Math.max(easy, Math.min(limit, ratio * reached)));
    if (again === undefined && share < 1 && limit < WORTHWHILE_RATIO * reached)
      return { reason: 'too-coarse', residuals: [], reached };
    again = undefined;
    parts.moveTo(share);

    const steps = parts.solver(failures).solve(state, rhs, share < 1 ? ROUGHLY : goal);
    let next = steps.next();
    for (; !next.done; next = steps.next())
      yield share < 1 ? { ...next.value, continuation: share } : next.value;
    const report = next.value;

    if (report.reason === 'converged') {
      reached = share;
      if (share === 1) return { ...report, reached };
      (lastGood ??= new Float64Array(state.length)).set(state);
      continue;
    }
    failures++;
    const { reason, residuals } = report;
    // A solve that stalled on its way down is first given to a gentler solver as it stands.
    if (failures === 1 && reason === 'stalled' && residuals[residuals.length - 1] < residuals[0]) {
      again = share;
      continue;
    }
    if (lastGood) state.set(lastGood);
    else parts.reset();
    if (failures === MOST_FAILURES) return { ...report, reached };
    if (parts.retreats && share <= easy && share > reached) easy = share / FIRST_RATIO;
    else if (share > reached) ratio = Math.max(LEAST_RATIO, Math.sqrt(Math.min(ratio, share / reached)));
    // The guess itself may be at fault: step back, and come up again.
    else if (failures > 2) [reached, ratio] = [reached / FIRST_RATIO, Math.sqrt(FIRST_RATIO)];
  }
}
