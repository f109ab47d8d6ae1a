// Time and memory of whole solves of the cavity at Re 1000, from rest to a residual of 1e-8.
import { against, inProject, median, printTable, timeProcess } from './measure';

interface Cost {
  seconds: number;
  bytes: number;
}

/** Each solve has its own process, so that the peak memory is its own. Node's share is included. */
function solveCost(cells: number, grading: string, threads: number): Cost {
  const program = `
    const { solve } = await import(process.argv[1]);
    const set = { 'solve.cells': [${cells}, ${cells}], 'solve.grading': '${grading}' };
    const { seconds, status } = await solve('cavity', { set, threads: ${threads} });
    if (status !== 'converged') throw new Error(status);
    console.log(JSON.stringify({ seconds, bytes: 1024 * process.resourceUsage().maxRSS }));`;
  const { output } = timeProcess([
    process.execPath,
    '--input-type=module',
    '-e',
    program,
    inProject('packages/vcycle/dist/index.js'),
  ]);
  return JSON.parse(output) as Cost;
}

export function scaling(): void {
  const rows = ['uniform', 'auto'].map((grading) => {
    const rounds = [0, 1, 2].map(() => [
      solveCost(256, grading, 1),
      solveCost(1024, grading, 1),
      solveCost(1024, grading, 2),
    ]);
    const [small, large, shared] = [0, 1, 2].map((k) => median(rounds.map((round) => round[k].seconds)));
    const bytes = Math.max(...rounds.flat().map((cost) => cost.bytes)) / 1025 ** 2;
    const times = [small, large, shared].map((seconds) => seconds.toFixed(2));
    return [
      grading,
      ...times,
      against(large / small, '≤', 20),
      (large / shared).toPrecision(3),
      against(bytes, '≤', 400),
    ];
  });
  printTable('Whole solves on fixed grids, seconds', [
    [
      'grading',
      '256²',
      '1024²',
      'two threads',
      '16 times the unknowns',
      'gain from two threads',
      'bytes a node',
    ],
    ...rows,
  ]);
}
