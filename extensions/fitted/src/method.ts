import type { Method } from '@vcycle/core';
import * as box from '@vcycle/core/box-flow';
import { fittedDiscretisation } from './discretisation/discretisation.js';

export const fitted: Method = {
  name: 'fitted',
  summary: 'Exponentially fitted finite volumes in stream function and vorticity',
  solves: 'Steady plane flow in a closed box',
  options: {},
  assess(problem) {
    const refusal = box.boxFlowRefusal(problem, 'fitted');
    if (refusal) return { refusal };
    const { cells, accuracy = 1e-3 } = problem.solve;
    if (cells && !(cells.length === 2 && Math.min(...cells) >= 4))
      return { refusal: problem.diagnose(['solve', 'cells'], 'fitted needs two counts of 4 or more') };
    return { seconds: 1e-2 / accuracy, fields: box.FLOW_FIELDS };
  },
  discretise: (problem) => Promise.resolve(fittedDiscretisation(box.boxFlow(problem))),
};
