import { planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fdm-3d';
import { expect, it } from 'vitest';

async function speedAtOutlet(length: number, outflow: string) {
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 0.1 },
    domain: { shape: 'box', size: [length, 1, 1] },
    boundaries: {
      left: { type: 'inlet', velocity: ['30*y^2*(1-y)^2', 0, 0] },
      right: { type: 'outlet' },
      back: { type: 'slip' },
      front: { type: 'slip' },
      default: { type: 'wall' },
    },
    quantities: { u: { probe: 'u', at: [length, 0.5, 0.5] } },
    solve: { cells: [32, 32, 3], options: { outflow } },
  });
  return (await runPlan(await planSolve(problem, plugin.methods), { threads: 1 })).result.quantities.u;
}

it.each(['parabolic', 'developed'])(
  'gives a bar at a %s outlet only where the flow has developed',
  async (outflow) => {
    expect((await speedAtOutlet(0.3, outflow)).note).toMatch(/outlet has not developed/);
    const { value, error } = await speedAtOutlet(3, outflow);
    expect(Math.abs((value ?? NaN) - 1.5)).toBeLessThan(error ?? NaN);
    expect(error).toBeLessThan(0.02);
  },
);
