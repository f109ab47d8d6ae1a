import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import type { Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { flowOf, scalesOfFormat1 } from './flow';
import { type MeshGrid, meshNotes, meshSequence } from './grids/sequence';
import type { SupgOptions } from '../options';
import { rescaled, restoredData, restoredMesh } from '../solution/snapshot';
import { SupgSolution } from '../solution/solution';
import { openLaminar } from '../solver/laminar-system';

export function laminarDiscretisation(
  given: Problem,
  options: SupgOptions,
  scales?: Partial<Scales>,
): Discretisation<MeshGrid, SupgSolution> {
  const problem = withGeometry(given);
  const { degree } = options;
  const meshes = meshSequence(problem, options);
  const flow = flowOf(problem, meshes.coarsest, scales);
  const { solve, initial } = problem;
  const restore = (snapshot: Snapshot) =>
    new SupgSolution(flow, degree, restoredData(snapshot, restoredMesh(snapshot.arrays, meshes.coarsest)));
  return {
    // On meshes that follow the residual and the probes, quantities converge as the square of the stress does.
    order: options.adaptive && solve.accuracy !== undefined ? 2 * degree : degree + 1,
    // An adapted mesh is not the one before scaled down, and a point's error depends on where in its cell it lies.
    erratic: true,
    highOrderElements: degree === 2,
    notes: [
      ...meshNotes(problem),
      ...(options.smoother === 'simple' && (initial?.u ?? initial?.v)
        ? ['The time steps from the initial flow are solved by the coupled solver, and not by SIMPLE.']
        : []),
    ],
    requested: meshes.requested,
    grid: (level, coarser) => meshes.grid(level, coarser),
    open: (runtime, grid, guess) => openLaminar(runtime, flow, options, grid, guess?.data),
    restore,
    scales: flow.model.scales,
    resume: (stored, snapshot) =>
      laminarDiscretisation(problem, options, stored ?? scalesOfFormat1(flow, snapshot)),
    warmStart(snapshot) {
      const { numbers, arrays } = rescaled(snapshot, flow);
      // It stands for that fraction of this flow's Reynolds number.
      const reached = numbers.reynolds < flow.model.reynolds ? numbers.reynolds / flow.model.reynolds : 1;
      return restore({ numbers: { ...numbers, reached }, arrays });
    },
  };
}
