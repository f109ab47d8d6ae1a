// Linear multigrid on (M / Δt + Jacobian of first order) step = residual. Each set of unknowns has a W-cycle of its own.
import { multigridCycle, type Runtime } from '@vcycle/core';
import { partOf } from '../discretisation/equations';
import type { LevelHierarchy, StepCycle } from './hierarchy';
import type { CycleSmoothing } from './smoothing';

export function linearCycle(
  runtime: Runtime,
  { levels, transfers }: LevelHierarchy,
  { sweeps, jacobi, weights }: CycleSmoothing,
): StepCycle {
  const [finest] = levels;
  const cycles = finest.matrices.map((_, set) =>
    multigridCycle(
      runtime,
      {
        levels: levels.map(({ matrices }) => ({
          operator: matrices[set],
          smoother: {
            smooth(state, rhs, count) {
              matrices[set].relax(state, rhs, count, jacobi, weights);
            },
          },
        })),
        transfers: transfers.map((ofSets) => ofSets[set]),
      },
      { shape: 'W', scheme: 'linear', ...sweeps },
    ),
  );

  function solve(residual: Float64Array, step: Float64Array, count: number): void {
    step.fill(0);
    cycles.forEach((cycle, set) => {
      cycle.smooth(partOf(finest, set, step), partOf(finest, set, residual), count);
      finest.matrices[set].zeroDirichlet(partOf(finest, set, step));
    });
  }
  // The sets' cycles together make one cycle over all unknowns.
  return {
    solve,
    precondition: solve,
    work: () => ({ cycles: cycles[0].cycles, workUnits: cycles[0].workUnits }),
  };
}
