import {
  accelerate,
  continuation,
  type GridSystem,
  iterate,
  residualSize,
  type Runtime,
  withPaperFailure,
} from '@vcycle/core';
import { addSources, type BoxSolution, boxSolutionsOn, interpolateState } from '@vcycle/core/box-flow';
import type { BoxProblem } from '../../box/discretisation';
import { vorticityLevel, OMEGA, PSI } from '../../box/level';
import { accelerationWeights, mostAndersonDepth, resolvableFraction, tuningOf } from '../../box/tuning';
import { centralEquations } from '../discretisation/equations';
import type { HomotopyOptions } from '../options';
import { paperSolver, tunedSolver } from './linear-solvers';
import { homotopyStep } from './step';

/**
 * The least −η m, which is the weight of the series' first term. Acceleration mends a step that is too long,
 * but learns little from short ones.
 */
const SHORTEST_STEP = { plain: 0.3, accelerated: 0.8 };
/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 100;
/** The steps that acceleration may remember, at 16 bytes a node each. */
const DEEPEST = 16;

const deepest = (nodes: number) => Math.min(DEEPEST, mostAndersonDepth(nodes));

/** All that a solve on a grid of this many nodes allocates, in the arena and outside it. */
export function homotopyBytes(nodes: number, order: number): number {
  return nodes * (350 + 16 * (order + deepest(nodes)));
}

/** The homotopy iteration on one grid, with continuation in the Reynolds number where the guess needs it. */
export function homotopySystem(
  runtime: Runtime,
  { flow, grid, guess, isRequested }: BoxProblem,
  options: HomotopyOptions,
): GridSystem<BoxSolution> {
  const convection = { reynolds: 0 };
  const level = vorticityLevel(
    runtime,
    grid,
    flow.sides.map(({ sticks }) => sticks),
    convection,
  );
  const { layout } = level;
  const equations = centralEquations(level);
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(equations.size));
  addSources(level, flow, rhs);
  equations.fitWalls(state, rhs);
  const restResidual = residualSize(runtime, equations, state, rhs);

  function reset(): void {
    state.fill(0);
    if (guess)
      interpolateState(guess, grid).forEach((values, field) => {
        layout.write(values, state, field);
      });
    else equations.fitWalls(state, rhs);
  }
  reset();

  const isPaper = options.iteration === 'paper';
  const accelerated = options.accelerate && !isPaper;
  let cyclesPerProblem = 1;
  const linear = isPaper ? paperSolver(level, options.sweeps) : tunedSolver(level, () => cyclesPerProblem);
  const step = homotopyStep(runtime, {
    equations,
    order: options.order,
    eta: options.eta === 0 ? undefined : options.eta,
    shortest: SHORTEST_STEP[accelerated ? 'accelerated' : 'plain'] / options.order,
    solver: linear,
  });
  const tuning = tuningOf(level, flow, state);
  const depth = Math.min(tuning.depth, deepest(layout.columns * layout.rows));
  const iteration = accelerated
    ? accelerate(runtime, step, { depth, weights: accelerationWeights(level) })
    : step;
  // Without acceleration the slowest error lasts about twice as long.
  const slowdown = accelerated ? 1 : 2;
  const solver = iterate(runtime, iteration, { patience: slowdown * tuning.patience });

  const solutionOf = boxSolutionsOn(flow, grid);
  const start = guess?.reynoldsFraction ?? 0;
  let reynoldsFraction = start;
  const family = {
    state,
    rhs,
    start,
    reset,
    easy: EASY_REYNOLDS / flow.reynolds,
    moveTo: (next: number) => (convection.reynolds = (reynoldsFraction = next) * flow.reynolds),
    solver(failures: number) {
      cyclesPerProblem = 1 + failures;
      return solver;
    },
    limit: () => (isRequested || start === 1 ? 1 : resolvableFraction(level, flow, state)),
  };
  return {
    restResidual,
    // An iteration does as much as `order` of dcmg's.
    errorHalfLife: (slowdown * tuning.errorHalfLife) / options.order,
    *solve(goal) {
      if (isPaper && isRequested && start === 1) {
        family.moveTo(1);
        return withPaperFailure(yield* solver.solve(state, rhs, goal));
      }
      const report = yield* continuation(family, goal);
      reynoldsFraction = report.reached;
      return isPaper ? withPaperFailure(report) : report;
    },
    solution: () =>
      solutionOf({ reynoldsFraction, psi: layout.read(state, PSI), omega: layout.read(state, OMEGA) }),
    work: () => ({
      ...linear.work(),
      details: { outerIterations: step.steps, iterations: step.steps, eta: step.eta },
    }),
  };
}
