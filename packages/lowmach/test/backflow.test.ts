import { type Case, Runtime } from '@vcycle/core';
import { expect, test } from 'vitest';
import { GALERKIN, LowMachEquations } from '../src/discretisation/equations';
import { solveCase, spaceFor, valuesOf } from './cases';

function openCavity(temperature?: number, more: Partial<Case> = {}): Case {
  const heat = {
    conductivity: 1,
    specificHeat: 1,
    expansion: 7100,
    referenceTemperature: 0,
    gravity: [0, -1],
  };
  return {
    physics: { model: 'incompressible', viscosity: 0.71, heat },
    domain: { shape: 'box', size: [1, 1] },
    quantities: { Nu: { heatFlow: 'left' } },
    ...more,
    boundaries: {
      left: { type: 'wall', temperature: 1 },
      right: { type: 'outlet', ...(temperature !== undefined && { temperature }) },
      default: { type: 'wall' },
      ...more.boundaries,
    },
  };
}

test('water that is driven in through an outlet has its temperature, which does not hold where water leaves', async () => {
  // Poiseuille's flow between walls that each give it 10 W/m²: T = 300 + a x + a (ρ c U H²/k) (s³ − s⁴/2 − s/2), with s = y/H.
  // Its gradient along the channel is held at the far end by an inlet that draws the fluid out.
  const exact = '300 + 0.5*x + 0.5*(4e6*1e-3*1e-4/0.6)*((y/0.01)^3 - (y/0.01)^4/2 - y/0.02)';
  const water = {
    model: 'incompressible',
    density: 1000,
    viscosity: 1e-3,
    heat: { conductivity: 0.6, specificHeat: 4000 },
  } as const;
  const channel = (right: object, wall: object, temperature: string) =>
    solveCase({
      physics: water,
      domain: { shape: 'box', size: [0.02, 0.01] },
      boundaries: {
        left: { type: 'outlet', pressure: 2.4e-3, temperature },
        right,
        default: { type: 'wall', ...wall },
      },
      quantities: { T: { probe: 'T', at: [0.01, 0.005] }, q: { heatFlow: 'left' } },
      solve: { cells: [8, 8] },
    } as Case);
  const heated = await channel(
    { type: 'inlet', profile: 'developed', meanVelocity: -1e-3, temperature: exact },
    { heatFlux: 10 },
    exact,
  );
  expect(valuesOf(heated).T).toBeCloseTo(300.005 - (0.2 / 0.6) * (5 / 32), 8);
  expect(valuesOf(heated).q).toBeCloseTo(-0.6 * 0.5 * 0.01, 7);
  const through = await channel({ type: 'outlet', temperature: 350 }, {}, '300');
  expect(valuesOf(through).T).toBeCloseTo(300, 6);
  expect(through.result.notes.join()).not.toMatch(/Fluid enters/);
});

test('an open cavity draws in fluid at the temperature of its outlet', async () => {
  const { result } = await solveCase(openCavity(0, { solve: { accuracy: 1e-2 } }));
  const { value, error } = result.quantities.Nu;
  expect(result.status).toBe('converged');
  // From 48×48 cells.
  expect(Math.abs((value ?? NaN) - 3.4478)).toBeLessThan(error ?? NaN);
});

test('without that temperature it fills with hot fluid, and the run warns', async () => {
  const run = await solveCase(openCavity(undefined, { solve: { cells: [4, 4] } }));
  expect(valuesOf(run).Nu).toBeCloseTo(0, 6);
  expect(run.result.notes.join()).toMatch(
    /enters through the outlet right, at a flow rate of 25, .*temperature/,
  );
});

test('a hot wall has an infinite heat flow where cold fluid enters beside it, but not where fluid leaves', async () => {
  const hot = { type: 'wall', temperature: 1 } as const;
  const { result } = await solveCase(
    openCavity(0, {
      boundaries: { bottom: hot, top: hot },
      quantities: { bottom: { heatFlow: 'bottom' }, top: { heatFlow: 'top' } },
      solve: { cells: [8, 8] },
    }),
  );
  expect(result.quantities.bottom.note).toMatch(/infinite at \(1, 0\)/);
  expect(result.quantities.top.note ?? '').not.toMatch(/infinite/);
});

test.each([GALERKIN, { ...GALERKIN, supg: 1 }, { ...GALERKIN, timeFactor: 3 }])(
  'the Jacobian is exact, to the singles that it stores, with %o',
  (member) => {
    const runtime = new Runtime(1);
    const equations = new LowMachEquations(runtime, spaceFor(openCavity(0.2), 3, [3, 3]), true);
    equations.member = member;
    const [state, direction, moved, zero, product, ahead, behind] = Array.from({ length: 7 }, () =>
      runtime.arena.doubles(equations.size),
    );
    state.set(state.map((_, k) => Math.sin(k * k)));
    direction.set(state.map((_, k) => Math.cos(3 * k * k)));
    for (const [out, step] of [
      [ahead, 1e-6],
      [behind, -1e-6],
    ] as const) {
      moved.set(state.map((value, k) => value + step * direction[k]));
      equations.residual(moved, zero, out);
    }
    equations.residual(state, zero, product);
    equations.linearise(state);
    equations.jacobian(direction, zero, product);
    const gaps = product.map((value, k) => Math.abs(value - (ahead[k] - behind[k]) / 2e-6));
    expect(Math.max(...gaps)).toBeLessThan(1e-6 * Math.max(...product.map(Math.abs)));
    runtime.close();
  },
);
