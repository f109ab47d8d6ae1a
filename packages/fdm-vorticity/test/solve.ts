import { type Case, planSolve, readCase, type Run, runPlan } from '@vcycle/core';
import plugin from '../src/index';
import { bearingCase, type Cylinders, wannierFlow } from './wannier';

export async function solveCase(written: Case): Promise<Run> {
  return runPlan(await planSolve(readCase(written), plugin.methods), { threads: 1 });
}

/** Chou's Table II: the errors of ψ, ω and p in each of his cases. */
export const CHOU_ERRORS = [
  [9.6e-5, 6.4e-4, 1.0e-3],
  [3.3e-4, 1.2e-3, 1.3e-3],
  [2.8e-4, 4.9e-4, 1.9e-3],
  [5.9e-4, 1.4e-3, 1.8e-3],
];

/** ‖computed − exact‖ / ‖exact‖ over the nodes, by default as many as his, for ψ, ω and p in Stokes flow. */
export async function stokesErrors(cylinders: Cylinders, options = {}, cells = [80, 24]): Promise<number[]> {
  const { solution, result } = await solveCase({
    ...bearingCase(cylinders, 0),
    solve: { cells, options },
  });
  if (!solution || result.status !== 'converged') throw new Error(result.message);
  const { points } = solution.mesh();
  const exact = wannierFlow(cylinders);
  return (['streamfunction', 'vorticity', 'p'] as const).map((name) => {
    const computed = solution.field(name).nodal();
    const truth = computed.map((_, node) => exact[name]([points[2 * node], points[2 * node + 1]]));
    return Math.hypot(...computed.map((value, node) => value - truth[node])) / Math.hypot(...truth);
  });
}

/** Chou's own scheme, grid and iteration. */
export const CHOU_OPTIONS = { stencil: 4, grid: 'paper', iteration: 'paper' };
