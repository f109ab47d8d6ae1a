import type { Case } from '@vcycle/core';
import { expect, it } from 'vitest';
import { fluid, run, valuesOf } from './solve';

const cavity = (cells: number, options: Record<string, unknown> = {}, more: Partial<Case> = {}): Case => ({
  physics: fluid(1 / 400),
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
  quantities: { psi: { min: 'streamfunction' } },
  solve: { cells: [cells, cells], tolerance: 1e-7, options: { degree: 1, ...options } },
  ...more,
});

it('counts the cycles within GMRES, and no direct solve as a cycle', async () => {
  const [small, large] = [(await run(cavity(8))).result.work, (await run(cavity(32))).result.work];
  expect(small.cycles).toBe(0);
  expect(small.details?.directSolves).toBeGreaterThanOrEqual(small.details?.newtonSteps ?? NaN);
  expect(small.details?.newtonSteps).toBeGreaterThan(0);
  expect(large.details?.directSolves).toBe(0);
  expect(large.cycles).toBeGreaterThan(large.details?.newtonSteps ?? NaN);
});

it("runs SIMPLE with acceleration, without it, and as the paper has it, and the paper's takes the most cycles", async () => {
  const wanted = valuesOf(await run(cavity(32))).psi;
  const cycles = [];
  for (const options of [{}, { accelerate: false }, { iteration: 'paper' }]) {
    const solved = await run(cavity(32, { smoother: 'simple', ...options }));
    expect(valuesOf(solved).psi).toBeCloseTo(wanted, 6);
    expect(solved.result.work.details?.newtonSteps).toBe(0);
    cycles.push(solved.result.work.cycles);
  }
  expect(cycles[0]).toBeLessThan(cycles[1]);
  expect(cycles[1]).toBeLessThan(cycles[2]);
});

it('solves even a small mesh by SIMPLE, if that is the one asked for', async () => {
  const { result } = await run(cavity(8, { smoother: 'simple' }, { physics: fluid(0.1) }));
  expect(result).toMatchObject({ status: 'converged', work: { details: { newtonSteps: 0 } } });
  expect(result.work.cycles).toBeGreaterThan(0);
});

it.each([{ iteration: 'paper' }, { accelerate: false }])(
  'refuses %j without the SIMPLE smoother',
  async (options) => {
    await expect(run(cavity(8, options))).rejects.toThrow(/is for the SIMPLE smoother/);
  },
);

it('has a stream function of 0 in fluid at rest', async () => {
  expect(valuesOf(await run(cavity(16, {}, { boundaries: { default: { type: 'wall' } } }))).psi).toBeCloseTo(
    0,
    14,
  );
});
