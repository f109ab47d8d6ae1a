import { ITERATION_OPTIONS, type IterationOptions, type Method } from '@vcycle/core';

export type ConformalOptions = IterationOptions &
  Readonly<{
    stencil: 3 | 4 | 5;
    grid: 'tuned' | 'paper';
    transfers: 'implicit' | 'explicit';
    coarsening: 'near-double' | 'semi';
    levels: number;
  }>;

export const CONFORMAL_OPTIONS: Method<ConformalOptions>['options'] = {
  stencil: {
    description:
      "The points in a second derivative: 3 and the paper's 4 are of second order, and 5 of fourth",
    default: 5,
    allowed: [3, 4, 5],
  },
  grid: {
    description:
      "Where the nodes lie. The paper's have equal angles on the inner cylinder, and Legendre's abscissae across",
    default: 'tuned',
    allowed: ['tuned', 'paper'],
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
  ...ITERATION_OPTIONS,
};
