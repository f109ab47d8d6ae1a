import { type Case, planSolve, readCase, type Run, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fdm-vorticity';

export async function sampleRun(sections: Partial<Case> = {}): Promise<Run> {
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 0.02 },
    domain: { shape: 'box', size: [2, 1], origin: [3, -1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: { psi: { min: 'streamfunction' } },
    samples: {
      cut: { from: [4, -1], to: [4, 0], fields: ['u'], points: 5 },
      floor: { along: 'bottom', fields: ['p'] },
    },
    ...sections,
    solve: { method: 'dcmg', ...sections.solve },
  });
  return runPlan(await planSolve(problem, plugin.methods));
}
