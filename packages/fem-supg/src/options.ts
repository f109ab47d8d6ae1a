import { ITERATION_OPTIONS, type IterationOptions, type Method } from '@vcycle/core';

export type Degree = 1 | 2;

export type SupgOptions = IterationOptions & {
  degree: Degree;
  smoother: 'simple' | 'coupled';
  adaptive: boolean;
};

export const OPTIONS: Method<SupgOptions>['options'] = {
  degree: { description: 'Of the elements, for velocity and pressure alike', default: 2, allowed: [1, 2] },
  smoother: {
    description: 'SIMPLE under nonlinear multigrid, or block ILU under Newton and GMRES',
    default: 'coupled',
    allowed: ['simple', 'coupled'],
  },
  adaptive: {
    description: 'Whether to refine where the residual is large, or everywhere',
    default: true,
    allowed: [true, false],
  },
  ...ITERATION_OPTIONS,
};
