// Which cases the methods in a box take, and what a solve costs.
import type { Assessment, Diagnostic, Problem } from '@vcycle/core';
import { boxFlowRefusal, FLOW_FIELDS } from '@vcycle/core/box-flow';

export const SOLVES =
  'Steady plane incompressible flow in a closed box, with sliding or slip walls and body forces';
/** The widest stencil has five nodes. */
const FEWEST_CELLS = 4;
const SECONDS_PER_CELL = 1.5e-6;
/** A cycle that only halves its grids must get down to this many cells across, or its coarsest grid is not solved. */
const MOST_COARSEST_CELLS = 16;

/** For any scheme of this order, at dcmg's cost for each cell. */
export function assessBox(problem: Problem, name: string, order: number): Assessment {
  const { diagnose, solve } = problem;
  const refusal = boxFlowRefusal(problem, name);
  if (refusal) return { refusal };
  if (solve.cells?.some((count) => count < FEWEST_CELLS)) {
    const nearest = solve.cells.map((count) => Math.max(count, FEWEST_CELLS)).join(', ');
    return {
      refusal: diagnose(
        ['solve', 'cells'],
        `${name} needs at least ${FEWEST_CELLS} cells each way`,
        `Give [${nearest}] or more.`,
      ),
    };
  }
  // On the cavity, the relative error is about (8/cells)^order.
  const across = Math.max(48, 8 * (solve.accuracy ?? 1) ** (-1 / order));
  const [columns, rows] = solve.cells ?? [across, across];
  return { seconds: SECONDS_PER_CELL * columns * rows, fields: FLOW_FIELDS };
}

/** For the papers' cycles, whose coarse grids each have half the cells in both directions. */
export function halvingRefusal({ solve: { cells }, diagnose }: Problem): Diagnostic | undefined {
  if (!cells) return undefined;
  const factor = 2 ** Math.max(0, Math.ceil(Math.log2(Math.min(...cells) / MOST_COARSEST_CELLS)));
  if (cells.every((count) => count % factor === 0)) return undefined;
  return diagnose(
    ['solve', 'cells'],
    `the paper's iteration needs cell counts that halve down to ${MOST_COARSEST_CELLS} or fewer across`,
    `Give [${cells.map((count) => factor * Math.round(count / factor)).join(', ')}].`,
  );
}
