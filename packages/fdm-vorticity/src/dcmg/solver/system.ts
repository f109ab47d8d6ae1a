import {
  accelerate,
  continuation,
  defectCorrection,
  type GridSystem,
  iterate,
  multigridCycle,
  type Runtime,
  type Solver,
  type TensorGrid,
  residualSize,
  controlLength,
} from '@vcycle/core';
import {
  addSources,
  eachWallNode,
  type BoxFlow,
  type BoxSolution,
  boxSolutionsOn,
  interpolateState,
} from '@vcycle/core/box-flow';
import { addCornerCorrection } from '../discretisation/corner-correction';
import { type FlowLevel, flowLevel, OMEGA, PSI } from '../../box/level';
import { accelerationWeights, mostAndersonDepth, tuningOf, resolvableFraction } from '../../box/tuning';
import type { Scheme } from '../../box/scheme';
import { upwindHierarchy } from '../discretisation/upwind';

/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 60;
/** A failure this far short of the Reynolds number, with this many nodes across, no finer grid will mend. */
const UNRECOVERABLE = { reynoldsFraction: 0.3, nodes: 128 };

/** All that a solve on these cells allocates, in the arena and outside it. The margin is for padding and tables. */
export function systemBytes([columns, rows]: readonly number[]): number {
  return (columns + 16) * (rows + 16) * (290 + 16 * mostAndersonDepth(columns * rows));
}

/** Rest: ψ and ω are 0, but for the vorticity that Thom's formula puts on a sliding wall. */
function setAtRest(level: FlowLevel, rhs: Float64Array, state: Float64Array): void {
  state.fill(0);
  for (const side of level.sticks.keys()) {
    eachWallNode(level, side, (index, along, node, depth) => {
      state[level.layout.plane + index] = (-2 * rhs[index]) / (controlLength(along, node) * depth);
    });
  }
}

export interface SystemParts {
  readonly flow: BoxFlow;
  readonly grid: TensorGrid;
  readonly scheme: Scheme<FlowLevel>;
  readonly guess: BoxSolution | undefined;
  /** Whether to go all the way to the case's Reynolds number, however coarse the grid. */
  readonly isRequested: boolean;
}

/** Luchini's algorithm on one grid: FAS cycles on the first-order equations, corrected to the scheme's. */
export function dcmgSystem(
  runtime: Runtime,
  { flow, grid, scheme, guess, isRequested }: SystemParts,
): GridSystem<BoxSolution> {
  const { arena } = runtime;
  const convection = { reynolds: 0 };
  const sticks = flow.sides.map((side) => side.sticks);
  const finest = flowLevel(runtime, grid, sticks, convection);
  const { layout } = finest;
  const accurate = scheme.residual(finest);
  const [state, rhs] = [arena.doubles(accurate.size), arena.doubles(accurate.size)];

  addSources(finest, flow, rhs);
  if (scheme.order > 2)
    for (const corner of flow.corners) addCornerCorrection(finest, scheme, flow, corner, rhs);
  setAtRest(finest, rhs, state);
  const restResidual = residualSize(runtime, accurate, state, rhs);
  const reset = () => {
    if (!guess) setAtRest(finest, rhs, state);
    else
      for (const [field, values] of interpolateState(guess, grid).entries())
        layout.write(values, state, field);
  };
  reset();

  const tuning = tuningOf(finest, flow, state);
  const weights = accelerationWeights(finest);
  const releaseSolver = arena.mark();
  const attempts: { cycle: ReturnType<typeof multigridCycle>; solver: Solver }[] = [];

  /** Each attempt's solver takes the memory of the one before. */
  function solver(failures: number): Solver {
    if (failures >= attempts.length) {
      releaseSolver();
      const { coarsestCells, damping, ...options } =
        tuning.attempts[Math.min(failures, tuning.attempts.length - 1)];
      const cycle = multigridCycle(runtime, upwindHierarchy(finest, coarsestCells), {
        scheme: 'fas',
        ...options,
      });
      const corrected = defectCorrection(runtime, {
        accurate,
        approximate: cycle.operator,
        inverse: cycle,
        damping,
      });
      const accelerated = accelerate(runtime, corrected, { depth: tuning.depth, weights });
      attempts.push({ cycle, solver: iterate(runtime, accelerated, { patience: tuning.patience }) });
    }
    return attempts[attempts.length - 1].solver;
  }

  const solutionOf = boxSolutionsOn(flow, grid);
  const start = guess?.reynoldsFraction ?? 0;
  let reynoldsFraction = start;
  return {
    restResidual,
    errorHalfLife: tuning.errorHalfLife,
    *solve(goal) {
      const report = yield* continuation(
        {
          state,
          rhs,
          start,
          reset,
          easy: EASY_REYNOLDS / flow.reynolds,
          solver,
          moveTo(next) {
            reynoldsFraction = next;
            convection.reynolds = next * flow.reynolds;
          },
          limit: isRequested || start === 1 ? undefined : () => resolvableFraction(finest, flow, state),
        },
        goal,
      );
      reynoldsFraction = report.reached;
      return {
        ...report,
        unrecoverable:
          reynoldsFraction < UNRECOVERABLE.reynoldsFraction &&
          Math.min(layout.columns, layout.rows) > UNRECOVERABLE.nodes,
      };
    },
    solution: () =>
      solutionOf({ psi: layout.read(state, PSI), omega: layout.read(state, OMEGA), reynoldsFraction }),
    work: () => ({
      cycles: attempts.reduce((sum, { cycle }) => sum + cycle.cycles, 0),
      workUnits: attempts.reduce((sum, { cycle }) => sum + cycle.workUnits, 0),
    }),
  };
}
