import { expect, it } from 'vitest';
import { Runtime } from '../src/runtime/runtime';
import { denseSolver } from '../src/solvers/dense';

function solved(entries: number[][], rhs: number[]): number[] {
  const runtime = new Runtime(1);
  const solve = denseSolver(runtime, rhs.length, (matrix, stride) => {
    for (const [i, row] of entries.entries()) matrix.set(row, i * stride);
  });
  const values = runtime.arena.doubles(rhs.length);
  values.set(rhs);
  solve(values);
  return [...values];
}

it.each([2, 5, 24])(
  'solves %i equations with a zero diagonal, whose rows and columns differ vastly in scale',
  (size) => {
    const scales = Array.from({ length: size }, (_, k) => 1e7 ** ((k % 3) - 1));
    const entries = scales.map((row, i) =>
      scales.map((column, j) => (i === j ? 0 : (Math.sin(1 + i * i + 7 * i * j + j) * row) / column)),
    );
    const rhs = entries.map((row) => row.reduce((sum, entry, j) => sum + entry * scales[j], 0));
    for (const [k, value] of solved(entries, rhs).entries()) expect(value / scales[k]).toBeCloseTo(1, 8);
  },
);

it('gives 0 to an unknown with no equation', () => {
  const entries = [
    [2, 0, 1],
    [0, 0, 0],
    [1, 0, 3],
  ];
  expect(solved(entries, [4, 9, 7])).toEqual([1, 0, 2].map((value) => expect.closeTo(value, 12) as number));
});
