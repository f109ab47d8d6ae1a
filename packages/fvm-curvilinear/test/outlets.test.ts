import { type Case, runPlan } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { expectCovered, plan, solve } from './solve';

const channel = (length: number, within?: number): Case => ({
  physics: { model: 'incompressible', viscosity: 0.1 },
  domain: { shape: 'box', size: [length, 1] },
  boundaries: {
    left: { type: 'inlet', velocity: ['30*y^2*(1-y)^2', 0] },
    right: { type: 'outlet' },
    default: { type: 'wall' },
  },
  quantities: {
    u: { probe: 'u', at: [length, 0.5], ...(within && { within }) },
    twice: { formula: '2*u', ...(within && { within: 2 * within }) },
    flow: { flowRate: 'right' },
  },
  solve: { accuracy: 1e-2 },
});

describe('an outlet where the flow has not developed', () => {
  it('leaves no bar on what it moves, also on resuming, and its advice works', async () => {
    const run = await runPlan(await plan(channel(0.3)), { threads: 1 });
    const { status, quantities, grids } = run.result;
    expect([status, quantities.u.error, quantities.twice.error]).toEqual([
      'accuracy-not-reached',
      null,
      null,
    ]);
    expect(grids.length).toBeLessThan(6);
    expectCovered(run, 'flow', 1, 1e-3);
    const resumed = await runPlan(run.plan, { threads: 1, resume: [{ bytes: run.checkpoint() }] });
    expect(resumed.result.quantities).toEqual(quantities);

    // The finite element methods, which have the case's condition, give 1.726.
    const within = Number(/not developed.*downstream.*within: ([\d.]+)/.exec(quantities.u.note ?? '')?.[1]);
    expectCovered(await solve(channel(0.3, within)), 'u', 1.726, 0.5);
    expectCovered(await solve(channel(2.5)), 'u', 1.5, 1e-2);
  });

  it('leaves no bar in a transient run on a fixed grid', async () => {
    const { result } = await solve({
      ...channel(0.3),
      time: { end: 0.5, step: 0.05 },
      solve: { cells: [24, 48] },
    });
    expect(result.quantities.u.note).toMatch(/outlet has not developed/);
  });
});

it('keeps the bars at the outlet of a developed pipe in SI units, those of zeros too', async () => {
  const run = await solve({
    physics: { model: 'incompressible', density: 998, viscosity: 1e-3, axisymmetric: true },
    domain: { shape: 'box', size: [0.008, 0.002] },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 0.01 },
      right: { type: 'outlet', pressure: 3 },
      bottom: { type: 'slip' },
      top: { type: 'wall' },
    },
    quantities: {
      u: { probe: 'u', at: [0.008, 0.001] },
      v: { probe: 'v', at: [0.008, 0.001] },
      p: { mean: 'p', over: 'left' },
    },
    solve: { accuracy: 1e-2 },
  });
  expectCovered(run, 'u', 0.015, 1e-2);
  expectCovered(run, 'p', 3.16, 1e-3);
});
