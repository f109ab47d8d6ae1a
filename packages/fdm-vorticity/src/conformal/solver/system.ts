import {
  accelerate,
  continuation,
  type GridSystem,
  iterate,
  type Iteration,
  multigridCycle,
  residualSize,
  type Runtime,
  withPaperFailure,
} from '@vcycle/core';
import type { Bearing } from '../discretisation/bearing';
import type { AnnulusChart } from '../discretisation/chart';
import { annulusEquations } from './equations';
import { convectionLevel } from './convection';
import type { ConformalOptions } from '../options';
import { tuningOf } from './tuning';
import { annulusHierarchy, convergedPoisson, inexactPoisson, poissonCycle } from './poisson';
import { pressureSolver } from '../solution/pressure';
import { type AnnulusSolution, annulusSolution } from '../solution/solution';
import { planesOf, stokesProblem } from './stokes';

const FAS = { shape: 'V', scheme: 'fas', preSweeps: 1, postSweeps: 1, coarsestSweeps: 3 } as const;
/** The nonlinear cycle uses no grid with fewer cells around than this. */
const FEWEST_AROUND = 20;

/** All that a solve allocates, in the arena and outside it, with the correctors of all levels. */
export function conformalBytes(bearing: Bearing, around: number, across: number): number {
  return (
    (620 + 24 * tuningOf(bearing, across).depth) * around * (across + 2) + (4 / 3) * 8 * (2 * around + 2) ** 2
  );
}

export interface AnnulusProblem {
  readonly chart: AnnulusChart;
  readonly guess: AnnulusSolution | undefined;
  /** Whether to go all the way to the case's Reynolds number, however coarse the grid. */
  readonly isRequested: boolean;
}

/** One grid's solve: FAS cycles on the convection term, with Algorithm B as the smoother. */
export function conformalSystem(
  runtime: Runtime,
  { chart, guess, isRequested }: AnnulusProblem,
  options: ConformalOptions,
): GridSystem<AnnulusSolution> {
  const { arena } = runtime;
  const { bearing, grid } = chart;
  const isPaper = options.iteration === 'paper';
  const accelerated = options.accelerate && !isPaper;
  const settings = { reynolds: 0, shortestStep: 0, euclidean: isPaper };
  const tuning = tuningOf(bearing, grid.eta.length - 1);
  const hierarchy = annulusHierarchy(runtime, grid, options);
  const nonlinear = hierarchy.levels
    .slice(0, bearing.reynolds > 0 ? options.levels : 1)
    .filter((level, depth) => depth === 0 || level.grid.xi.length >= FEWEST_AROUND);
  const poissons = nonlinear.map((_, depth) => poissonCycle(hierarchy, depth));
  const poissonSolver = isPaper ? convergedPoisson : inexactPoisson;
  const problems = nonlinear.map((level, depth) =>
    stokesProblem(bearing, level, poissonSolver(level, poissons[depth]), isPaper),
  );
  const correctorCycles = poissons[0].cycles;
  const levels = problems.map((stokes, depth) => convectionLevel(stokes, settings, depth > 0));
  const cycle = multigridCycle(runtime, { levels, transfers: hierarchy.transfers }, FAS);
  const [level] = nonlinear;
  const [finest] = levels;

  const equations = annulusEquations(bearing, problems[0], settings);
  const { size } = level.operator;
  const [state, zero] = [arena.doubles(3 * size), arena.doubles(size)];
  const [flow, convection] = [planesOf(state, size), state.subarray(2 * size)];
  const restResidual = residualSize(runtime, equations, state, zero);
  const start = guess?.reynoldsFraction ?? 0;

  // Differences of an interpolated ω are rough, so a guess passes on its convection term instead.
  function reset(): void {
    state.fill(0);
    if (guess) {
      chart.write(guess.chart.resampled(guess.psi, chart), flow.psi, level.stride);
      chart.write(guess.chart.resampled(guess.omega, chart), flow.omega, level.stride);
    }
    level.addConvection(start * bearing.reynolds, flow.psi, flow.omega, convection);
    finest.setFlow(flow.whole, convection);
    finest.solveFlow(convection);
    state.set(finest.flow.whole);
  }
  reset();

  let outerIterations = 0;
  const step: Iteration = {
    operator: equations,
    advance() {
      outerIterations++;
      finest.setFlow(flow.whole, convection);
      // With coarser levels, the flow is solved for after their correction anyway.
      if (levels.length === 1) finest.solveFlow(convection);
      if (settings.reynolds > 0) cycle.smooth(convection, zero, 1);
      state.set(finest.flow.whole);
    },
  };
  // ω decides the rest of the state, and is smoother than Q.
  const weighted = () => ({ depth: tuning.depth, weights: arena.singles(3 * size).fill(1, size, 2 * size) });
  const iteration = accelerated ? accelerate(runtime, step, weighted()) : step;
  const iterated = iterate(runtime, iteration, { patience: tuning.patience });
  const pressureOf = pressureSolver(chart, level, poissons[0]);

  let reynoldsFraction = start;
  function moveTo(next: number): void {
    reynoldsFraction = next;
    settings.reynolds = reynoldsFraction * bearing.reynolds;
  }
  function solver(failures: number) {
    settings.shortestStep = accelerated ? tuning.shortestStep / 2 ** failures : 0;
    return iterated;
  }
  const limit = () => (isRequested || start === 1 ? 1 : tuning.resolvable);
  return {
    restResidual,
    errorHalfLife: tuning.errorHalfLife,
    *solve(goal) {
      if (isPaper && isRequested) {
        moveTo(1);
        return withPaperFailure(yield* iterated.solve(state, zero, goal));
      }
      const report = yield* continuation(
        { state, rhs: zero, start, reset, easy: tuning.easy, moveTo, solver, limit },
        goal,
      );
      reynoldsFraction = report.reached;
      return isPaper ? withPaperFailure(report) : report;
    },
    solution() {
      const [psi, omega] = [flow.psi, flow.omega].map((plane) => chart.read(plane, level.stride));
      return annulusSolution(chart, {
        psi,
        omega,
        reynoldsFraction,
        bernoulli: pressureOf(psi, omega, reynoldsFraction * bearing.reynolds),
      });
    },
    work() {
      const poissonCycles = hierarchy.isDirect ? 0 : poissons[0].cycles;
      const fasCycles = levels.length > 1 ? cycle.cycles : 0;
      return {
        cycles: poissonCycles + fasCycles,
        workUnits: poissons.reduce(
          (sum, { workUnits, operator }) => sum + (workUnits * operator.size) / size,
          0,
        ),
        details: {
          outerIterations,
          fasCycles,
          poissonCycles,
          correctorCycles: hierarchy.isDirect ? 0 : correctorCycles,
          directSolves: poissons[0].cycles - poissonCycles,
        },
      };
    },
  };
}
