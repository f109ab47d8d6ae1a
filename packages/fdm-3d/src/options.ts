import { ITERATION_OPTIONS, type IterationOptions, type Method } from '@vcycle/core';

export type DgsOptions = IterationOptions &
  Readonly<{
    grid: 'staggered' | 'collocated';
    outflow: 'parabolic' | 'developed';
    order: 1 | 2;
    relaxation: 'auto' | 'point' | 'plane';
    cycling: 'fixed' | 'adaptive';
    levels: number;
  }>;

export const DGS_OPTIONS: Method<DgsOptions>['options'] = {
  grid: {
    description: 'Where the unknowns lie. The collocated grid is of first order',
    default: 'staggered',
    allowed: ['staggered', 'collocated'],
  },
  outflow: {
    description: "The outlet's condition: the parabolised equations, or the fully developed profile",
    default: 'parabolic',
    allowed: ['parabolic', 'developed'],
  },
  order: {
    description: 'Convection on the staggered grid: 1 is upwind, and 2 is reached by defect correction',
    default: 2,
    allowed: [1, 2],
  },
  relaxation: {
    description:
      'point coarsens only across thin cells; plane relaxes whole planes; auto chooses on each level',
    default: 'auto',
    allowed: ['auto', 'point', 'plane'],
  },
  cycling: {
    description:
      'Whether the sweeps and the visits to coarse grids are set beforehand, or follow the residual',
    default: 'fixed',
    allowed: ['fixed', 'adaptive'],
  },
  ...ITERATION_OPTIONS,
  levels: {
    description: "For the paper's iteration: the most grids in a cycle",
    default: 8,
    allowed: [2, 3, 4, 5, 6, 7, 8],
  },
};

/** The collocated grid's one-sided differences are of first order, whatever is asked for. */
export const orderOf = ({ grid, order }: DgsOptions) => (grid === 'collocated' ? 1 : order);
