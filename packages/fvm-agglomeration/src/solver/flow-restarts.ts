// Solves on one mesh that begin with one system and end with another. The work of both is counted.
import type { Goal, GridReport, Runtime, Steps, Work } from '@vcycle/core';
import { withDefaultSolver } from '../options';
import { needsAttaching } from '../solution/attachment';
import type { CompressibleSolution } from '../solution/flow';
import {
  type CompressibleCase,
  type CompressibleSystem,
  flowSystem,
  type ShockAdaptedGrid,
} from './flow-system';
import { withEarlierWork } from './nonlinear';

/** A flow that is separated after this many cycles from the free stream will not come back to the wall. */
const START_UP_CYCLES = 40;

/** Solves the first system. Returns its report, or else a function that opens the second in its memory. */
type FirstSolve = (system: CompressibleSystem, goal: Goal) => Steps<GridReport | (() => CompressibleSystem)>;

function restartable(
  runtime: Runtime,
  open: () => CompressibleSystem,
  solveFirst: FirstSolve,
): CompressibleSystem {
  const release = runtime.arena.mark();
  let system = open();
  let earlier: Work = { cycles: 0, workUnits: 0 };
  return {
    restResidual: system.restResidual,
    superlinear: system.superlinear,
    get errorHalfLife() {
      return system.errorHalfLife;
    },
    *solve(goal) {
      const outcome = yield* solveFirst(system, goal);
      if (typeof outcome !== 'function') return outcome;
      earlier = system.work();
      release();
      system = outcome();
      return yield* system.solve(goal);
    },
    solution: () => system.solution(),
    solutionView: () => system.solutionView(),
    work: () => withEarlierWork(system.work(), earlier),
  };
}

/** With `preconverge`, the tuned iteration brings the paper's near the solution. */
function preconverged(
  runtime: Runtime,
  flow: CompressibleCase,
  grid: ShockAdaptedGrid,
  guess: CompressibleSolution | undefined,
): CompressibleSystem {
  const { options } = flow;
  if (options.preconverge === 0) return flowSystem(runtime, flow, grid, guess);
  return restartable(
    runtime,
    () => flowSystem(runtime, { ...flow, options: withDefaultSolver(options) }, grid, guess),
    function* (system) {
      const enough = 10 ** -options.preconverge * system.restResidual;
      const report = yield* system.solve((residuals) => residuals[residuals.length - 1] <= enough);
      const near = system.solution();
      return report.reason === 'converged' ? () => flowSystem(runtime, flow, grid, near) : report;
    },
  );
}

/** On the first mesh, an inviscid flow that separates at the nose is begun again, and kept attached. */
export function openFlow(
  runtime: Runtime,
  flow: CompressibleCase,
  grid: ShockAdaptedGrid,
  guess: CompressibleSolution | undefined,
): CompressibleSystem {
  const open = () => preconverged(runtime, flow, grid, guess);
  if (!flow.external || grid.level > 0 || grid.attached) return open();
  return restartable(runtime, open, function* (system, goal) {
    const fails = () => system.work().cycles >= START_UP_CYCLES && needsAttaching(system.solutionView());
    const report = yield* system.solve((residuals) => goal(residuals) || fails());
    if (!needsAttaching(system.solutionView())) return report;
    return () => preconverged(runtime, flow, { ...grid, attached: true }, guess);
  });
}
