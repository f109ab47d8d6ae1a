// A sweep of the cavity against the same runs as separate processes.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { against, inTurns, printTable, timeProcess, VCYCLE } from './measure';

const REYNOLDS_NUMBERS = Array.from({ length: 20 }, (_, k) => 50 * (k + 1));

export function sweepGain(): void {
  const out = mkdtempSync(join(tmpdir(), 'vcycle-bench-'));
  const seconds = (...words: string[]) => timeProcess([...VCYCLE, ...words]).seconds;
  const [separate, swept] = inTurns(3, [
    () =>
      REYNOLDS_NUMBERS.reduce(
        (sum, Re) => sum + seconds('run', 'cavity', '--set', `Re=${Re}`, '--no-output'),
        0,
      ),
    () => seconds('sweep', 'cavity', '--vary', `Re=${REYNOLDS_NUMBERS.join()}`, '--out', out),
  ]);
  rmSync(out, { recursive: true });
  printTable('The cavity at 20 Reynolds numbers, from 50 to 1000, to 1e-4', [
    ['', 'seconds', 'times the sweep'],
    ['one sweep, with its files', swept.toFixed(2), '1'],
    ['20 runs, with no files', separate.toFixed(2), against(separate / swept, '≥', 3)],
  ]);
}
