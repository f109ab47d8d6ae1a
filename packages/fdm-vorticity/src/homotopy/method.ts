import { defineMethod } from '@vcycle/core';
import { BOX_FEATURES } from '@vcycle/core/box-flow';
import { assess, SOLVES } from '../dcmg/method';

export type HomotopyOptions = Readonly<Record<'order' | 'eta', number> & Record<'accelerate', boolean>>;

/** The time on one grid against dcmg's, on the cavity. */
const RELATIVE_COST = 3;

export const homotopy = defineMethod<HomotopyOptions>({
  name: 'homotopy',
  summary:
    'Homotopy iteration with linear multigrid, in stream function and vorticity (Liao and Mashayek 2001)',
  solves: SOLVES,
  takes: BOX_FEATURES,
  options: {
    order: {
      description:
        'The linear problems solved in each iteration. The scheme is of second order whatever this is',
      default: 2,
      allowed: [1, 2, 3, 4, 5, 6, 7, 8],
    },
    eta: {
      description: 'A fixed η, such as -0.5. With 0, each step takes the η that leaves the least residual',
      default: 0,
      allowed: { least: -2, most: 0 },
    },
    accelerate: {
      description:
        "Whether Anderson acceleration combines the steps. Without it, the iteration is the paper's",
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem) {
    const assessment = assess(problem, 'homotopy', 2);
    return 'refusal' in assessment
      ? assessment
      : { ...assessment, seconds: RELATIVE_COST * assessment.seconds };
  },
  async discretise(problem, options) {
    const { homotopyDiscretisation } = await import('./discretisation/discretisation');
    return homotopyDiscretisation(problem, options);
  },
});
