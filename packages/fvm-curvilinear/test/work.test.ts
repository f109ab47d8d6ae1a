import type { Case, Run } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { plan, solve, valueOf } from './solve';

function cavity(reynolds: number, cells: number, options: object, domain?: Case['domain']): Case {
  return {
    physics: { model: 'incompressible', viscosity: 1 / reynolds },
    domain: domain ?? { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: { psi: { min: 'streamfunction' } },
    solve: { cells: [cells, cells], tolerance: 1e-9, options: { ...options } },
  };
}

/** The iterations on each grid, and the solves that they belong to, as the run's history has them. */
function historyOf({ result, history }: Run) {
  return result.grids.map(({ grid: label }) => {
    const rows = history.filter(({ grid }) => grid === label);
    const solves = rows.filter(({ iteration }) => iteration === 0).length;
    return { solves, iterations: rows.length - solves };
  });
}

describe('the count of cycles', () => {
  it('has every cycle of every solve on a grid, those of continuation too', async () => {
    const run = await solve(cavity(2000, 16, {}));
    const counted = historyOf(run);
    expect(counted[0].solves).toBeGreaterThan(2);
    expect(run.result.grids.map(({ cycles }) => cycles)).toEqual(counted.map(({ iterations }) => iterations));
  });

  it.each([{ multigrid: false }, { iteration: 'paper' }])(
    'is that of plain iterations with %j',
    async (options) => {
      const run = await solve(cavity(100, 12, options));
      const { grids } = run.result;
      expect(grids.map(({ cycles }) => cycles)).toEqual(historyOf(run).map(({ iterations }) => iterations));
    },
  );

  it('is higher without acceleration, for the same answer', async () => {
    const [usual, plain] = [
      await solve(cavity(400, 24, {})),
      await solve(cavity(400, 24, { accelerate: false })),
    ];
    expect(plain.result.work.cycles).toBeGreaterThan(usual.result.work.cycles);
    expect(valueOf(plain, 'psi')).toBeCloseTo(valueOf(usual, 'psi'), 7);
  });
});

describe("the paper's iteration", () => {
  const skewed = { shape: 'mapped', x: 'xi + 0.5*eta', y: 'eta' } as const;

  it('reaches the answer of the tuned one on a skewed grid, with one solve on each grid', async () => {
    const solveBy = (options: object) => solve(cavity(200, 16, { convection: 'hybrid', ...options }, skewed));
    const [tuned, paper, slower] = [
      await solveBy({}),
      await solveBy({ iteration: 'paper' }),
      await solveBy({ iteration: 'paper', underRelaxation: 0.5 }),
    ];
    expect(valueOf(paper, 'psi')).toBeCloseTo(valueOf(tuned, 'psi'), 6);
    expect(historyOf(paper).every(({ solves }) => solves === 1)).toBe(true);
    expect(slower.result.work.cycles).toBeGreaterThan(2 * paper.result.work.cycles);
  });

  it.each([
    [{ iteration: 'paper', multigrid: true }, /has no multigrid/],
    [{ iteration: 'paper', accelerate: true }, /has no acceleration/],
    [{ underRelaxation: 0.5 }, /only the paper's iteration/],
  ])('refuses %j', async (options, message) => {
    await expect(async () => plan(cavity(100, 8, options))).rejects.toThrow(message);
  });
});
