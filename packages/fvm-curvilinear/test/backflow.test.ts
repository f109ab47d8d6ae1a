import type { Case } from '@vcycle/core';
import { expect, test } from 'vitest';
import { expectCovered, plan, solve, valueOf } from './solve';

/** Plug flow with a Péclet number of 2 between an outlet on the left, and an inlet at T = 1. */
const duct = (speed: number, outlet: object, more: object = {}) =>
  ({
    physics: { model: 'incompressible', viscosity: 1, heat: { conductivity: 1, specificHeat: 1 } },
    domain: { shape: 'box', size: [1, 0.5] },
    boundaries: {
      left: { type: 'outlet', ...outlet },
      right: { type: 'inlet', velocity: [speed, 0], temperature: 1 },
      default: { type: 'slip' },
    },
    quantities: { T: { probe: 'T', at: [0.5, 0.25] }, q: { heatFlow: 'left' } },
    ...more,
  }) as Case;

test('fluid that enters through an outlet has its temperature', async () => {
  const run = await solve(duct(2, { temperature: 0 }));
  expectCovered(run, 'T', Math.expm1(1) / Math.expm1(2), 1e-3);
  expectCovered(run, 'q', -1 / Math.expm1(2), 1e-3);
});

test('fluid that leaves does not feel it', async () => {
  const run = await solve(duct(-2, { temperature: 0 }, { solve: { cells: [16, 8] } }));
  expect(valueOf(run, 'T')).toBeCloseTo(1, 6);
  expect(valueOf(run, 'q')).toBeCloseTo(0, 12);
});

test('it may change in time', async () => {
  const more = { time: { end: 3, step: 0.1 }, solve: { cells: [16, 8] } };
  const run = await solve(duct(2, { temperature: 'exp(-10*t)' }, more));
  expect(valueOf(run, 'T')).toBeCloseTo(Math.expm1(1) / Math.expm1(2), 2);
});

test('without it the run says how much enters', async () => {
  const { result } = await solve(duct(2, {}, { solve: { cells: [16, 8] } }));
  expect(result.notes.join()).toMatch(/enters through the outlet left, at a flow rate of 1, .*temperature/);
});

test('a cavity that is open through its outlet alone is refused', async () => {
  const boundaries = { left: { type: 'outlet', temperature: 0 }, default: { type: 'wall', temperature: 1 } };
  await expect(plan(duct(0, {}, { boundaries }))).rejects.toThrow(/has no inlet/);
});
