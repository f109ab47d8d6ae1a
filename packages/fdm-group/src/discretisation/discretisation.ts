import { type CountedGrid, countedGrid, type Discretisation, gridSequence, type Problem } from '@vcycle/core';
import {
  boxWarmStart,
  type BoxFlow,
  boxFlow,
  type BoxSolution,
  restoreBoxSolution,
} from '@vcycle/core/box-flow';
import { tuningOf } from '../solver/tuning';
import type { GroupOptions } from '../options';
import type { GroupScheme } from './scheme';
import { groupSystem } from '../solver/system';
import { type CellCounts, tileOf, tilingSequence } from './tiling';

/** The lattice's cells across the box on the first grid, and on the first that leads to a requested one. */
const FIRST_CELLS = 16;
const FIRST_LEADING_CELLS = 8;
/** Data with fine detail moves the first grid up, but no further than this. */
const MOST_FIRST_CELLS = 128;
/** For the solver, and for the solutions that core keeps with their fields. */
const BYTES_PER_POINT = 90;
const BYTES_PER_NODE = 90;

function squareGrid(flow: BoxFlow, { rotated, step }: GroupScheme, counts: CellCounts): CountedGrid {
  const nodes = (counts[0] + 1) * (counts[1] + 1);
  const points = nodes / (step ** 2 * (rotated ? 2 : 1));
  const bytes = BYTES_PER_NODE * nodes + (BYTES_PER_POINT + 16 * tuningOf(flow, points).depth) * points;
  return { ...countedGrid(counts, { unknowns: 2 * nodes, bytes }), spacing: 1 / Math.min(...counts) };
}

/** Both papers end their inner solves at this change. */
const PAPER_INNER_TOLERANCE = 1e-11;

/** Fills in what the papers fix. Ali and Lim do not over-relax their groups, and Ali and Saeed use the best factor. */
function paperOptions({ rotated, step, multigrid }: GroupScheme, options: GroupOptions): GroupOptions {
  const factor = rotated && step === 1 && !multigrid ? 1 : 0;
  return {
    ...options,
    innerTolerance: options.innerTolerance || PAPER_INNER_TOLERANCE,
    relaxation: options.relaxation || factor,
  };
}

function paperNote({ solve }: Problem): string {
  const leading = solve.cells
    ? ' The grids before the last serve the error bar, and have the tuned iteration.'
    : '';
  return `The iteration is the paper's: from rest, with no acceleration, and with each inner solve converged.${leading}`;
}

/** The problem must have passed the method's assessment. */
export function groupDiscretisation(
  problem: Problem,
  scheme: GroupScheme,
  options: GroupOptions,
): Discretisation<CountedGrid, BoxSolution> {
  const flow = boxFlow(problem);
  const tile = tileOf(flow.box.size);
  if (!tile) throw new TypeError('Square cells do not tile this box.');
  const { cells } = problem.solve;
  const resolving = Math.min(MOST_FIRST_CELLS, (scheme.rotated ? 3 : 1.5) * flow.detail);
  const fewest = scheme.step * Math.max(cells ? FIRST_LEADING_CELLS : FIRST_CELLS, resolving);
  const tilings = tilingSequence(scheme, tile, fewest, cells && [cells[0], cells[1]]);
  const sequence = gridSequence((level) => squareGrid(flow, scheme, tilings[level]), tilings.length - 1);
  const requested = cells && sequence.requested;
  const isPaper = options.iteration === 'paper';
  // Grids on the way to a requested one are there for its error bar, and their counts are not shown.
  const leadingOptions: GroupOptions = { ...options, innerTolerance: 0, iteration: 'tuned' };
  const mainOptions = isPaper ? paperOptions(scheme, options) : options;

  return {
    order: 2,
    erratic: !flow.force.smooth || flow.sides.some(({ smooth }) => !smooth),
    notes: isPaper ? [paperNote(problem)] : [],
    requested,
    grid: sequence.grid,
    open(runtime, { counts, spacing }, guess) {
      const [x, y] = counts.map((count, axis) =>
        Float64Array.from({ length: count + 1 }, (_, node) => flow.size[axis] * (node / count)),
      );
      const isRequested = spacing === requested?.spacing;
      const own = requested && !isRequested ? leadingOptions : mainOptions;
      return groupSystem(runtime, { flow, grid: { x, y }, scheme, options: own, guess, isRequested });
    },
    restore: (snapshot) => restoreBoxSolution(flow, snapshot),
    warmStart: (snapshot) => boxWarmStart(flow, snapshot),
  };
}
