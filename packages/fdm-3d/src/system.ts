import {
  accelerate,
  continuation,
  defectCorrection,
  type GridSystem,
  iterate,
  multigridCycle,
  residualSize,
  type Runtime,
  type Solver,
} from '@vcycle/core';
import { plannedLevels } from './coarsening';
import { setBoundaryValues, setForce } from './data';
import type { Flow } from './flow';
import { upwindHierarchy } from './hierarchy';
import { FIELDS, type Layout } from './layout';
import { boxOf, type Equations, type Level, levelOf } from './level';
import { placesOf } from './line';
import { accurateOperator } from './operators';
import type { Options } from './options';
import { accelerationDepth, paceOf } from './pace';
import { resampling } from './resampling';
import { type FlowSolution, flowSolution, type GridState } from './solution';
import { interpolation, knownRange } from './transfer';

/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 100;
const ADAPTIVE = { slow: 0.6, enough: 0.3 };

/** Adds a state on any other grid, interpolated by cubics, to the unknowns. */
function addGuess(level: Level, guess: GridState, state: Float64Array): void {
  const { runtime, flow } = level.equations;
  const { layout } = level;
  const release = runtime.arena.mark();
  const source = runtime.arena.doubles(guess.values.length);
  source.set(guess.values);
  resampling(runtime, [boxOf(runtime, guess.layout), level], FIELDS, (field, axis, index) => {
    const fixedEnd = field === axis && !(flow.outlet && axis === 2);
    if (index < 1 || index > layout.cells[axis] - (fixedEnd ? 1 : 0)) return [];
    const line = guess.layout.lines[axis];
    const at = placesOf(layout.lines[axis], axis, field)[index];
    return interpolation(placesOf(line, axis, field), knownRange(flow, line, axis, field), at, 4);
  })(source, state, true);
  release();
}

/** FAS cycles on the first-order equations, corrected to the accurate ones, on one grid. */
export function dgsSystem(
  runtime: Runtime,
  flow: Flow,
  layout: Layout,
  options: Options,
  guess?: GridState,
): GridSystem<FlowSolution> {
  const { arena } = runtime;
  const scheme = options.grid === 'collocated' ? 'collocated' : options.order === 1 ? 'upwind' : 'quadratic';
  const equations: Equations = { runtime, flow, scheme, density: flow.density, upwinding: 1, outflow: 0 };
  const finest = levelOf(equations, layout, false);
  const accurate = accurateOperator(finest);
  const [state, rhs] = [arena.doubles(layout.size), arena.doubles(layout.size)];

  function startFrom(other: GridState | undefined): void {
    state.fill(0);
    equations.outflow = setBoundaryValues(flow, layout, state);
    if (other) addGuess(finest, other, state);
    finest.outlet?.balance(state);
  }
  setForce(flow, layout, rhs);
  startFrom(undefined);
  const restResidual = residualSize(runtime, accurate, state, rhs);
  if (guess) startFrom(guess);

  const pace = paceOf(flow, options);
  const releaseSolver = arena.mark();
  const attempts: {
    cycle: ReturnType<typeof multigridCycle>;
    solver: Solver;
    details: Record<string, number>;
  }[] = [];

  /** Each attempt's solver takes the memory of the one before. */
  function solver(failures: number): Solver {
    if (failures >= attempts.length) {
      releaseSolver();
      const { relaxation, upwinding, damping, potentialSweeps, ...sweeps } =
        pace.attempts[Math.min(failures, pace.attempts.length - 1)];
      equations.upwinding = upwinding;
      const planned = plannedLevels(layout, relaxation, flow.reynolds);
      const cycle = multigridCycle(runtime, upwindHierarchy(finest, planned, potentialSweeps), {
        scheme: 'fas',
        coarsestSweeps: 2,
        adaptive: options.cycling === 'adaptive' ? ADAPTIVE : undefined,
        ...sweeps,
      });
      const corrected = defectCorrection(runtime, {
        accurate,
        approximate: cycle.operator,
        inverse: cycle,
        damping,
      });
      const depth = accelerationDepth(layout);
      const iteration = depth > 0 ? accelerate(runtime, corrected, { depth }) : corrected;
      const details = {
        levels: planned.length,
        planeLevels: planned.filter(({ withinPlanes }) => withinPlanes).length,
      };
      attempts.push({ cycle, details, solver: iterate(runtime, iteration, { patience: pace.patience }) });
    }
    return attempts[attempts.length - 1].solver;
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
          reset() {
            startFrom(guess);
          },
          easy: EASY_REYNOLDS / flow.reynolds,
          solver,
          moveTo(next) {
            share = next;
            equations.density = next * flow.density;
          },
        },
        goal,
      );
      share = report.reached;
      return report;
    },
    solution: () => flowSolution(flow, { layout, values: state.slice(), share }),
    work: () => ({
      cycles: attempts.reduce((sum, { cycle }) => sum + cycle.cycles, 0),
      workUnits: attempts.reduce((sum, { cycle }) => sum + cycle.workUnits, 0),
      details: attempts.at(-1)?.details,
    }),
  };
}
