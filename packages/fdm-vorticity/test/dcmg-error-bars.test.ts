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
    for (const reynolds of [1, 100, 400, 1000]) {
      for (const depth of [0.5, 1, 1.75]) {
        const finer = await solveBox(
          box(reynolds, depth, {
            cells: [1, depth].map((side) => (448 * side) / Math.min(1, depth)),
            tolerance: 1e-11,
          }),
        );
        for (const accuracy of [1e-2, 1e-3, 1e-4, 1e-5]) {
          for (const name of Object.keys(finer)) {
            const input = box(reynolds, depth, { accuracy });
            const { [name]: found } = await solveBox({
              ...input,
              quantities: Object.fromEntries(
                Object.entries(input.quantities ?? {}).filter(([key]) => key === name),
              ),
            });
            expect(found.error).toBeLessThanOrEqual(accuracy * Math.abs(found.value));
            expectCovers(found, finer[name].value, finer[name].error);
            ratios.push(found.error / Math.abs(found.value - finer[name].value));
          }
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
