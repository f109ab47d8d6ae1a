import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import { balancedFlowModel, type Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { gridSequence, type HpGrid } from './grids/sequence';
import { givenDegree, type HpOptions } from './options';
import { rescaled, restoredData, restoredIndicators } from './solution/snapshot';
import { HpSolution } from './solution/solution';
import { openSystem } from './solver/system';

export function hpDiscretisation(
  given: Problem,
  options: HpOptions,
  scales?: Scales,
): Discretisation<HpGrid, HpSolution> {
  const problem = withGeometry(given);
  const model = balancedFlowModel(problem, scales);
  const context = { model };
  const { requested, grid } = gridSequence(model, options);
  const restore = (snapshot: Snapshot) =>
    Object.assign(new HpSolution(context, restoredData(snapshot)), {
      indicators: restoredIndicators(snapshot),
    });
  return {
    order: givenDegree(options, problem.dimensions) + 1,
    estimates: true,
    requested,
    grid,
    open: (runtime, own, guess) => openSystem(runtime, context, own, guess),
    restore,
    scales: model.scales,
    resume: (stored) => hpDiscretisation(problem, options, stored),
    borrow: (snapshot) => restore(rescaled(snapshot, model)),
  };
}
