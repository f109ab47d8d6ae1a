import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import { withGeometry } from '@vcycle/mesh';
import { checkDetermined } from './determined';
import { flowOf } from './flow';
import { type MeshGrid, meshSequence } from './meshes';
import type { SupgOptions } from './method';
import { rescaled, restoredData } from './solution/snapshot';
import { SupgSolution } from './solution/solution';
import { StreamFunctions } from './solution/stream-function';
import { spaceOf } from './space';
import { openSystem } from './system';

export function supgDiscretisation(
  given: Problem,
  options: SupgOptions,
): Discretisation<MeshGrid, SupgSolution> {
  const problem = withGeometry(given);
  const { degree } = options;
  const meshes = meshSequence(problem, options);
  const flow = flowOf(problem, meshes.coarsest);
  checkDetermined(spaceOf(meshes.coarsest, degree), flow);
  const context = { flow, degree, streamFunctions: new StreamFunctions(flow, degree) };
  const { domain, solve, initial } = problem;
  const restore = (snapshot: Snapshot) => new SupgSolution(context, restoredData(snapshot, meshes.coarsest));
  return {
    // On meshes that follow the residual and the probes, quantities converge as the square of the stress does.
    order: options.adaptive && solve.accuracy !== undefined ? 2 * degree : degree + 1,
    // An adapted mesh is not the one before scaled down, and a point's error depends on where in its cell it lies.
    erratic: true,
    highOrderElements: degree === 2,
    notes: [
      ...(initial ? ['supg starts from rest, and does not use initial.'] : []),
      ...(domain.shape === 'mesh' && (solve.accuracy ?? solve.refine)
        ? ["Refinement keeps the mesh file's own edges, so the error bar is for the shape that they draw."]
        : []),
    ],
    requested: meshes.requested,
    grid: (level, coarser) => meshes.grid(level, coarser),
    open: (runtime, grid, guess) => openSystem(runtime, context, options, grid, guess?.data),
    restore,
    borrow: (snapshot) => restore(rescaled(snapshot, flow)),
  };
}
