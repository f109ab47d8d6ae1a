import type { Problem } from '@vcycle/core';
import { type BoxDiscretisation, boxDiscretisation } from '../../box/discretisation';
import type { HomotopyOptions } from '../options';
import { homotopyBytes, homotopySystem } from '../solver/system';

function paperNote({ solve }: Problem): string {
  const leading = solve.cells
    ? ' The grids before the last give its first guess, and have the tuned iteration.'
    : '';
  return `The iteration is that of Liao and Mashayek (2001), with no acceleration.${leading}`;
}

export function homotopyDiscretisation(problem: Problem, options: HomotopyOptions): BoxDiscretisation {
  const isPaper = options.iteration === 'paper';
  const tuned: HomotopyOptions = { ...options, iteration: 'tuned', eta: 0 };
  return boxDiscretisation(problem, {
    order: 2,
    notes: isPaper ? [paperNote(problem)] : [],
    bytes: ([columns, rows]) => homotopyBytes((columns + 1) * (rows + 1), options.order),
    open: (runtime, onGrid) => homotopySystem(runtime, onGrid, isPaper && onGrid.isLeading ? tuned : options),
  });
}
