import { ITERATION_OPTIONS, type IterationOptions } from '@vcycle/core';

/** Where the preconditioner's K has blocks: nowhere, at the last group of each row, or at every group. */
export type GroupPreconditioner = 'none' | 'last' | 'every';

/** The user's choices. A 0 leaves the choice to the solver. */
export type GroupOptions = IterationOptions &
  Readonly<{ relaxation: number; innerTolerance: number; preconditioner: GroupPreconditioner }>;

/** Those that all six methods have. */
export const GROUP_OPTIONS = {
  relaxation: {
    description: 'The relaxation factor, below 2; 0 finds it, and lowers it where the flow is fast',
    default: 0,
    allowed: { least: 0, most: 1.999 },
  },
  innerTolerance: {
    description:
      'Above 0, the solve starts from rest with no acceleration, and each inner solve runs until no value changes by more',
    default: 0,
    allowed: { least: 0, most: 1 },
  },
  ...ITERATION_OPTIONS,
};

export const PRECONDITIONER_OPTION = {
  description: 'Where K has blocks: at the last group of each row, as in the paper, or at every group',
  default: 'last',
  allowed: ['last', 'every'],
} as const;
