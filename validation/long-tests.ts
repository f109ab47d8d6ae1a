// The tests with the tag `long`, which `npm test` leaves out.
import { spawnSync } from 'node:child_process';
import { inProject } from '../bench/measure';
import { verdict } from './table';

export function longTests(): void {
  const words = [
    inProject('node_modules/vitest/vitest.mjs'),
    'run',
    '--project=packages',
    '--tags-filter=long',
  ];
  const { status } = spawnSync(process.execPath, words, { cwd: inProject(''), stdio: 'inherit' });
  verdict(status === 0, 'the long tests pass');
}
