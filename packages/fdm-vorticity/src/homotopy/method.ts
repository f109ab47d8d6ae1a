import { defineMethod, type Diagnostic, iterationRefusal, type Problem } from '@vcycle/core';
import { BOX_FEATURES } from '@vcycle/core/box-flow';
import { assessBox, halvingRefusal, SOLVES } from '../box/assessment';
import { HOMOTOPY_OPTIONS, type HomotopyOptions } from './options';

/** The time on one grid against dcmg's, on the cavity. */
const RELATIVE_COST = 3;

function paperRefusal(problem: Problem, { iteration, eta }: HomotopyOptions): Diagnostic | undefined {
  if (iteration !== 'paper') return undefined;
  if (eta !== 0) return halvingRefusal(problem);
  return problem.diagnose(
    ['solve', 'options', 'iteration'],
    "the paper's iteration has a fixed η",
    'Give the option eta too. The paper has -1 at Re 1000, and about -0.5 at Re 5000.',
  );
}

export const homotopy = defineMethod<HomotopyOptions>({
  name: 'homotopy',
  summary:
    'Homotopy iteration with linear multigrid, in stream function and vorticity (Liao and Mashayek 2001)',
  solves: SOLVES,
  takes: BOX_FEATURES,
  options: HOMOTOPY_OPTIONS,
  assess(problem, options) {
    const refusal = iterationRefusal(problem, options, ['sweeps']) ?? paperRefusal(problem, options);
    const assessment = refusal ? { refusal } : assessBox(problem, 'homotopy', 2);
    return 'refusal' in assessment
      ? assessment
      : { ...assessment, seconds: RELATIVE_COST * assessment.seconds };
  },
  async discretise(problem, options) {
    const { homotopyDiscretisation } = await import('./discretisation/discretisation');
    return homotopyDiscretisation(problem, options);
  },
});
