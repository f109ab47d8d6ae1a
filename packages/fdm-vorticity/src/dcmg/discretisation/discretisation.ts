import type { Discretisation, Grid, Problem } from '@vcycle/core';
import { boxWarmStart, boxFlow, type BoxSolution, restoreBoxSolution } from '@vcycle/core/box-flow';
import { centralOperator } from '../../box/central';
import { boxGrids } from '../../box/grids';
import type { FlowLevel } from '../../box/level';
import type { Scheme } from '../../box/scheme';
import { dcmgSystem, systemBytes } from '../solver/system';
import { upwindOperator } from './upwind';

export const BUILT_IN_SCHEMES: Record<1 | 2 | 4, Scheme<FlowLevel>> = {
  1: { order: 1, residual: (level) => upwindOperator(level, false) },
  2: { order: 2, residual: (level) => centralOperator(level, 2) },
  4: { order: 4, residual: (level) => centralOperator(level, 4) },
};

export interface CountedGrid extends Grid {
  readonly counts: readonly number[];
}

function countedGrid(counts: readonly number[]): CountedGrid {
  const nodes = (counts[0] + 1) * (counts[1] + 1);
  return {
    counts,
    label: counts.join('×'),
    spacing: 1 / Math.sqrt(counts[0] * counts[1]),
    unknowns: 2 * nodes,
    bytes: systemBytes(counts),
  };
}

export function dcmgDiscretisation(
  problem: Problem,
  scheme: Scheme<FlowLevel>,
): Discretisation<CountedGrid, BoxSolution> {
  const flow = boxFlow(problem);
  // A high-order scheme can afford coarser cells in the middle, and is limited by the corners.
  const grids = boxGrids(flow, scheme.order > 2 ? 0.15 : 0.3);
  const requested = problem.solve.cells && countedGrid(problem.solve.cells);

  const rough = !flow.force.smooth || flow.sides.some(({ smooth }) => !smooth);
  const order = rough ? Math.min(scheme.order, 2) : scheme.order;
  const notes = [];
  if (order < scheme.order)
    notes.push(
      'A wall velocity or the body force is not smooth, so the error bars assume second order at most.',
    );

  return {
    order,
    erratic: rough,
    notes,
    requested,
    grid(level) {
      const counts = grids.counts(level);
      return counts && countedGrid(counts);
    },
    open(runtime, { counts, spacing }, guess) {
      return dcmgSystem(runtime, {
        flow,
        grid: grids.nodes(counts),
        scheme,
        guess,
        isRequested: spacing === requested?.spacing,
      });
    },
    restore: (snapshot) => restoreBoxSolution(flow, snapshot),
    warmStart: (snapshot) => boxWarmStart(flow, snapshot),
  };
}
