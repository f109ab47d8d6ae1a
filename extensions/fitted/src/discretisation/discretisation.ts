import { countedGrid, type CountedGrid, countedSequence, type Discretisation } from '@vcycle/core';
import * as box from '@vcycle/core/box-flow';
import { fittedSystem } from '../solver/system.js';

/** The sequence of grids. Core walks it, and makes the error bars from it. */
export function fittedDiscretisation(flow: box.BoxFlow): Discretisation<CountedGrid, box.BoxSolution> {
  const first = flow.size.map((length) => 2 * Math.round(8 * length));
  return {
    order: 2,
    erratic: !flow.force.smooth || flow.sides.some(({ smooth }) => !smooth),
    ...countedSequence(first, flow.problem.solve.cells, (counts) => {
      const nodes = (counts[0] + 1) * (counts[1] + 1);
      return countedGrid(counts, { unknowns: 2 * nodes, bytes: 600 * nodes });
    }),
    open(runtime, { counts }, guess) {
      const [x, y] = counts.map((count, axis) =>
        Float64Array.from({ length: count + 1 }, (_, k) => (flow.size[axis] * k) / count),
      );
      return fittedSystem(runtime, flow, { x, y }, guess);
    },
    restore: (snapshot) => box.restoreBoxSolution(flow, snapshot),
  };
}
