// Solves trials, and judges each bar against its reference.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Case, InputError, type Result, solve } from 'vcycle';
import { median } from '../../bench/measure';
import { keep } from './settings';
import type { Trial } from './trials';

/** A bar is judged if the reference's uncertainty is below this fraction of it. */
const FINER = 0.1;
/** A bar below this fraction of its value is at the level of rounding. So is one below this size in an exact flow, whose sizes are about 1. */
const ROUNDING = 1e-10;
/** A trial that takes more seconds of the processor than this is reported. */
const SLOW = 20;
/** Values of one flow are never this many times the sum of their bars apart. */
const APART = 5;

export interface Outcome extends Pick<Trial, 'name' | 'flow' | 'exact' | 'dimensions' | 'mesh' | 'flaw'> {
  readonly goal: 'given mesh' | 'to an accuracy';
  readonly grid: string;
  readonly quantity: string;
  readonly kind: string;
  readonly verdict: 'holds' | 'missed' | 'no bar' | 'left out';
  /** The bar over the true error, unless the bar is at the level of rounding. */
  readonly ratio?: number;
  /** Why there is no bar. */
  readonly note?: string;
}

export interface Findings {
  readonly outcomes: Outcome[];
  /** The trials that were refused, stalled, diverged or were slow, with the reason. */
  readonly failures: string[];
}

function judged(trial: Trial, result: Result): Outcome[] {
  const { references, kinds, case: input, name, flow, exact, dimensions, mesh, flaw } = trial;
  const labels = { name, flow, exact, dimensions, mesh, flaw };
  const goal = input.solve?.accuracy === undefined ? 'given mesh' : 'to an accuracy';
  const grid = result.grids.at(-1)?.grid ?? '';
  return Object.entries(result.quantities).flatMap(([quantity, { value, error, note }]): Outcome[] => {
    if (!(quantity in references)) return [];
    const about = { ...labels, goal, grid, quantity, kind: kinds[quantity] } as const;
    if (value === null || error === null) return [{ ...about, verdict: 'no bar', note }];
    const truth = references[quantity];
    const distance = Math.abs(value - truth.value);
    // A bar that is too narrow to judge is still wrong if the value lies far outside the reference's uncertainty.
    if (truth.error > FINER * error && distance <= error + truth.error / FINER)
      return [{ ...about, verdict: 'left out' }];
    const isRounding = Math.max(error, distance) < ROUNDING * (Math.abs(truth.value) + Number(labels.exact));
    const ratio = isRounding ? undefined : Math.min(error / distance, Number.MAX_VALUE);
    return [{ ...about, verdict: distance > error + truth.error ? 'missed' : 'holds', ratio }];
  });
}

/** As a case file that can be run alone, headed by what went wrong and by the references. */
function writeTrial(folder: string, { name, references, case: input }: Trial, faults: readonly unknown[]) {
  mkdirSync(folder, { recursive: true });
  const file = `${name}.msh`;
  if (input.domain.shape === 'mesh') copyFileSync(input.domain.file, join(folder, file));
  const domain = { ...input.domain, ...(input.domain.shape === 'mesh' && { file }) };
  const comments = [...faults, references].map((line) => `# ${JSON.stringify(line)}\n`).join('');
  writeFileSync(join(folder, `${name}.yaml`), comments + JSON.stringify({ ...input, domain }, null, 1));
}

/** On the way to an accuracy each grid counts, since some other accuracy would have stopped there. */
async function gridsOf(input: Case, fail: (reason: string) => void): Promise<Result[]> {
  const grids: Result[] = [];
  try {
    const last = await solve(input, {
      threads: 1,
      onProgress: (progress) => {
        if (progress.type === 'grid') grids.push(progress.result);
      },
    });
    if (last.status === 'stalled' || last.status === 'diverged') fail(last.status);
    return last.accuracy === null ? [last] : grids;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fail(error.message);
    return grids;
  }
}

/** Whether several quantities differ by far more than their bars. */
function areOtherFlows(one?: Result, other?: Result): boolean {
  const apart = Object.entries(one?.quantities ?? {}).filter(([name, { value, error }]) => {
    const theirs = other?.quantities[name];
    return (
      Math.abs((value ?? NaN) - (theirs?.value ?? NaN)) > APART * ((error ?? NaN) + (theirs?.error ?? NaN))
    );
  });
  return apart.length > 2;
}

export async function findingsOf(trials: AsyncIterable<Trial> | Iterable<Trial>): Promise<Findings> {
  const [outcomes, failures]: [Outcome[], string[]] = [[], []];
  for await (const trial of trials) {
    const [start, failed] = [process.cpuUsage(), failures.length];
    const fail = (reason: string) => void failures.push(`${trial.name}: ${reason}`);
    if (trial.fault) fail(trial.fault);
    const grids = await gridsOf(trial.case, fail);
    let own = grids.flatMap((result) => judged(trial, result));
    if (trial.initial && countOf(own, 'missed') > 0) {
      const again = await gridsOf({ ...trial.case, initial: trial.initial }, fail);
      if (areOtherFlows(grids.at(-1), again.at(-1))) {
        fail('has another steady flow, so it is judged from the exact one');
        own = again.flatMap((result) => judged(trial, result));
      }
    }
    outcomes.push(...own);
    const seconds = (process.cpuUsage(start).user / 1e6).toFixed(1);
    if (Number(seconds) > SLOW) failures.push(`${trial.name}: ${seconds} s`);
    const faults = [...failures.slice(failed), ...own.filter(({ verdict }) => verdict === 'missed')];
    if (keep && faults.length > 0) writeTrial(keep, trial, faults);
    process.stderr.write(
      `${trial.name}: ${own.length} values, ${countOf(own, 'missed')} missed, ${seconds} s\n`,
    );
  }
  return { outcomes, failures };
}

const countOf = (outcomes: readonly Outcome[], wanted: Outcome['verdict']) =>
  outcomes.filter(({ verdict }) => verdict === wanted).length;

export function summaryOf(outcomes: readonly Outcome[]) {
  const [held, missed] = [countOf(outcomes, 'holds'), countOf(outcomes, 'missed')];
  const ratios = outcomes.flatMap(({ ratio }) => ratio ?? []);
  return {
    bars: held + missed,
    missed,
    held: held / (held + missed),
    median: ratios.length > 0 ? median(ratios) : NaN,
    least: Math.min(...ratios),
    withoutBar: countOf(outcomes, 'no bar'),
    leftOut: countOf(outcomes, 'left out'),
  };
}
