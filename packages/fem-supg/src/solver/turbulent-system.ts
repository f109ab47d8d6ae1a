// The turbulent solve on one mesh.
import {
  finish,
  type Goal,
  type GridSystem,
  iterate,
  reduceBy,
  residualSize,
  type Runtime,
} from '@vcycle/core';
import type { SupgOptions } from '../method';
import { spaceOf } from '../discretisation/space';
import { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { turbulentFas } from './turbulent-fas';
import type { TurbulentGrid } from '../discretisation/grids/layered-sequence';
import { PseudoTime } from './pseudo-time';
import { type TurbulentContext, TurbulentSolution } from '../solution/turbulent-solution';
import { startAtRest, startFrom } from './turbulent-start';

/** Steps in time may pass without a lower residual while the flow takes shape. */
const PATIENCE = 60;
/** A mesh that is only there to adapt to is solved to this share of its first residual. */
const PILOT_REDUCTION = 0.01;

/** Roughly the flow on a grid that leads up to another. */
function roughlyOn(runtime: Runtime, context: TurbulentContext, options: SupgOptions, grid: TurbulentGrid) {
  const release = runtime.arena.mark();
  const system = openTurbulent(runtime, context, options, grid, undefined);
  finish(system.solve(reduceBy(PILOT_REDUCTION)));
  const solution = system.solution();
  release();
  return solution;
}

export function openTurbulent(
  runtime: Runtime,
  context: TurbulentContext,
  options: SupgOptions,
  grid: TurbulentGrid,
  offered: TurbulentSolution | undefined,
): GridSystem<TurbulentSolution> {
  const guess = offered ?? (grid.starter && roughlyOn(runtime, context, options, grid.starter));
  const { layout, mesh } = grid.mesh();
  const equations = new TurbulentEquations(runtime, spaceOf(mesh, 1), context.flow);
  const [state, rhs, spare] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  const stepper = new PseudoTime(runtime, equations);
  const solver = iterate(runtime, stepper, { patience: PATIENCE });
  function start(from: TurbulentSolution | undefined): void {
    if (from) startFrom(from, equations, state);
    else startAtRest(equations, state);
    equations.impose(state, spare);
    stepper.begin(!from);
  }
  start(undefined);
  const restResidual = residualSize(runtime, stepper.operator, state, rhs);
  // What a coarser mesh left when it failed is no guide.
  const usable = guess?.data.reached === 1 ? guess : undefined;
  if (usable) start(usable);
  const cycles = options.smoother === 'simple' && usable ? turbulentFas(runtime, equations) : undefined;
  let reached = 1;

  return {
    restResidual,
    superlinear: !cycles,
    work() {
      const [own, other] = [stepper.work(), cycles?.work() ?? { cycles: 0, workUnits: 0 }];
      return { cycles: own.cycles + other.cycles, workUnits: own.workUnits + other.workUnits };
    },
    *solve(goal) {
      const pilotGoal: Goal = (residuals) =>
        residuals[residuals.length - 1] <= PILOT_REDUCTION * residuals[0];
      const settledGoal: Goal = (residuals) => (grid.pilot ? pilotGoal : goal)(residuals) && stepper.settled;
      let report = yield* cycles
        ? cycles.solver.solve(state, rhs, goal)
        : solver.solve(state, rhs, settledGoal);
      for (const from of [...(cycles ? [usable] : []), ...(usable ? [undefined] : [])]) {
        if (report.reason === 'converged') break;
        start(from);
        report = yield* solver.solve(state, rhs, settledGoal);
      }
      reached = Number(report.reason === 'converged');
      return grid.pilot && reached ? { ...report, reason: 'too-coarse' } : report;
    },
    solution: () =>
      TurbulentSolution.ofState(
        context,
        { level: grid.level, reached, layout, mesh },
        equations,
        state,
        spare,
      ),
  };
}
