// How near auto's choice is to the fastest method, on each example that leaves a choice.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import type { Result } from 'vcycle';
import { against, inProject, printTable, timeProcess, VCYCLE } from './measure';

/** A method that takes this many times as long as auto's is stopped. */
const PATIENCE = 1.2;
const ROUNDS = 2;

/** The least of a few runs, or Infinity for a method that fails or is slower than `limit`. */
function secondsOf(example: string, method: string, limit: number): number {
  const [program, ...words] = [...VCYCLE, 'run', example, '--no-output', '--method', method];
  let least = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    const { status } = spawnSync(program, words, {
      timeout: Math.round(1000 * limit),
      killSignal: 'SIGKILL',
    });
    if (status !== 0) break;
    least = Math.min(least, (performance.now() - start) / 1000);
  }
  return least;
}

export function autoChoice(): void {
  const rows = readdirSync(inProject('examples')).flatMap((file) => {
    if (!file.endsWith('.yaml')) return [];
    const example = basename(file, '.yaml');
    const { methods } = JSON.parse(timeProcess([...VCYCLE, 'check', example, '--json']).output) as {
      methods: string[];
    };
    if (methods.length < 2) return [];
    const { output, seconds: first } = timeProcess([...VCYCLE, 'run', example, '--no-output', '--json']);
    const { method } = JSON.parse(output) as Result;
    const own = Math.min(first, secondsOf(example, 'auto', 2 * first));
    const times = methods.map((other) =>
      other === method ? own : secondsOf(example, other, PATIENCE * own),
    );
    const best = Math.min(...times);
    return [[example, method, own.toFixed(2), methods[times.indexOf(best)], against(own / best, '≤', 1.5)]];
  });
  printTable("auto's choice, whole process", [
    ['example', 'auto takes', 'seconds', 'the fastest', 'times the fastest'],
    ...rows,
  ]);
}
