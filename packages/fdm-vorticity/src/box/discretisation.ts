// The sequence of grids in a box, and what the error bars may assume on it.
import {
  type CountedGrid,
  countedGrid,
  countedSequence,
  type Discretisation,
  type GridSystem,
  type Problem,
  type Runtime,
  type TensorGrid,
} from '@vcycle/core';
import {
  type BoxFlow,
  boxFlow,
  type BoxSolution,
  boxWarmStart,
  restoreBoxSolution,
} from '@vcycle/core/box-flow';
import { boxGrids } from './grids';

/** The flow on one grid of the sequence. */
export interface BoxProblem {
  readonly flow: BoxFlow;
  readonly grid: TensorGrid;
  readonly guess: BoxSolution | undefined;
  /** Whether it is the grid of `solve.cells`, which must reach the case's Reynolds number however coarse it is. */
  readonly isRequested: boolean;
  /** Whether it only leads up to that one, for a first guess and an error bar. */
  readonly isLeading: boolean;
}

/** What tells the methods in a box apart. */
export interface BoxSolver {
  readonly order: number;
  readonly notes: readonly string[];
  /** All that a solve on these cells allocates, in the arena and outside it. */
  bytes(counts: readonly number[]): number;
  open(runtime: Runtime, problem: BoxProblem): GridSystem<BoxSolution>;
}

export type BoxDiscretisation = Discretisation<CountedGrid, BoxSolution>;

const NOT_SMOOTH =
  'A wall velocity or the body force is not smooth, so the error bars assume second order at most.';

export function boxDiscretisation(problem: Problem, solver: BoxSolver): BoxDiscretisation {
  const flow = boxFlow(problem);
  // A high-order scheme can afford coarser cells in the middle, and is limited by the corners.
  const grids = boxGrids(flow, solver.order > 2 ? 0.15 : 0.3);
  const sequence = countedSequence(grids.first, problem.solve.cells, (counts) =>
    countedGrid(counts, { unknowns: 2 * (counts[0] + 1) * (counts[1] + 1), bytes: solver.bytes(counts) }),
  );
  const smooth = flow.force.smooth && flow.sides.every((side) => side.smooth);
  const order = smooth ? solver.order : Math.min(solver.order, 2);

  return {
    ...sequence,
    order,
    erratic: !smooth,
    notes: order < solver.order ? [NOT_SMOOTH, ...solver.notes] : solver.notes,
    open(runtime, { counts, spacing }, guess) {
      const isRequested = spacing === sequence.requested?.spacing;
      const isLeading = sequence.requested !== undefined && !isRequested;
      return solver.open(runtime, { flow, grid: grids.nodes(counts), guess, isRequested, isLeading });
    },
    restore: (snapshot) => restoreBoxSolution(flow, snapshot),
    warmStart: (snapshot) => boxWarmStart(flow, snapshot),
  };
}
