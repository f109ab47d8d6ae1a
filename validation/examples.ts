// Solves each example to a low accuracy. The tests stop the slow ones after their first grid.
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { solve } from 'vcycle';
import { inProject } from '../bench/measure';
import { verdict } from './table';

export async function examplesStudy(): Promise<void> {
  for (const file of readdirSync(inProject('examples')).filter((name) => name.endsWith('.yaml'))) {
    const { status, quantities } = await solve(basename(file, '.yaml'), { accuracy: 0.3 });
    const hasBars = Object.values(quantities).every(({ error }) => error !== null);
    verdict(status === 'converged' && hasBars, `${file} solves, with a bar on every quantity`);
  }
}
