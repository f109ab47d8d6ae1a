// dcmg's error bars on cavities, beside a much finer solution. The tests take two cavities, and `npm run validate` more.
import { type Case, planSolve, readCase, runPlan } from '@vcycle/core';
import plugin from '../src/index';

async function quantitiesOf(reynolds: number, depth: number, solve: Case['solve']) {
  const problem = readCase({
    physics: { model: 'incompressible', viscosity: 1 / reynolds },
    domain: { shape: 'box', size: [1, depth] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: {
      psi: { min: 'streamfunction' },
      u: { probe: 'u', at: [0.45, 0.93 * depth] },
      p: { probe: 'p', at: [0.85, 0.85 * depth] },
    },
    solve: { method: 'dcmg', ...solve },
  });
  const { result } = await runPlan(await planSolve(problem, plugin.methods), { threads: 1 });
  if (result.status !== 'converged') throw new Error(result.message);
  return Object.entries(result.quantities).map(([name, { value, error }]) => ({
    name,
    value: value ?? NaN,
    error: error ?? NaN,
  }));
}

/** The faults are the bars that miss, or that are wider than was asked. The median is that of bar / error. */
export async function cavityBars(cavities: readonly (readonly [reynolds: number, depth: number])[]) {
  const [ratios, faults]: [number[], string[]] = [[], []];
  for (const [reynolds, depth] of cavities) {
    const cells = [1, depth].map((side) => (224 * side) / Math.min(1, depth));
    const finer = await quantitiesOf(reynolds, depth, { cells, tolerance: 1e-10 });
    for (const accuracy of [1e-2, 1e-3, 1e-4])
      for (const [k, { name, value, error }] of (
        await quantitiesOf(reynolds, depth, { accuracy })
      ).entries()) {
        const distance = Math.abs(value - finer[k].value);
        ratios.push(error / distance);
        if (!(error <= accuracy * Math.abs(value) && distance <= error + finer[k].error))
          faults.push(
            `${name} at Re ${reynolds}, to ${accuracy}: ${value} ± ${error}, not ${finer[k].value}`,
          );
      }
  }
  return { faults, median: ratios.sort((a, b) => a - b)[ratios.length >> 1] };
}
