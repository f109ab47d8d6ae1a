import type { Discretisation, Problem } from '@vcycle/core';
import { boxFlow, type BoxSolution } from '@vcycle/core/box-flow';
import {
  BUILT_IN_SCHEMES,
  type CountedGrid,
  dcmgDiscretisation,
} from '../../dcmg/discretisation/discretisation';
import { boxGrids } from '../../box/grids';
import type { HomotopyOptions } from '../method';
import { homotopyBytes, homotopySystem } from '../solver/system';

/** How much thinner than the mean a cell at a no-slip wall is. */
const WALL_CELL = 0.3;

/** The grids, order and notes are those of second-order `dcmg`. The equations and their solver are not. */
export function homotopyDiscretisation(
  problem: Problem,
  options: HomotopyOptions,
): Discretisation<CountedGrid, BoxSolution> {
  const shared = dcmgDiscretisation(problem, BUILT_IN_SCHEMES[2]);
  const flow = boxFlow(problem);
  const grids = boxGrids(flow, WALL_CELL);
  const resized = (grid: CountedGrid | undefined) =>
    grid && { ...grid, bytes: homotopyBytes(grid.unknowns / 2, options.order) };
  return {
    ...shared,
    requested: resized(shared.requested),
    grid: (level, coarser) => resized(shared.grid(level, coarser)),
    open(runtime, { counts, spacing }, guess) {
      const isRequested = spacing === shared.requested?.spacing;
      return homotopySystem(runtime, { flow, grid: grids.nodes(counts), guess, isRequested }, options);
    },
  };
}
