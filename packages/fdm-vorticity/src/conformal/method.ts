import { defineMethod } from '@vcycle/core';
import { FLOW_FIELDS } from '@vcycle/core/box-flow';

export type ConformalOptions = Readonly<{
  stencil: 3 | 4 | 5;
  transfers: 'implicit' | 'explicit';
  coarsening: 'near-double' | 'semi';
  levels: number;
  accelerate: boolean;
}>;

/** Around the cylinders and across the gap. */
const FEWEST_CELLS = [8, 4];
const SECONDS_PER_CELL = 4e-5;

export const conformal = defineMethod<ConformalOptions>({
  name: 'conformal',
  summary: 'Multigrid finite differences on the conformal map of an eccentric annulus (Chou 2000)',
  solves: 'Steady plane incompressible flow between two rotating cylinders, as in a journal bearing',
  takes: [
    ...(['incompressible', 'plane', 'steady', 'bodyForce', 'annulus', 'wall', 'wall.rotation'] as const),
    ...(['loads', 'cells', 'unused initial'] as const),
  ],
  options: {
    stencil: {
      description:
        "The points in a second derivative: 3 and the paper's 4 are of second order, and 5 of fourth",
      default: 5,
      allowed: [3, 4, 5],
    },
    transfers: {
      description: 'Between grids: by cubic fits, or linear and area-weighted',
      default: 'implicit',
      allowed: ['implicit', 'explicit'],
    },
    coarsening: {
      description: 'In both directions but next to the walls, or only around the cylinders',
      default: 'near-double',
      allowed: ['near-double', 'semi'],
    },
    levels: {
      description: 'The most grids in the nonlinear cycle',
      default: 8,
      allowed: [1, 2, 3, 4, 5, 6, 7, 8],
    },
    accelerate: {
      description:
        "Whether Anderson acceleration combines the cycles. Without it, the iteration is the paper's",
      default: true,
      allowed: [true, false],
    },
  },
  assess(problem, { stencil }) {
    const { cells, accuracy = 1 } = problem.solve;
    if (cells?.some((count, k) => count < FEWEST_CELLS[k])) {
      const message = `conformal does not work on fewer than ${FEWEST_CELLS[0]} cells around and ${FEWEST_CELLS[1]} across`;
      return {
        refusal: problem.diagnose(['solve', 'cells'], message, 'Give [around, across], such as [80, 24].'),
      };
    }
    // The relative bar of a force is about 0.3/cells at second order, and (20/cells)² at fourth.
    const needed = stencil === 5 ? 20 / Math.sqrt(accuracy) : 0.3 / accuracy;
    const count = cells ? cells[0] * cells[1] : Math.max(1500, needed);
    return { seconds: SECONDS_PER_CELL * count, fields: FLOW_FIELDS };
  },
  async discretise(problem, options) {
    const { conformalDiscretisation } = await import('./discretisation/discretisation');
    return conformalDiscretisation(problem, options);
  },
});
