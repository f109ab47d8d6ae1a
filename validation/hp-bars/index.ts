// Error bars of hp on seeded random flows, against exact solutions and far finer plane ones.
import { verdict } from '../table';
import { inProcesses } from './processes';
import { printFindings, verdictOnCount } from './report';
import type { Findings } from './tally';

const WIDEST_MEDIAN = 3;

export async function hpBars(): Promise<void> {
  const parts = await inProcesses<Findings>(new URL('worker.ts', import.meta.url));
  const { median } = printFindings(parts);
  verdictOnCount(parts);
  verdict(median <= WIDEST_MEDIAN, 'the median bar is at most 3 times the true error');
}
