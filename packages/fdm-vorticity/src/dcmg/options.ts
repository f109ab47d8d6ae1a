import { ITERATION_OPTIONS, type IterationOptions, type Method } from '@vcycle/core';

export type DcmgOptions = IterationOptions & Readonly<{ order: 1 | 2 | 4 }>;

export const DCMG_OPTIONS: Method<DcmgOptions>['options'] = {
  order: {
    description: 'The scheme: 1 is upwind, 2 and 4 are conservative central',
    default: 4,
    allowed: [1, 2, 4],
  },
  ...ITERATION_OPTIONS,
};
