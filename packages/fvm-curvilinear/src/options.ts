import { ITERATION_OPTIONS, type Method } from '@vcycle/core';

export type CurvilinearOptions = Readonly<{
  iteration: 'tuned' | 'paper';
  underRelaxation: number;
  multigrid: boolean;
  accelerate: boolean;
  convection: 'second-order' | 'hybrid';
  yPlus: number;
}>;

export const OPTIONS: Method<CurvilinearOptions>['options'] = {
  iteration: ITERATION_OPTIONS.iteration,
  underRelaxation: {
    description: "In the paper's iteration, the under-relaxation factor of the velocity and of each scalar",
    default: 0.8,
    allowed: { least: 0.05, most: 0.99 },
  },
  multigrid: {
    description: 'Whether the tuned SIMPLEC smooths a multigrid cycle, or works alone on one grid',
    default: true,
    allowed: [true, false],
  },
  accelerate: {
    ...ITERATION_OPTIONS.accelerate,
    description: 'Whether multigrid cycles are combined by Anderson acceleration',
  },
  convection: {
    description: "Hybrid differencing corrected to second order, or as it is, which is the paper's scheme",
    default: 'second-order',
    allowed: ['second-order', 'hybrid'],
  },
  yPlus: {
    description:
      'With k-epsilon, the y+ that the cells along walls are sized for, by an estimate of the friction',
    default: 50,
    allowed: { least: 1, most: 10000 },
  },
};

export const usesMultigrid = ({ iteration, multigrid }: CurvilinearOptions) =>
  multigrid && iteration === 'tuned';
