import type { IterationOptions, Problem } from '@vcycle/core';
import { centralOperator } from '../../box/central';
import { type BoxDiscretisation, boxDiscretisation } from '../../box/discretisation';
import type { VorticityLevel } from '../../box/level';
import type { Scheme } from '../../box/scheme';
import { dcmgSystem, systemBytes } from '../solver/system';
import { upwindOperator } from './upwind';

export const BUILT_IN_SCHEMES: Record<1 | 2 | 4, Scheme<VorticityLevel>> = {
  1: { order: 1, residual: (level) => upwindOperator(level, false) },
  2: { order: 2, residual: (level) => centralOperator(level, 2) },
  4: { order: 4, residual: (level) => centralOperator(level, 4) },
};

function paperNote({ solve }: Problem): string {
  const start = solve.cells
    ? 'The last grid starts from rest. The grids before it serve the error bar, and have the tuned iteration.'
    : 'Each grid starts from the one before.';
  return `The iteration is that of Luchini (1991), with no acceleration. ${start}`;
}

export function dcmgDiscretisation(
  problem: Problem,
  scheme: Scheme<VorticityLevel>,
  options: IterationOptions,
): BoxDiscretisation {
  return boxDiscretisation(problem, {
    order: scheme.order,
    notes: options.iteration === 'paper' ? [paperNote(problem)] : [],
    bytes: systemBytes,
    open(runtime, onGrid) {
      const { grid, guess, isRequested, isLeading } = onGrid;
      const own = isLeading ? ({ ...options, iteration: 'tuned' } as const) : options;
      // A guess on this very grid is an interrupted solve, or the solution at another Reynolds number.
      const fromRest = options.iteration === 'paper' && isRequested && guess?.grid.x.length !== grid.x.length;
      return dcmgSystem(runtime, fromRest ? { ...onGrid, guess: undefined } : onGrid, scheme, own);
    },
  });
}
