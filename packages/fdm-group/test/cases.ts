import { type Case, planSolve, readCase, type Result, runPlan } from '@vcycle/core';
import plugin from '../src/index';

/** The papers' model problem. */
export const stirredBox = (density: number, size = [1, 1]): Case => ({
  physics: { model: 'incompressible', density, viscosity: 1, bodyForce: [0, 'x'] },
  domain: { shape: 'box', size },
  boundaries: { default: { type: 'slip' } },
  quantities: { psi: { probe: 'streamfunction', at: [size[0] / 2, size[1] / 2] } },
});

export const cavity = (density: number): Case => ({
  physics: { model: 'incompressible', density, viscosity: 1 },
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
  quantities: { psi: { min: 'streamfunction' } },
});

export const planned = (flow: Case, solve: Case['solve']) =>
  planSolve(readCase({ ...flow, solve }), plugin.methods);

export async function solved(flow: Case, solve: Case['solve']): Promise<Result> {
  return (await runPlan(await planned(flow, solve), { threads: 1 })).result;
}
