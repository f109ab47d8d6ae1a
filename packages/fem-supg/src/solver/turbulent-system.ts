// The turbulent solve on one mesh.
import { finish, type GridSystem, reduceBy, residualSize, type Runtime, type Smoother } from '@vcycle/core';
import { imposeBoundaryValues } from '../discretisation/boundary/turbulent-values';
import { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import type { TurbulentGrid } from '../discretisation/grids/layered-sequence';
import type { TurbulentFlow } from '../discretisation/turbulent-flow';
import type { SupgOptions } from '../options';
import { dataOf, firstFallback } from '../solution/data';
import { TurbulentSolution } from '../solution/turbulent-solution';
import { type CoarseLevel, coarsestNodesFor, failureMessage, fasSolver } from './fas';
import { LinearSolver } from './linear-solver';
import { pseudoTimeSolver } from './pseudo-time';
import { interpolationOnto, startAtRest, startFrom } from './turbulent-start';
import { totalWork } from './work';

/** A mesh that is only there to adapt to is solved to this fraction of its first residual. */
const PILOT_REDUCTION = 0.01;
/** Of the steps in pseudo-time by which the nonlinear multigrid solves its coarsest mesh, or with no such mesh its aggregates. */
const INVERSE_COURANT = { coarsestMesh: 0.005, aggregates: 0.01 };
const COARSEST_REDUCTION = 0.1;

function linearisedStep(runtime: Runtime, equations: TurbulentEquations): Smoother {
  const linear = new LinearSolver(runtime, equations);
  const [residual, step] = [0, 1].map(() => runtime.arena.doubles(equations.size));
  return {
    smooth(state, rhs) {
      equations.scaled.residual(state, rhs, residual);
      linear.update(state, { kind: 'exact', inverseCourant: INVERSE_COURANT.coarsestMesh, rhs });
      linear.solve(step.fill(0), residual, COARSEST_REDUCTION);
      equations.addStep(state, step);
    },
  };
}

function turbulentFas(
  runtime: Runtime,
  finest: TurbulentEquations,
  options: SupgOptions,
  grid: TurbulentGrid,
) {
  const levels: CoarseLevel[] = [];
  let fine = finest;
  for (let next = grid.coarser; next; next = next.coarser) {
    const equations = new TurbulentEquations(runtime, next.mesh().mesh, finest.flow);
    levels.push({
      equations,
      prolongation: interpolationOnto(fine, equations.space),
      restriction: interpolationOnto(equations, fine.space),
    });
    fine = equations;
    if (fine.space.nodeCount <= coarsestNodesFor(finest.space.nodeCount)) break;
  }
  const linearisation = { kind: 'picard', inverseCourant: INVERSE_COURANT.aggregates } as const;
  return fasSolver(runtime, finest, options, {
    levels,
    linearisation,
    coarsestSolver: () => linearisedStep(runtime, fine),
  });
}

/** Roughly the flow on a grid that leads up to another. */
function roughlyOn(runtime: Runtime, flow: TurbulentFlow, options: SupgOptions, grid: TurbulentGrid) {
  const release = runtime.arena.mark();
  const system = openTurbulent(runtime, flow, options, grid, undefined);
  finish(system.solve(reduceBy(PILOT_REDUCTION)));
  const solution = system.solution();
  release();
  return solution;
}

export function openTurbulent(
  runtime: Runtime,
  flow: TurbulentFlow,
  options: SupgOptions,
  grid: TurbulentGrid,
  offered: TurbulentSolution | undefined,
): GridSystem<TurbulentSolution> {
  const earlier = (offered ?? (grid.starter && roughlyOn(runtime, flow, options, grid.starter)))?.data;
  // What a coarser mesh left when it failed is no guide.
  const guess = earlier?.reached === 1 ? earlier : undefined;
  const { layout, mesh } = grid.mesh();
  const equations = new TurbulentEquations(runtime, mesh, flow);
  const [state, rhs, spare] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  function start(from: typeof guess): void {
    if (from) startFrom(from, equations, state);
    else startAtRest(equations, state);
    imposeBoundaryValues(equations, state);
    equations.balanceMass(state, spare);
  }
  start(undefined);
  const restResidual = residualSize(runtime, equations.scaled, state, rhs);
  if (guess) start(guess);

  const isCoarsest = !grid.last && (!grid.coarser || equations.space.nodeCount <= coarsestNodesFor(0));
  const fas =
    options.smoother === 'simple' && !isCoarsest
      ? turbulentFas(runtime, equations, options, grid)
      : undefined;
  let coupled = fas ? undefined : pseudoTimeSolver(runtime, equations);
  const coupledSolver = () => (coupled ??= pseudoTimeSolver(runtime, equations));
  let isCoupled = !fas;
  let fallback = firstFallback(earlier, options.smoother === 'simple' && !fas);
  let reached = 1;

  return {
    restResidual,
    get superlinear() {
      return isCoupled;
    },
    work: () => totalWork(fas, coupled),
    *solve(requested) {
      const goal = grid.pilot ? reduceBy(PILOT_REDUCTION) : requested;
      // SIMPLE's matrices of fluid at rest lack the convection that a boundary in motion sets off at once.
      const { wallSpeed, inletSpeed } = flow.model.drives;
      if (fas && !guess && wallSpeed + inletSpeed > 0) yield* coupledSolver().startMeanFlow(state, rhs);
      let report = yield* fas
        ? fas.solver.solve(state, rhs, goal)
        : coupledSolver().solve(state, rhs, goal, !guess);
      if (report.reason !== 'converged' && fas && options.iteration === 'tuned') {
        [fallback, isCoupled] = ['failure', true];
        start(guess);
        report = yield* coupledSolver().solve(state, rhs, goal, !guess);
      }
      if (report.reason !== 'converged' && isCoupled && guess) {
        start(undefined);
        report = yield* coupledSolver().solve(state, rhs, goal, true);
      }
      reached = Number(report.reason === 'converged');
      if (!reached) return { ...report, message: fas && failureMessage(options, grid) };
      return grid.pilot ? { ...report, reason: 'too-coarse' } : report;
    },
    solution: () =>
      new TurbulentSolution(
        flow,
        { level: grid.level, reached, fallback, ...dataOf(equations, state, spare) },
        layout,
      ),
  };
}
