import { ITERATION_OPTIONS, type IterationOptions, type Method } from '@vcycle/core';

export type HomotopyOptions = IterationOptions & Readonly<Record<'order' | 'eta' | 'sweeps', number>>;

export const HOMOTOPY_OPTIONS: Method<HomotopyOptions>['options'] = {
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
  ...ITERATION_OPTIONS,
  sweeps: {
    description: "For the paper's iteration: the sweeps on the finest grid. Coarser grids have twice as many",
    default: 2,
    allowed: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
  },
};
