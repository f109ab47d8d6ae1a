// Error bars of hp on seeded random flows, against exact solutions and far finer plane ones.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable, verdict } from '../table';
import { range } from './region';
import { processes, seed, selection } from './settings';
import { type Findings, type Outcome, summaryOf } from './tally';

const TARGETS = { bars: 2000, solid: 0.2, held: 0.999, median: 3 };

const GROUPINGS: Record<string, (outcome: Outcome) => string> = {
  run: ({ dimensions, goal }) => `${dimensions}D, ${goal}`,
  cells: ({ dimensions, mesh }) => `${dimensions}D, ${mesh}`,
  distortion: ({ flaw = 'generated' }) => flaw,
  quantity: ({ kind }) => kind,
  reference: ({ exact }) => (exact ? 'exact' : 'a finer solution'),
  flow: ({ flow }) => flow,
};

function rowOf(label: string, outcomes: readonly Outcome[]): string[] {
  const { bars, missed, held, median, least, withoutBar, leftOut } = summaryOf(outcomes);
  const figures = [100 * held, median, least].map((figure) =>
    Number.isFinite(figure) ? figure.toFixed(2) : '',
  );
  return [label, bars, missed, ...figures, withoutBar, leftOut].map(String);
}

async function findingsOfPart(folder: string, part: number): Promise<Findings> {
  await once(fork(new URL('worker.ts', import.meta.url), [folder, `${part}`]), 'exit');
  return JSON.parse(readFileSync(join(folder, `${part}.json`), 'utf8')) as Findings;
}

export async function hpBars(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
  const parts = await Promise.all(range(processes).map((part) => findingsOfPart(folder, part)));
  rmSync(folder, { recursive: true });
  const [outcomes, failures] = [
    parts.flatMap((part) => part.outcomes),
    parts.flatMap((part) => part.failures),
  ];
  for (const [heading, labelOf] of Object.entries(GROUPINGS)) {
    const labels = [...new Set(outcomes.map(labelOf))].sort();
    printTable(`Error bars of hp with seed ${seed}, by ${heading}`, [
      [heading, 'bars', 'missed', '% held', 'median bar / error', 'least', 'no bar', 'left out'],
      ...labels.map((label) =>
        rowOf(
          label,
          outcomes.filter((outcome) => labelOf(outcome) === label),
        ),
      ),
      rowOf('All', outcomes),
    ]);
  }
  const missed = outcomes.filter((outcome) => outcome.verdict === 'missed');
  if (missed.length > 0)
    printTable('The bars that missed', [
      ['trial', 'grid', 'quantity', 'bar / error'],
      ...missed.map(({ name, grid, quantity, kind, ratio }) => [
        name,
        grid,
        `${quantity}: ${kind}`,
        ratio?.toPrecision(2) ?? 'rounding',
      ]),
    ]);
  if (failures.length > 0)
    printTable(
      'The trials that were not solved to the end',
      failures.map((line) => [line]),
    );
  const all = summaryOf(outcomes);
  if (Object.keys(selection).length === 0) {
    const solid = summaryOf(outcomes.filter(({ dimensions }) => dimensions === 3));
    verdict(
      all.bars >= TARGETS.bars && solid.bars >= TARGETS.solid * all.bars,
      'there are 2,000 bars, a fifth of them in 3D',
    );
  }
  verdict(all.held >= TARGETS.held, '99.9 % of the bars cover the reference');
  verdict(all.median <= TARGETS.median, 'the median bar is at most 3 times the true error');
}
