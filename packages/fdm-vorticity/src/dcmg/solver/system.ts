import {
  accelerate,
  continuation,
  defectCorrection,
  type GridSystem,
  iterate,
  multigridCycle,
  type Runtime,
  type Solver,
  residualSize,
  controlLength,
  type IterationOptions,
  withPaperFailure,
} from '@vcycle/core';
import {
  addSources,
  eachWallNode,
  type BoxSolution,
  boxSolutionsOn,
  interpolateState,
} from '@vcycle/core/box-flow';
import type { BoxProblem } from '../../box/discretisation';
import { type VorticityLevel, vorticityLevel, OMEGA, PSI } from '../../box/level';
import type { Scheme } from '../../box/scheme';
import { accelerationWeights, mostAndersonDepth, resolvableFraction, tuningOf } from '../../box/tuning';
import { addCornerCorrection } from '../discretisation/corner-correction';
import { type CycleSettings, PAPER_CYCLE, tunedCycles } from './cycles';

/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 60;
/** A failure this far short of the Reynolds number, with this many nodes across, no finer grid will mend. */
const UNRECOVERABLE = { reynoldsFraction: 0.3, nodes: 128 };
/** Without acceleration, the slowest error lasts about this many times as long. */
const UNACCELERATED_SLOWDOWN = 3;

/** All that a solve on these cells allocates, in the arena and outside it. The margin is for padding and tables. */
export function systemBytes([columns, rows]: readonly number[]): number {
  return (columns + 16) * (rows + 16) * (290 + 16 * mostAndersonDepth(columns * rows));
}

/** Rest: ψ and ω are 0, but for the vorticity that Thom's formula puts on a sliding wall. */
function setAtRest(level: VorticityLevel, rhs: Float64Array, state: Float64Array): void {
  state.fill(0);
  for (const side of level.sticks.keys()) {
    eachWallNode(level, side, (index, along, node, depth) => {
      state[level.layout.plane + index] = (-2 * rhs[index]) / (controlLength(along, node) * depth);
    });
  }
}

/**
 * Deferred correction on one grid: FAS cycles on the first-order equations, corrected to the scheme's.
 * `paperCycle` is the one that `iteration: paper` runs.
 */
export function dcmgSystem(
  runtime: Runtime,
  { flow, grid, guess, isRequested }: BoxProblem,
  scheme: Scheme<VorticityLevel>,
  options: IterationOptions,
  paperCycle: CycleSettings = PAPER_CYCLE,
): GridSystem<BoxSolution> {
  const { arena } = runtime;
  const convection = { reynolds: 0 };
  const sticks = flow.sides.map((side) => side.sticks);
  const finest = vorticityLevel(runtime, grid, sticks, convection);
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
  const isPaper = options.iteration === 'paper';
  const cycles = isPaper ? [paperCycle] : tunedCycles(finest, tuning.reynolds);
  const weights = options.accelerate && !isPaper ? accelerationWeights(finest) : undefined;
  const slowdown = weights ? 1 : UNACCELERATED_SLOWDOWN;
  const releaseSolver = arena.mark();
  const attempts: { cycle: ReturnType<typeof multigridCycle>; solver: Solver }[] = [];

  /** Each attempt's solver takes the memory of the one before. */
  function solver(failures: number): Solver {
    if (failures >= attempts.length) {
      releaseSolver();
      const { hierarchy, damping, ...sweeps } = cycles[Math.min(failures, cycles.length - 1)];
      const cycle = multigridCycle(runtime, hierarchy(finest), { scheme: 'fas', ...sweeps });
      const corrected = defectCorrection(runtime, {
        accurate,
        approximate: cycle.operator,
        inverse: cycle,
        damping,
      });
      const iteration = weights
        ? accelerate(runtime, corrected, { depth: tuning.depth, weights })
        : corrected;
      attempts.push({ cycle, solver: iterate(runtime, iteration, { patience: slowdown * tuning.patience }) });
    }
    return attempts[attempts.length - 1].solver;
  }

  const solutionOf = boxSolutionsOn(flow, grid);
  const start = guess?.reynoldsFraction ?? 0;
  let reynoldsFraction = start;
  function moveTo(fraction: number): void {
    reynoldsFraction = fraction;
    convection.reynolds = fraction * flow.reynolds;
  }

  return {
    restResidual,
    errorHalfLife: slowdown * tuning.errorHalfLife,
    *solve(goal) {
      if (isPaper && isRequested) {
        moveTo(1);
        return withPaperFailure(yield* solver(0).solve(state, rhs, goal));
      }
      const limit = isRequested || start === 1 ? undefined : () => resolvableFraction(finest, flow, state);
      const easy = EASY_REYNOLDS / flow.reynolds;
      const report = yield* continuation({ state, rhs, start, reset, easy, solver, moveTo, limit }, goal);
      reynoldsFraction = report.reached;
      const unrecoverable =
        reynoldsFraction < UNRECOVERABLE.reynoldsFraction &&
        Math.min(layout.columns, layout.rows) > UNRECOVERABLE.nodes;
      return { ...(isPaper ? withPaperFailure(report) : report), unrecoverable };
    },
    solution: () =>
      solutionOf({ psi: layout.read(state, PSI), omega: layout.read(state, OMEGA), reynoldsFraction }),
    work: () => ({
      cycles: attempts.reduce((sum, { cycle }) => sum + cycle.cycles, 0),
      workUnits: attempts.reduce((sum, { cycle }) => sum + cycle.workUnits, 0),
    }),
  };
}
