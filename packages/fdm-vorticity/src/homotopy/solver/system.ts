import {
  accelerate,
  continuation,
  type GridSystem,
  iterate,
  multigridCycle,
  residualSize,
  type Runtime,
} from '@vcycle/core';
import { addSources, type BoxSolution, boxSolutionsOn, interpolateState } from '@vcycle/core/box-flow';
import { flowLevel, OMEGA, PSI } from '../../box/level';
import { accelerationWeights, mostAndersonDepth, tuningOf, resolvableFraction } from '../../box/tuning';
import type { SystemParts } from '../../dcmg/solver/system';
import { centralEquations } from '../discretisation/equations';
import type { HomotopyOptions } from '../method';
import { linearisedHierarchy } from './linearised';
import { homotopyStep } from './step';

const CYCLE = { shape: 'F', scheme: 'linear', preSweeps: 1, postSweeps: 1, coarsestSweeps: 4 } as const;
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
  { flow, grid, guess, isRequested }: Omit<SystemParts, 'scheme'>,
  options: HomotopyOptions,
): GridSystem<BoxSolution> {
  const convection = { reynolds: 0 };
  const level = flowLevel(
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

  const hierarchy = linearisedHierarchy(level);
  const cycle = multigridCycle(runtime, hierarchy, CYCLE);
  let cyclesPerProblem = 1;
  let iterations = 0;
  const step = homotopyStep(runtime, {
    equations,
    order: options.order,
    eta: options.eta === 0 ? undefined : options.eta,
    shortest: SHORTEST_STEP[options.accelerate ? 'accelerated' : 'plain'] / options.order,
    freeze(about) {
      iterations++;
      hierarchy.freeze(about);
    },
    invert(source, term) {
      cycle.smooth(term.fill(0), source, cyclesPerProblem);
    },
  });
  const tuning = tuningOf(level, flow, state);
  const depth = Math.min(tuning.depth, deepest(layout.columns * layout.rows));
  const iteration = options.accelerate
    ? accelerate(runtime, step, { depth, weights: accelerationWeights(level) })
    : step;
  // Without acceleration the slowest error lasts about twice as long.
  const delay = options.accelerate ? 1 : 2;
  const solver = iterate(runtime, iteration, { patience: delay * tuning.patience });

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
    errorHalfLife: (delay * tuning.errorHalfLife) / options.order,
    *solve(goal) {
      const report = yield* continuation(family, goal);
      reynoldsFraction = report.reached;
      return report;
    },
    solution: () =>
      solutionOf({ reynoldsFraction, psi: layout.read(state, PSI), omega: layout.read(state, OMEGA) }),
    work: () => ({
      cycles: cycle.cycles,
      workUnits: cycle.workUnits,
      details: { iterations, eta: step.eta },
    }),
  };
}
