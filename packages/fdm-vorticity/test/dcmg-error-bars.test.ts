import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { cavity, expectCovers, solveBox } from './solve-box';

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

function box(reynolds: number, depth: number, solve: Case['solve']): Case {
  return cavity(reynolds, {
    domain: { shape: 'box', size: [1, depth] },
    quantities: {
      psi: { min: 'streamfunction' },
      u: { probe: 'u', at: [0.45, 0.93 * depth] },
      p: { probe: 'p', at: [0.85, 0.85 * depth] },
    },
    solve,
  });
}

describe('the error bar', () => {
  it('covers a much finer solution over Re, aspect ratio and accuracy, at a median of at most ten times the error', async () => {
    const ratios: number[] = [];
    for (const [reynolds, depth] of [
      [1, 0.5],
      [20, 1.75],
      [100, 1],
      [400, 0.5],
      [1000, 1.25],
    ]) {
      const cells = [1, depth].map((side) => (224 * side) / Math.min(1, depth));
      const finer = await solveBox(box(reynolds, depth, { cells, tolerance: 1e-10 }));
      for (const accuracy of [1e-2, 1e-3, 1e-4]) {
        for (const [name, found] of Object.entries(await solveBox(box(reynolds, depth, { accuracy })))) {
          expect(found.error).toBeLessThanOrEqual(accuracy * Math.abs(found.value));
          expectCovers(found, finer[name].value, finer[name].error);
          ratios.push(found.error / Math.abs(found.value - finer[name].value));
        }
      }
    }
    expect(median(ratios)).toBeLessThanOrEqual(10);
  });

  it.each([1, 2, 4])(
    'covers the truth on a requested grid at order %d, also with a loose tolerance',
    async (order) => {
      for (const tolerance of [1e-3, 1e-8]) {
        // Marchi, Suero and Araki (2009).
        expectCovers(
          (await solveBox(cavity(100, { solve: { cells: [120, 100], tolerance, options: { order } } }))).psi,
          -0.1035212,
          3e-7,
        );
      }
    },
  );
});
