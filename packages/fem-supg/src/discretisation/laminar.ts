import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import type { Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { flowOf, scalesOfFormat1 } from './flow';
import { type MeshGrid, meshSequence } from './grids/sequence';
import type { SupgOptions } from '../method';
import { rescaled, restoredData } from '../solution/snapshot';
import { SupgSolution } from '../solution/solution';
import { StreamFunctions } from '../solution/stream-function';
import { openSystem } from '../solver/laminar-system';

export function supgDiscretisation(
  given: Problem,
  options: SupgOptions,
  scales?: Partial<Scales>,
): Discretisation<MeshGrid, SupgSolution> {
  const problem = withGeometry(given);
  const { degree } = options;
  const meshes = meshSequence(problem, options);
  const flow = flowOf(problem, meshes.coarsest, scales);
  const context = { flow, degree, streamFunctions: new StreamFunctions(flow, degree) };
  const { domain, solve } = problem;
  const restore = (snapshot: Snapshot) => new SupgSolution(context, restoredData(snapshot, meshes.coarsest));
  return {
    // On meshes that follow the residual and the probes, quantities converge as the square of the stress does.
    order: options.adaptive && solve.accuracy !== undefined ? 2 * degree : degree + 1,
    // An adapted mesh is not the one before scaled down, and a point's error depends on where in its cell it lies.
    erratic: true,
    highOrderElements: degree === 2,
    notes: [
      ...(domain.shape === 'mesh' && (solve.accuracy ?? solve.refine)
        ? ["Refinement keeps the mesh file's own edges, so the error bar is for the shape that they draw."]
        : []),
    ],
    requested: meshes.requested,
    grid: (level, coarser) => meshes.grid(level, coarser),
    open: (runtime, grid, guess) => openSystem(runtime, context, options, grid, guess?.data),
    restore,
    scales: flow.model.scales,
    resume: (stored, snapshot) =>
      supgDiscretisation(problem, options, stored ?? scalesOfFormat1(flow, snapshot)),
    warmStart: (snapshot) => restore(rescaled(snapshot, flow)),
  };
}
