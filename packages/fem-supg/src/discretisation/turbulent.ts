import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import type { Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { triangulate } from '@vcycle/mesh/triangles';
import { scalesOfFormat1 } from './flow';
import { halvedCounts, meshNotes } from './grids/sequence';
import type { SupgOptions } from '../options';
import { rescaled } from '../solution/snapshot';
import { turbulentFlowOf } from './turbulent-flow';
import { type TurbulentGrid, turbulentMeshes } from './grids/layered-sequence';
import { TurbulentSolution } from '../solution/turbulent-solution';
import { openTurbulent } from '../solver/turbulent-system';

export function turbulentDiscretisation(
  given: Problem,
  options: SupgOptions,
  scales?: Partial<Scales>,
): Discretisation<TurbulentGrid, TurbulentSolution> {
  const problem = withGeometry(given);
  const { domain, solve } = problem;
  const coarsest = triangulate(problem, solve.cells && halvedCounts(problem, solve.cells)[0]);
  const flow = turbulentFlowOf(problem, coarsest, scales);
  const meshes = turbulentMeshes(flow, coarsest, options.adaptive);
  const restore = (snapshot: Snapshot) => TurbulentSolution.restored(flow, snapshot, coarsest);
  const fromFile = domain.shape === 'mesh';
  return {
    order: 2,
    notes: [
      ...flow.notes,
      ...(solve.options.degree === 2 ? ['With k-omega, supg has only linear elements.'] : []),
      ...meshNotes(problem),
    ],
    wallAdvice: fromFile
      ? 'Give the mesh thinner cells at its walls.'
      : solve.cells
        ? 'Give more cells across the walls with solve.grading: auto, or an accuracy in their place.'
        : 'Ask for more accuracy, or refine further.',
    requested: meshes.requested,
    grid: (level, coarser, later) => meshes.grid(level, later ?? coarser),
    open: (runtime, grid, guess) => openTurbulent(runtime, flow, options, grid, guess),
    restore,
    scales: flow.model.scales,
    resume: (stored, snapshot) =>
      turbulentDiscretisation(problem, options, stored ?? scalesOfFormat1(flow, snapshot)),
    warmStart: (snapshot) => restore(rescaled(snapshot, flow)),
  };
}
