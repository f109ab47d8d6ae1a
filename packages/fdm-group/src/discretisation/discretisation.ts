import type { Discretisation, Grid, Problem } from '@vcycle/core';
import {
  boxWarmStart,
  type BoxFlow,
  boxFlow,
  type BoxSolution,
  restoreBoxSolution,
} from '@vcycle/core/box-flow';
import { tuningOf } from '../solver/tuning';
import type { GroupScheme, GroupOptions } from './scheme';
import { groupSystem } from '../solver/system';
import { type CellCounts, gridSequence, tileOf } from './tiling';

interface SquareGrid extends Grid {
  readonly counts: CellCounts;
}

/** The lattice's cells across the box on the first grid, and on the first that leads to a requested one. */
const FIRST_CELLS = 16;
const FIRST_LEADING_CELLS = 8;
/** Data with fine detail moves the first grid up, but no further than this. */
const MOST_FIRST_CELLS = 128;
/** For the solver, and for the solutions that core keeps with their fields. */
const BYTES_PER_POINT = 90;
const BYTES_PER_NODE = 90;

function squareGrid(flow: BoxFlow, { rotated, step }: GroupScheme, counts: CellCounts): SquareGrid {
  const nodes = (counts[0] + 1) * (counts[1] + 1);
  const points = nodes / (step ** 2 * (rotated ? 2 : 1));
  return {
    counts,
    label: counts.join('×'),
    spacing: 1 / Math.min(...counts),
    unknowns: 2 * nodes,
    bytes: BYTES_PER_NODE * nodes + (BYTES_PER_POINT + 16 * tuningOf(flow, points).depth) * points,
  };
}

/** The problem must have passed the method's assessment. */
export function groupDiscretisation(
  problem: Problem,
  scheme: GroupScheme,
  options: GroupOptions,
): Discretisation<SquareGrid, BoxSolution> {
  const flow = boxFlow(problem);
  const tile = tileOf(flow.box.size);
  if (!tile) throw new TypeError('Square cells do not tile this box.');
  const { cells } = problem.solve;
  const requested = cells && squareGrid(flow, scheme, [cells[0], cells[1]]);
  const resolving = Math.min(MOST_FIRST_CELLS, (scheme.rotated ? 3 : 1.5) * flow.detail);
  const fewest = scheme.step * Math.max(requested ? FIRST_LEADING_CELLS : FIRST_CELLS, resolving);
  const countsAt = gridSequence(scheme, tile, fewest, requested?.counts);

  return {
    order: 2,
    erratic: !flow.force.smooth || flow.sides.some(({ smooth }) => !smooth),
    requested,
    grid(level) {
      const counts = countsAt(level);
      return counts && squareGrid(flow, scheme, counts);
    },
    open(runtime, { counts, spacing }, guess) {
      const [x, y] = counts.map((count, axis) =>
        Float64Array.from({ length: count + 1 }, (_, node) => flow.size[axis] * (node / count)),
      );
      const isRequested = spacing === requested?.spacing;
      // Grids on the way to a requested one are there for its error bar, and their counts are not shown.
      const own = requested && !isRequested ? { ...options, innerTolerance: 0 } : options;
      return groupSystem(runtime, { flow, grid: { x, y }, scheme, options: own, guess, isRequested });
    },
    restore: (snapshot) => restoreBoxSolution(flow, snapshot),
    warmStart: (snapshot) => boxWarmStart(flow, snapshot),
  };
}
