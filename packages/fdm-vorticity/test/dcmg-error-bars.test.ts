import { describe, expect, it } from 'vitest';
import { cavityBars } from './cavity-bars';
import { cavity, expectCovers, solveBox } from './solve-box';

describe('the error bar', () => {
  it('covers a much finer solution at each accuracy, at a median of at most ten times the error', async () => {
    const { faults, median } = await cavityBars([
      [100, 1],
      [400, 0.5],
    ]);
    expect(faults).toEqual([]);
    expect(median).toBeLessThanOrEqual(10);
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
