import {
  accelerate,
  continuation,
  defectCorrection,
  finish,
  withInitialTransient,
  type GridSystem,
  iterate,
  multigridCycle,
  reduceBy,
  residualSize,
  type Runtime,
  type Solver,
  withPaperFailure,
  type Work,
} from '@vcycle/core';
import { levelsFor } from './coarsening';
import { setBoundaryValues } from '../discretisation/boundary-data';
import { setForce } from '../discretisation/force';
import { haloExchange } from '../discretisation/parallel/exchange';
import type { VolumeFlow } from '../discretisation/flow';
import { addGuess } from './guess';
import { upwindHierarchy } from './hierarchy';
import { timeTerm } from './initial';
import type { CellLayout } from '../discretisation/layout';
import type { DgsEquations } from '../discretisation/equations';
import { levelOf } from '../discretisation/level';
import { accurateOperator } from '../discretisation/operators';
import type { DgsOptions } from '../options';
import { accelerationDepth, tuningOf } from './tuning';
import { HALO_DEPTH } from '../discretisation/parallel/partition';
import type { GridState } from '../solution/snapshot';
import { flowSolution, type VolumeSolution } from '../solution/solution';

/** Flow at this Reynolds number converges from Stokes flow. */
const EASY_REYNOLDS = 100;
const ADAPTIVE = { slow: 0.6, enough: 0.3 };

export interface FirstGuess extends GridState {
  /** Set if it is the Stokes flow on the same grid, and not a solution of the case: the work that it took. */
  readonly stokesWork?: Work;
}

/** FAS cycles on the first-order equations, corrected to the accurate ones, on one grid. With no guess it starts from rest. */
export function dgsSystem(
  runtime: Runtime,
  flow: VolumeFlow,
  layout: CellLayout,
  options: DgsOptions,
  guess?: FirstGuess,
): GridSystem<VolumeSolution> {
  const { arena } = runtime;
  const scheme = options.grid === 'collocated' ? 'collocated' : options.order === 1 ? 'upwind' : 'quadratic';
  const isPaper = options.iteration === 'paper';
  const equations: DgsEquations = {
    runtime,
    flow,
    scheme,
    isPaper,
    density: flow.density,
    rate: 0,
    upwinding: 1,
    outflow: 0,
  };
  const finest = levelOf(equations, layout, false);
  const accurate = accurateOperator(finest);
  const [state, rhs] = [arena.doubles(layout.size), arena.doubles(layout.size)];

  function startFrom(other: GridState | undefined): void {
    state.fill(0);
    equations.outflow = setBoundaryValues(flow, layout, state);
    if (other) addGuess(finest, other, state);
    finest.outlet?.balance(state);
    finest.exchangeHalo(state, 1);
  }
  setForce(flow, layout, rhs);
  startFrom(undefined);
  const restResidual = residualSize(runtime, accurate, state, rhs);
  if (guess) startFrom(guess);

  const tuning = tuningOf(flow, options);
  let workUnits = guess?.stokesWork?.workUnits ?? 0;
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
      const { relaxation, upwinding, damping, potentialSweeps, coarsestSweeps, ...sweeps } =
        tuning.attempts[Math.min(failures, tuning.attempts.length - 1)];
      equations.upwinding = upwinding;
      const planned = levelsFor(layout, { ...options, relaxation }, flow.reynolds);
      const cycle = multigridCycle(
        runtime,
        upwindHierarchy(finest, planned, potentialSweeps, (units) => (workUnits += units)),
        {
          scheme: 'fas',
          coarsestSweeps: coarsestSweeps(planned[planned.length - 1].layout),
          adaptive: options.cycling === 'adaptive' ? ADAPTIVE : undefined,
          ...sweeps,
        },
      );
      const corrected = defectCorrection(runtime, {
        accurate,
        approximate: cycle.operator,
        inverse: cycle,
        damping,
      });
      const depth = tuning.accelerated ? accelerationDepth(layout) : 0;
      const iteration = depth > 0 ? accelerate(runtime, corrected, { depth }) : corrected;
      const details = {
        levels: planned.length,
        planeLevels: planned.filter(({ withinPlanes }) => withinPlanes).length,
      };
      attempts.push({ cycle, details, solver: iterate(runtime, iteration, { patience: tuning.patience }) });
    }
    return attempts[attempts.length - 1].solver;
  }

  /** The state, with all the copies of other ranks' values that measuring it reads. */
  function measurable(): Float64Array {
    const release = arena.mark();
    haloExchange(runtime, layout, [HALO_DEPTH])(state, HALO_DEPTH);
    release();
    return state;
  }

  let reynoldsFraction = guess?.reynoldsFraction ?? 0;
  let settledState: Float64Array | undefined;
  const system: GridSystem<VolumeSolution> = {
    restResidual,
    errorHalfLife: tuning.errorHalfLife,
    *solve(goal) {
      if (isPaper && !guess) {
        reynoldsFraction = 1;
        return withPaperFailure(yield* solver(0).solve(state, rhs, goal));
      }
      const report = yield* continuation(
        {
          state,
          rhs,
          start: reynoldsFraction,
          reset() {
            if (settledState) state.set(settledState);
            else startFrom(guess);
          },
          easy: EASY_REYNOLDS / flow.reynolds,
          solver,
          moveTo(next) {
            reynoldsFraction = next;
            equations.density = next * flow.density;
          },
        },
        goal,
      );
      reynoldsFraction = report.reached;
      return isPaper ? withPaperFailure(report) : report;
    },
    solution: () => flowSolution(flow, { layout, values: measurable().slice(), reynoldsFraction }),
    solutionView: () => flowSolution(flow, { layout, values: measurable(), reynoldsFraction }),
    work: () => ({
      cycles: attempts.reduce((sum, { cycle }) => sum + cycle.cycles, guess?.stokesWork?.cycles ?? 0),
      workUnits,
      details: attempts.at(-1)?.details,
    }),
  };
  if (!flow.initial) return system;

  const term = timeTerm(finest, flow.initial, rhs);
  return withInitialTransient(system, {
    model: flow.model,
    // Core's sizes are for plane grids. A slab of 3 cells has as many cells as its plane has unknowns.
    unknowns: layout.cells[0] * layout.cells[1] * layout.cells[2],
    guessed: !!guess && !guess.stokesWork,
    state,
    rhs,
    weights: term.weights,
    communicator: layout.partition?.communicator,
    start() {
      startFrom(undefined);
      term.setInitial(state);
    },
    implicitStep(rate, past, failures) {
      term.setRate(rate, past);
      return solver(failures);
    },
    stop(settled) {
      term.setRate(0, state);
      if (settled) [reynoldsFraction, settledState] = [1, state.slice()];
    },
  });
}

/**
 * Roughly the flow without inertia. Fluid at rest behind an inlet is far from conserving mass, and a sweep that
 * carries momentum on such a flow can diverge.
 */
export function stokesStart(
  runtime: Runtime,
  flow: VolumeFlow,
  layout: CellLayout,
  options: DgsOptions,
): FirstGuess | undefined {
  if (flow.reynolds < 1) return undefined;
  const release = runtime.arena.mark();
  const system = dgsSystem(runtime, { ...flow, density: 0, reynolds: 0, initial: undefined }, layout, {
    ...options,
    relaxation: 'point',
  });
  finish(system.solve(reduceBy(1e-2)));
  const { state } = system.solution();
  release();
  return { ...state, reynoldsFraction: 0, stokesWork: system.work() };
}
