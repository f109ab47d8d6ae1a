import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import { flowModel, type Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { convergenceOf } from './convergence';
import { gridSequence, type HpGrid } from './grids';
import type { HpOptions } from './options';
import { rescaled, restoredData } from './solution/snapshot';
import { HpSolution } from './solution/solution';
import { openSystem } from './solver/system';

export function hpDiscretisation(
  given: Problem,
  options: HpOptions,
  scales?: Scales,
): Discretisation<HpGrid, HpSolution> {
  const problem = withGeometry(given);
  const model = flowModel(problem, scales);
  const context = { model };
  const { requested, grid, ...sequence } = gridSequence(model, options);
  const restore = (snapshot: Snapshot) => new HpSolution(context, restoredData(snapshot));
  return {
    ...convergenceOf(model, options, sequence),
    requested,
    grid,
    open: (runtime, own, guess) => openSystem(runtime, context, own, guess?.data),
    restore,
    scales: model.scales,
    resume: (stored) => hpDiscretisation(problem, options, stored),
    borrow: (snapshot) => restore(rescaled(snapshot, model)),
  };
}
