// Time and memory of whole solves of the cavity at Re 1000, from rest to a residual of 1e-8.
import { against, median, printTable, solveCost } from './measure';

const cavityCost = (cells: number, grading: string, threads: number) =>
  solveCost('cavity', {
    method: 'dcmg',
    set: { 'solve.cells': [cells, cells], 'solve.grading': grading },
    threads,
  });

export function scaling(): void {
  const rows = ['uniform', 'auto'].map((grading) => {
    const rounds = [0, 1, 2].map(() => [
      cavityCost(256, grading, 1),
      cavityCost(1024, grading, 1),
      cavityCost(1024, grading, 2),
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
