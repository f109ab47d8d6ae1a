import {
  continuation,
  withInitialTransient,
  type GridSystem,
  reduceBy,
  residualSize,
  type Runtime,
  type Steps,
  sumOf,
  withBackflowSingularities,
} from '@vcycle/core';
import type { FlowCase } from '../discretisation/domain/flow';
import type { Block } from '../discretisation/grid/block';
import { Metric, Term } from '../discretisation/grid/tables';
import type { Options } from '../options';
import type { FlowSolution } from '../solution/solution';
import { WARY } from './settings';
import { Multigrid } from './multigrid';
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
/** A failure this far short of the case's Reynolds number, with this many cells across, no finer grid will mend. */
const HOPELESS = { share: 0.3, cells: 96 };

/** The shares at which a turbulent flow is solved roughly, on its way from rest. */
const APPROACH = [
  { at: 1 / 3, reduction: 0.02 },
  { at: 1, reduction: 0.002 },
];

export interface SystemParts {
  readonly flow: FlowCase;
  readonly block: Block;
  readonly options: Options;
}

/** The steady flow on one grid, reached from a more viscous one if there is no good first guess. */
export function steadySystem(
  runtime: Runtime,
  { flow, block, options }: SystemParts,
  guess: FlowSolution | undefined,
): GridSystem<FlowSolution> {
  const multigrid = new Multigrid(runtime, flow, block, options);
  const { finest, levels } = multigrid;
  const [state, rhs] = [runtime.arena.doubles(finest.size), runtime.arena.doubles(finest.size)];
  setBodyForce(finest, 0, rhs);
  setInitial(finest, {}, state);
  setNormalVelocities(finest, 0, state);
  const restResidual = residualSize(runtime, finest, state, rhs);

  const { initial } = flow.problem;
  let share = guess?.values.share ?? ((initial?.u ?? initial?.v) && !flow.turbulence ? 1 : 0);
  let approached: Float64Array | undefined;
  function reset(): void {
    if (approached) state.set(approached);
    else if (guess) setFromSolution(finest, guess, state);
    else setInitial(finest, initial ?? {}, state);
    setNormalVelocities(finest, 0, state);
  }
  reset();

  function moveTo(next: number): void {
    for (const level of levels) level.setShare(next);
  }

  /** Leads a turbulent flow near its solution: first the mean flow alone, in a viscous fluid, and then all of it. */
  function* approach(): Steps<void> {
    for (const { at, reduction } of APPROACH) {
      moveTo(at);
      const steps = multigrid.solverFor(WARY).solve(state, rhs, reduceBy(reduction));
      let next = steps.next();
      for (; !next.done; next = steps.next()) yield at < 1 ? { ...next.value, continuation: at } : next.value;
      const { reason, residuals } = next.value;
      if (reason === 'converged' || residuals[residuals.length - 1] < residuals[0])
        approached = state.slice();
      else reset();
    }
    share = 1;
  }

  const system: GridSystem<FlowSolution> = {
    restResidual,
    errorHalfLife: options.multigrid ? undefined : Math.max(...block.counts),
    *solve(goal) {
      if (flow.turbulence && share < 1) yield* approach();
      const report = yield* continuation(
        {
          state,
          rhs,
          start: share,
          reset,
          easy: flow.turbulence ? APPROACH[0].at : EASY_PECLET / flow.peclet,
          solver: (failures) => multigrid.solver(failures),
          moveTo(next) {
            moveTo((share = next));
          },
        },
        goal,
      );
      share = report.reached;
      return {
        ...report,
        unrecoverable: share < HOPELESS.share && Math.min(...block.counts) > HOPELESS.cells,
      };
    },
    solution: () => withBackflowSingularities(flow.model, solutionOf(finest, state, 0, share)),
    work: () => multigrid.work(),
  };
  if (flow.turbulence || !(initial?.u ?? initial?.v ?? initial?.T)) return system;

  const [capacities, force] = [capacitiesOf(finest), rhs.slice()];
  const volumes = finest.from(finest.metrics, Metric.Volume);
  const weights = force.map((_, k) => (k < 2 * block.plane && finest.scales[k] > 0 ? volumes[k] : 0));
  const total = (sumOf(weights) / 2) * flow.speed ** 2;
  function setRate(rate: number, past: Float64Array): void {
    for (const level of levels) level.setTerm(Term.Rate, rate);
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
      if (settled) [share, approached] = [1, state.slice()];
    },
  });
}
