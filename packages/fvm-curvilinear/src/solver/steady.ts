import {
  continuation,
  withInitialTransient,
  type Goal,
  type GridReport,
  type GridSystem,
  reduceBy,
  residualSize,
  type Runtime,
  type Solver,
  type Steps,
  sumOf,
  withBackflowSingularities,
} from '@vcycle/core';
import type { CurvilinearCase } from '../discretisation/domain/flow';
import type { StructuredGrid } from '../discretisation/grid/block';
import { Metric, Coefficient } from '../discretisation/grid/tables';
import { type CurvilinearOptions, usesMultigrid } from '../options';
import type { StaggeredSolution } from '../solution/solution';
import { START_UP_SETTINGS } from './settings';
import { SimplecMultigrid } from './multigrid';
import {
  capacitiesOf,
  setBodyForce,
  setFromSolution,
  setInitial,
  setNormalVelocities,
  solutionOf,
} from './states';

/** Flow at this Reynolds or Péclet number converges from rest. */
const EASY_PECLET = 100;
/** A failure this far short of the case's Reynolds number, with this many cells across, no finer grid will cure. */
const UNRECOVERABLE = { fraction: 0.3, cells: 96 };

/** A turbulent flow's continuation starts at `first`, and hands over once the real flow's residual has fallen by `reduction`. */
const START_UP = { first: 1 / 3, reduction: 0.002 };

/** A start-up needs no more than progress, so for this solver a residual that has fallen at all is converged. */
function contentWithProgress(solver: Solver): Solver {
  return {
    ...solver,
    *solve(...given) {
      const { reason, residuals } = yield* solver.solve(...given);
      return { reason: residuals[residuals.length - 1] < residuals[0] ? 'converged' : reason, residuals };
    },
  };
}

export interface StaggeredParts {
  readonly flow: CurvilinearCase;
  readonly block: StructuredGrid;
  readonly options: CurvilinearOptions;
}

/** The steady flow on one grid, reached from a more viscous one if there is no good first guess. */
export function steadySystem(
  runtime: Runtime,
  { flow, block, options }: StaggeredParts,
  offered: StaggeredSolution | undefined,
): GridSystem<StaggeredSolution> {
  const paper = options.iteration === 'paper';
  // The paper has no coarser grid to start from. A state on this one is that of an interrupted run, or of a sweep.
  const guess = paper && offered?.block.counts.join() !== block.counts.join() ? undefined : offered;
  const multigrid = new SimplecMultigrid(runtime, flow, block, options);
  const { finest, levels } = multigrid;
  const [state, rhs] = [runtime.arena.doubles(finest.size), runtime.arena.doubles(finest.size)];
  setBodyForce(finest, 0, rhs);
  setInitial(finest, {}, state);
  setNormalVelocities(finest, 0, state);
  const restResidual = residualSize(runtime, finest, state, rhs);

  const { initial } = flow.problem;
  let reynoldsFraction =
    guess?.values.reynoldsFraction ?? ((initial?.u ?? initial?.v) && !flow.turbulence ? 1 : 0);
  let startedUp: Float64Array | undefined;
  function reset(): void {
    if (startedUp) state.set(startedUp);
    else if (guess) setFromSolution(finest, guess, state);
    else setInitial(finest, initial ?? {}, state);
    setNormalVelocities(finest, 0, state);
  }
  reset();

  function moveTo(next: number): void {
    for (const level of levels) level.setReynoldsFraction(next);
  }

  /** Leads a turbulent flow near its solution: first the mean flow alone, in a viscous fluid, and then all of it. */
  function* startUp(): Steps<void> {
    const solver = (failures: number) => contentWithProgress(multigrid.solver(failures, START_UP_SETTINGS));
    yield* continuation(
      { state, rhs, start: 0, easy: START_UP.first, reset, moveTo, solver },
      reduceBy(START_UP.reduction),
    );
    [reynoldsFraction, startedUp] = [1, state.slice()];
  }

  function* byPaper(goal: Goal): Steps<GridReport> {
    reynoldsFraction = 1;
    const report = yield* multigrid.solver(0).solve(state, rhs, goal);
    if (report.reason === 'converged') return report;
    reset();
    reynoldsFraction = 0;
    const message = `The paper's iteration ${report.reason} on the ${block.counts.join('×')} grid. Lower solve.options.underRelaxation, or remove solve.options.iteration.`;
    return { ...report, message };
  }

  const system: GridSystem<StaggeredSolution> = {
    restResidual,
    errorHalfLife: usesMultigrid(options) ? undefined : Math.max(...block.counts),
    *solve(goal) {
      if (paper) return yield* byPaper(goal);
      if (flow.turbulence && reynoldsFraction < 1) yield* startUp();
      const report = yield* continuation(
        {
          state,
          rhs,
          start: reynoldsFraction,
          reset,
          easy: flow.turbulence ? START_UP.first : EASY_PECLET / flow.peclet,
          solver: (failures) => multigrid.solver(failures),
          moveTo(next) {
            moveTo((reynoldsFraction = next));
          },
        },
        goal,
      );
      reynoldsFraction = report.reached;
      return {
        ...report,
        unrecoverable:
          reynoldsFraction < UNRECOVERABLE.fraction && Math.min(...block.counts) > UNRECOVERABLE.cells,
      };
    },
    solution: () => withBackflowSingularities(flow.model, solutionOf(finest, state, 0, reynoldsFraction)),
    work: () => multigrid.work(),
  };
  if (flow.turbulence || !(initial?.u ?? initial?.v ?? initial?.T)) return system;

  const [capacities, force] = [capacitiesOf(finest), rhs.slice()];
  const volumes = finest.from(finest.metrics, Metric.Volume);
  const weights = force.map((_, k) => (k < 2 * block.plane && finest.scales[k] > 0 ? volumes[k] : 0));
  const total = (sumOf(weights) / 2) * flow.speed ** 2;
  function setRate(rate: number, past: Float64Array): void {
    for (const level of levels) level.setCoefficient(Coefficient.Rate, rate);
    for (let k = 0; k < rhs.length; k++) rhs[k] = force[k] + rate * capacities[k] * past[k];
  }
  return withInitialTransient(system, {
    model: flow.model,
    unknowns: finest.planes * block.counts[0] * block.counts[1],
    guessed: !!guess,
    state,
    rhs,
    weights: weights.map((weight) => weight / total),
    start() {
      setInitial(finest, initial, state);
      setNormalVelocities(finest, 0, state);
    },
    implicitStep(rate, past, failures) {
      setRate((rate * flow.speed) / flow.length, past);
      return multigrid.solver(failures);
    },
    stop(settled) {
      setRate(0, force);
      if (settled) [reynoldsFraction, startedUp] = [1, state.slice()];
    },
  });
}
