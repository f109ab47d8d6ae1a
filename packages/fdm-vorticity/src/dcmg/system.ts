import {
  accelerate,
  alongColumns,
  alongRows,
  coarsenedGrids,
  continuation,
  defectCorrection,
  type GridSystem,
  iterate,
  multigridCycle,
  type Runtime,
  type Smoother,
  type Solver,
  stencilAt,
  tensorTransfer,
  vectorsOfLength,
} from '@vcycle/core';
import type { RecoveryContext } from '../box/recovery';
import { type BoxSolution, boxSolution } from '../box/solution';
import { controlLength, type FlowLevel, flowLevel, OMEGA, PSI } from './level';
import { accelerationWeights, deepestAcceleration, paceOf, resolvableShare } from './pace';
import type { Scheme } from './scheme';
import { addCornerCorrection, addSources, eachWallNode } from './sources';
import { coupledSmoother, upwindOperator } from './upwind';

const CYCLE = { shape: 'F', scheme: 'fas', preSweeps: 3, postSweeps: 3, coarsestSweeps: 6 } as const;
/** On fewer cells than this, the coarse correction of a fast flow does more harm than good. */
const COARSEST_CELLS = 8;
/** After each failure, a step takes more cycles, and then corrects less of the defect. */
const RETRIES = [
  { damping: 1, cycles: 1 },
  { damping: 1, cycles: 2 },
  { damping: 0.6, cycles: 2 },
];
/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 60;

/** All that a solve on a grid of this many nodes allocates, in the arena and outside it. */
export function systemBytes(nodes: number): number {
  return nodes * (290 + 16 * deepestAcceleration(nodes));
}

/** Rest: ψ and ω are 0, but for the sheet of vorticity that Thom's formula puts on a sliding wall. */
function setAtRest(level: FlowLevel, rhs: Float64Array, state: Float64Array): void {
  state.fill(0);
  for (const side of level.sticks.keys()) {
    eachWallNode(level, side, (index, along, node, depth) => {
      state[level.layout.plane + index] = (-2 * rhs[index]) / (controlLength(along, node) * depth);
    });
  }
}

function interpolateGuess({ grid, layout }: FlowLevel, guess: BoxSolution, state: Float64Array): void {
  const alongX = Array.from(grid.x, (x) => stencilAt(guess.grid.x, x, 4));
  const alongY = Array.from(grid.y, (y) => stencilAt(guess.grid.y, y, 4));
  [guess.psi, guess.omega].forEach((values, field) => {
    layout.write(
      alongColumns(alongRows(values, guess.grid.x.length, alongX), layout.columns, alongY),
      state,
      field,
    );
  });
}

export interface SystemParts {
  readonly context: RecoveryContext;
  readonly scheme: Scheme<FlowLevel>;
  readonly guess: BoxSolution | undefined;
  /** Whether to go all the way to the case's Reynolds number, however coarse the grid. */
  readonly insist: boolean;
}

/** Luchini's algorithm on one grid: FAS cycles on the first-order equations, corrected to the scheme's. */
export function dcmgSystem(
  runtime: Runtime,
  { context, scheme, guess, insist }: SystemParts,
): GridSystem<BoxSolution> {
  const { flow, corners, grid } = context;
  const { arena } = runtime;
  const convection = { reynolds: 0 };
  const sticks = flow.sides.map((side) => side.sticks);
  const grids = coarsenedGrids(grid, COARSEST_CELLS);
  const levels = grids.map((nodes) => flowLevel(runtime, nodes, sticks, convection));
  const [finest] = levels;
  const { layout } = finest;
  const accurate = scheme.residual(finest);
  const vectors = vectorsOfLength(runtime, accurate.size);
  const [state, rhs] = [arena.doubles(accurate.size), arena.doubles(accurate.size)];

  const releaseWork = arena.mark();
  const work = [state, arena.doubles(accurate.size), arena.doubles(accurate.size)];
  addSources(finest, flow, rhs);
  if (scheme.order > 2)
    for (const corner of corners) addCornerCorrection(finest, accurate, flow, corner, rhs, work);
  setAtRest(finest, rhs, state);
  accurate.residual(state, rhs, work[1]);
  const restResidual = Math.sqrt(vectors.dot(work[1], work[1]));
  releaseWork();
  if (guess) interpolateGuess(finest, guess, state);

  const hierarchy = {
    levels: levels.map((level) => ({
      operator: upwindOperator(level, true),
      smoother: coupledSmoother(level),
    })),
    transfers: grids.slice(1).map((coarse, k) => tensorTransfer(runtime, grids[k], coarse, 2)),
  };
  const cycle = multigridCycle(runtime, hierarchy, CYCLE);
  const weights = accelerationWeights(finest);
  const pace = paceOf(finest, flow, state);
  const releaseSolver = arena.mark();

  let built: { failures: number; solver: Solver } | undefined;
  function solver(failures: number) {
    if (built?.failures !== failures) {
      releaseSolver();
      const { damping, cycles } = RETRIES[Math.min(failures, RETRIES.length - 1)];
      const inverse: Smoother = {
        smooth: (values, corrected) => {
          cycle.smooth(values, corrected, cycles);
        },
      };
      const corrected = defectCorrection(runtime, {
        accurate,
        approximate: cycle.operator,
        inverse,
        damping,
      });
      const accelerated = accelerate(runtime, corrected, { depth: pace.depth, weights });
      built = { failures, solver: iterate(runtime, accelerated, { patience: pace.patience }) };
    }
    return built.solver;
  }

  const start = guess?.share ?? 0;
  let share = start;
  return {
    restResidual,
    slowness: pace.slowness,
    *solve(goal) {
      const report = yield* continuation(
        {
          state,
          rhs,
          start,
          easy: EASY_REYNOLDS / flow.reynolds,
          solver,
          moveTo(next) {
            share = next;
            convection.reynolds = next * flow.reynolds;
          },
          limit: insist || start === 1 ? undefined : () => resolvableShare(finest, flow, state),
        },
        goal,
      );
      share = report.reached;
      return report;
    },
    solution: () =>
      boxSolution(context, { psi: layout.read(state, PSI), omega: layout.read(state, OMEGA), share }),
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  };
}
