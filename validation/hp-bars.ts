// Error bars of hp on random flows, against exact solutions and far finer plane ones.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { type Progress, solve } from 'vcycle';
import { BarTally } from './bars';
import { type Flow, HP_FLOWS, type Trial } from './hp-flows';
import { Draws } from './random-flows';
import { printTable, verdict } from './table';

/** The margins were fitted on other seeds. */
const SEED = 2026;
const ROUNDS = 2;
const REFERENCE_UNKNOWNS = 45_000;
/** A bar is judged if the reference's own is below this fraction of it. */
const FINER = 1 / 3;

const run = (
  { flow, options, maxUnknowns }: Omit<Trial, 'mesh'>,
  onProgress?: (progress: Progress) => void,
) =>
  solve(
    { ...flow, solve: { method: 'hp', accuracy: 1e-8, maxUnknowns, options } },
    { onProgress, threads: 1 },
  );

async function truthOf({ reference }: Flow) {
  if ('plane' in reference)
    return (await run({ flow: reference.plane, maxUnknowns: REFERENCE_UNKNOWNS })).quantities;
  const exact = Object.entries(reference.exact);
  return Object.fromEntries(exact.map(([name, value]) => [name, { value, error: 0, order: null }]));
}

export async function hpBars(): Promise<void> {
  const fraction = fc.integer({ min: 0, max: 999_999 }).map((step) => step / 1e6);
  const streams = fc.sample(fc.noBias(fc.array(fraction, { minLength: 60, maxLength: 60 })), {
    seed: SEED,
    numRuns: ROUNDS * HP_FLOWS.length,
  });
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
  const [all, tallies] = [new BarTally(), new Map<string, BarTally>()];
  let failed = 0;
  for (const [number, stream] of streams.entries()) {
    const flow = HP_FLOWS[number % HP_FLOWS.length](new Draws(stream), folder);
    const truth = await truthOf(flow);
    for (const trial of flow.trials) {
      const tally = tallies.get(trial.mesh) ?? new BarTally();
      tallies.set(trial.mesh, tally);
      const before = tally.missed;
      const { status } = await run(trial, (progress) => {
        for (const each of [tally, all]) each.against(truth, FINER)(progress);
      });
      if (status === 'stalled' || status === 'diverged') failed++;
      process.stderr.write(`flow ${number}, ${trial.mesh}: ${tally.missed - before} missed\n`);
    }
  }
  rmSync(folder, { recursive: true });
  printTable(`Error bars of hp on ${streams.length} random flows`, [
    ['mesh', ...BarTally.HEADINGS],
    ...[...tallies].map(([mesh, tally]) => [mesh, ...tally.row()]).sort(),
    ['All', ...all.row()],
  ]);
  verdict(failed === 0, 'every flow converges');
  verdict(all.missed <= 0.005 * all.bars, '99.5 % of the bars cover the reference');
}
