// OpenFOAM's scripts in peers/, on one core or on two.
import { cpSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installation } from '../scripts/mpirun';
import { inProject } from './measure';

/** The command that runs a script, given its name and its arguments, on so many ranks. */
type OpenFoam = (ranks: 1 | 2, script: string[], settings?: string[]) => string[];

export function withOpenFoam(use: (command: OpenFoam) => void): void {
  const installed = installation();
  const { folder, alone, launcher } = installed;
  cpSync(inProject('bench/peers'), join(folder, 'peers'), { recursive: true });
  try {
    use((ranks, [name, ...words], settings = []) => [
      ...alone,
      // OpenFOAM refuses a folder with a space in its name.
      ...['env', '-C', tmpdir(), `HOME=${tmpdir()}`, ...settings],
      ...(ranks > 1 ? [`MPIRUN=${launcher(ranks).join(' ')}`] : []),
      ...['bash', join(folder, 'peers', name), ...words],
    ]);
  } finally {
    installed.remove();
  }
}
