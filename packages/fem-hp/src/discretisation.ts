import type { Discretisation, Problem, Snapshot } from '@vcycle/core';
import { flowModel, type Scales } from '@vcycle/core/model';
import { withGeometry } from '@vcycle/mesh';
import { gridSequence, type HpGrid } from './grids';
import { givenDegree, type HpOptions } from './options';
import { rescaled, restoredData } from './solution/snapshot';
import { HpSolution } from './solution/solution';
import { openSystem } from './solver/system';

/** As the degree rises the error falls faster than any power of it. Bars assume no more than this one. */
const ORDER_IN_DEGREE = 8;

export function hpDiscretisation(
  given: Problem,
  options: HpOptions,
  scales?: Scales,
): Discretisation<HpGrid, HpSolution> {
  const problem = withGeometry(given);
  const model = flowModel(problem, scales);
  const context = { model };
  const { requested, grid, risingDegree } = gridSequence(model, options);
  const restore = (snapshot: Snapshot) => new HpSolution(context, restoredData(snapshot));
  return {
    order: risingDegree ? ORDER_IN_DEGREE : givenDegree(options, problem.dimensions) + 1,
    // A point's error depends on where in its cell it lies, and changes sign from one degree to the next.
    erratic: true,
    highOrderElements: true,
    requested,
    grid,
    open: (runtime, own, guess) => openSystem(runtime, context, own, guess?.data),
    restore,
    scales: model.scales,
    resume: (stored) => hpDiscretisation(problem, options, stored),
    borrow: (snapshot) => restore(rescaled(snapshot, model)),
  };
}
