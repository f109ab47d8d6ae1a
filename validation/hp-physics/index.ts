// hp's physics: each pair of its features in a manufactured flow, and its bars on random sets of them.
import { median } from '../../bench/measure';
import { inProcesses } from '../hp-bars/processes';
import { printFindings, verdictOnCount } from '../hp-bars/report';
import type { Findings } from '../hp-bars/tally';
import { printTable, verdict } from '../table';
import { EXCLUSIONS } from './features';
import type { PairFindings } from './pairs';

export async function hpPairs(): Promise<void> {
  const pairs = (await inProcesses<PairFindings[]>(new URL('pairs-worker.ts', import.meta.url))).flat();
  printTable('The pairs that cannot exist', [
    ['feature', 'with', 'reason'],
    ...EXCLUSIONS.map(([one, others, reason]) => [one, others.join(', '), reason]),
  ]);
  const gains = pairs.flatMap(({ name, refinement, gains: own }) =>
    own.map((gain) => ({ ...gain, name, label: `${refinement}: ${gain.field}` })),
  );
  printTable(`The factor by which the error falls, in ${pairs.length} pairs`, [
    ['field', 'pairs', 'median', 'least', 'greatest error left'],
    ...[...new Set(gains.map(({ label }) => label))].sort().map((label) => {
      const own = gains.filter((gain) => gain.label === label);
      const factors = own.map(({ gain }) => gain);
      const left = Math.max(...own.map(({ error }) => error));
      return [
        label,
        `${own.length}`,
        median(factors).toFixed(1),
        Math.min(...factors).toFixed(1),
        left.toExponential(0),
      ];
    }),
  ]);
  const slow = gains.filter(({ holds }) => !holds);
  if (slow.length > 0)
    printTable('The errors that fell too slowly', [
      ['pair', 'field', 'factor', 'error left'],
      ...slow.map(({ name, label, gain, error }) => [name, label, gain.toFixed(1), error.toExponential(0)]),
    ]);
  printFindings(pairs);
  verdict(
    pairs.every(({ failures }) => failures.length === 0),
    'every pair is solved',
  );
  verdict(slow.length === 0, 'every error falls at the rate expected');
}

export async function hpPhysicsBars(): Promise<void> {
  const parts = await inProcesses<Findings>(new URL('bars-worker.ts', import.meta.url));
  printFindings(parts);
  verdictOnCount(parts);
}
