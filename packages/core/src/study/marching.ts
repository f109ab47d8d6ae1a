// A transient solve on one grid. Each grid of a study runs from the start to the end with a step of its own, in
// proportion to its spacing, so the sequence of grids shows the error of space and of time together.
import { clamp } from '../clamp';
import type { Grid, TimeLevel, TimeSystem } from '../method/method';
import type { Plan } from '../method/plan';
import type { Snapshot } from '../method/solution';
import { measureQuantities } from '../quantities/measure';
import type { Goal, SolveReport } from '../solvers/roles';
import { withLocalErrors } from './local-errors';
import type { HistoryRow, Reading } from './records';
import { measureAll } from './iteration-goal';

/** What has been measured of a march so far. */
export interface MarchLog {
  /** The grid's number. */
  readonly level: number;
  readonly times: number[];
  /** The quantities at each of those times. */
  readonly values: (number | null)[][];
  cycles: number;
  /** The logarithm of the reduction of the residual by all of them. */
  reduction: number;
}

/** A march, with all that is needed to play it or to go on with it. */
export interface TimeMarch {
  readonly log: MarchLog;
  /** The fields at some of its times, evenly spaced. */
  readonly frames: { readonly time: number; readonly snapshot: Snapshot }[];
  /** Its last steps, oldest first. */
  past: TimeLevel[];
}

/** A second-order step needs this many earlier ones. */
const STEPS_KEPT = 2;
const MOST_FRAMES = 50;
const MOST_FRAME_BYTES = 2 ** 27;
/** A step leaves an error of about the tolerance times its change. Their sum is put at this many times that. */
const NOISE_PER_TOLERANCE = 3;

/** The time at the end of each step. The last is shorter, if the step does not divide the span. */
function stepTimes(end: number, step: number): number[] {
  const count = Math.max(1, Math.ceil(end / step - 1e-6));
  return Array.from({ length: count }, (_, k) =>
    k + 1 < count ? Number(((k + 1) * step).toPrecision(15)) : end,
  );
}

function framesApart(steps: number, { arrays }: Snapshot): number {
  const bytes = Object.values(arrays).reduce((sum, array) => sum + array.byteLength, 0);
  return Math.ceil(steps / clamp(Math.floor(MOST_FRAME_BYTES / bytes), 2, MOST_FRAMES));
}

export function newMarch(level: number): TimeMarch {
  return { log: { level, times: [], values: [], cycles: 0, reduction: 0 }, frames: [], past: [] };
}

/**
 * Takes the march to the case's end, and says why it stopped. It yields a row after each step, and nothing after each
 * iteration within one. The march is whole at every pause.
 */
export function* march(
  { problem, fields }: Plan,
  { label, step }: Grid,
  system: TimeSystem,
  timeMarch: TimeMarch,
  tolerance: number,
): Generator<HistoryRow | undefined, SolveReport['reason'], void> {
  if (!problem.time) throw new TypeError('A steady case has no steps to take.');
  const { log, frames } = timeMarch;
  const times = stepTimes(problem.time.end, step ?? problem.time.step);
  function record(time: number): void {
    const solution = system.solution();
    const done = log.times.push(time) - 1;
    log.values.push(
      measureQuantities({ problem, fields, time }, solution).map(({ value }) =>
        Number.isFinite(value) ? value : null,
      ),
    );
    timeMarch.past = [...timeMarch.past, { time, solution }].slice(-STEPS_KEPT);
    if (done === 0 || done === times.length || done % framesApart(times.length, frames[0].snapshot) === 0)
      frames.push({ time, snapshot: solution.snapshot() });
  }

  if (log.times.length === 0) record(0);
  for (const time of times.slice(log.times.length - 1)) {
    const cyclesBefore = system.work().cycles;
    const { standing, rounding } = system.beginStep(time);
    // A good first guess still gets one iteration: a small residual can hide a smooth error, which would build up.
    const goal: Goal = (residuals) =>
      residuals[residuals.length - 1] <= Math.max(rounding, residuals.length > 1 ? tolerance * standing : 0);
    const steps = system.solve(goal);
    let next = steps.next();
    for (; !next.done; next = steps.next()) yield undefined;
    const { reason, residuals } = next.value;
    if (reason !== 'converged') return reason;

    const final = residuals[residuals.length - 1];
    const cycles = system.work().cycles - cyclesBefore;
    log.cycles += cycles;
    if (final > 0) log.reduction += Math.log(final / residuals[0]);
    record(time);
    yield { grid: label, iteration: cycles, residual: final / (Math.max(standing, rounding) || 1), time };
  }
  return 'converged';
}

/** The readings at the end of a march. */
export function finalReadings(plan: Plan, { log, past }: TimeMarch, tolerance: number): Reading[] {
  const { solution } = past[past.length - 1];
  const readings = measureAll(plan, solution).map((measurement, k) => {
    // The first step is left out: a flow that starts with a jolt has any force at all in it.
    const values = log.values.slice(2).flatMap((row) => row.at(k) ?? []);
    const travelled = values.reduce((sum, value, n) => sum + Math.abs(value - values[Math.max(0, n - 1)]), 0);
    return {
      ...measurement,
      noise: NOISE_PER_TOLERANCE * tolerance * (travelled + (measurement.ownScale ?? measurement.scale)),
    };
  });
  return withLocalErrors(plan, solution, readings);
}
