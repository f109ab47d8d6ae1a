import { defineMethod, type Diagnostic, iterationRefusal, type Problem } from '@vcycle/core';
import { FLOW_FIELDS } from '@vcycle/core/box-flow';
import { CONFORMAL_OPTIONS, type ConformalOptions } from './options';

/** Around the cylinders and across the gap. */
const FEWEST_CELLS = [8, 4];
const SECONDS_PER_CELL = 4e-5;

function gridRefusal({ solve, diagnose }: Problem, options: ConformalOptions): Diagnostic | undefined {
  if (options.grid !== 'paper') return undefined;
  const path = ['solve', 'options', 'grid'];
  if (solve.grading === 'uniform')
    return diagnose(path, "the paper's grid is not uniform", 'Remove this option or solve.grading.');
  // Its cells at the walls are so thin that the corrector needs converged Poisson solves.
  return options.iteration === 'paper'
    ? undefined
    : diagnose(path, "only the paper's iteration converges on the paper's grid", 'Add iteration: paper.');
}

export const conformal = defineMethod<ConformalOptions>({
  name: 'conformal',
  summary: 'Multigrid finite differences on the conformal map of an eccentric annulus (Chou 2000)',
  solves: 'Steady plane incompressible flow between two rotating cylinders, as in a journal bearing',
  takes: [
    ...(['incompressible', 'plane', 'steady', 'bodyForce', 'annulus', 'wall', 'wall.rotation'] as const),
    ...(['loads', 'cells', 'unused initial'] as const),
  ],
  options: CONFORMAL_OPTIONS,
  assess(problem, options) {
    const { cells, accuracy = 1 } = problem.solve;
    const refusal = iterationRefusal(problem, options) ?? gridRefusal(problem, options);
    if (refusal) return { refusal };
    if (cells?.some((count, k) => count < FEWEST_CELLS[k])) {
      const message = `conformal does not work on fewer than ${FEWEST_CELLS[0]} cells around and ${FEWEST_CELLS[1]} across`;
      return {
        refusal: problem.diagnose(['solve', 'cells'], message, 'Give [around, across], such as [80, 24].'),
      };
    }
    // The relative bar of a force is about 0.3/cells at second order, and (20/cells)² at fourth.
    const needed = options.stencil === 5 ? 20 / Math.sqrt(accuracy) : 0.3 / accuracy;
    const count = cells ? cells[0] * cells[1] : Math.max(1500, needed);
    return { seconds: SECONDS_PER_CELL * count, fields: FLOW_FIELDS };
  },
  async discretise(problem, options) {
    const { conformalDiscretisation } = await import('./discretisation/discretisation');
    return conformalDiscretisation(problem, options);
  },
});
