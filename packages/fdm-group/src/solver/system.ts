import {
  accelerate,
  continuation,
  type GridSystem,
  iterate,
  residualSize,
  type Runtime,
  type TensorGrid,
  withPaperFailure,
} from '@vcycle/core';
import { type BoxFlow, type BoxSolution, boxSolutionsOn, interpolateState } from '@vcycle/core/box-flow';
import { fillGrid } from '../solution/fill';
import { multigridSolver, sorSolver } from './inner';
import { NodeLattice } from '../discretisation/lattice';
import { countDetails, type FlowFields, fieldsOf, outerIteration, type OuterParts } from './outer';
import { tuningOf, speedsOf } from './tuning';
import type { GroupScheme } from '../discretisation/scheme';
import type { GroupOptions } from '../options';
import { solveToTolerance } from './tolerance';
import { nodalSource, subsampled, writeSource } from '../discretisation/source';
import { sideNode, noSlipWalls } from '../discretisation/walls';

/** Flow at this Reynolds number converges from rest. */
const EASY_REYNOLDS = 100;
/** A grid on the way is too coarse beyond this cell Reynolds number, by the top speed. */
const RESOLVABLE = 16;
/** How far fast flow lowers the relaxation factor at first. Each failure adds as much again. */
const UNDER_RELAXATION = 1.25;
/** Near a corner two walls answer the same error, so without acceleration each takes less than its step. */
const PLAIN_WALL_DAMPING = 0.6;
/** In the accelerated norm, against ψ's 1. */
const VORTICITY_WEIGHT = 0.01;

export interface GroupSystemParts {
  readonly flow: BoxFlow;
  readonly grid: TensorGrid;
  readonly scheme: GroupScheme;
  readonly options: GroupOptions;
  readonly guess: BoxSolution | undefined;
  /** Whether to go all the way to the case's Reynolds number, however coarse the grid. */
  readonly isRequested: boolean;
}

/** One of the six methods on one grid. */
export function groupSystem(runtime: Runtime, parts: GroupSystemParts): GridSystem<BoxSolution> {
  const { flow, grid, scheme, options, isRequested } = parts;
  const { arena } = runtime;
  const { step } = scheme;
  const isPaper = options.iteration === 'paper';
  const convergesInner = options.innerTolerance > 0;
  const guess = convergesInner ? undefined : parts.guess;
  const nodes = subsampled(grid, step);
  const lattice = new NodeLattice(scheme.rotated, [nodes.x.length - 1, nodes.y.length - 1], nodes.x[1]);
  const walls = noSlipWalls(lattice, flow);
  const [state, rhs] = [arena.doubles(2 * lattice.size), arena.doubles(lattice.size)];
  const { psi, omega } = fieldsOf(lattice, state);
  const source = nodalSource(flow, grid);
  writeSource(lattice, step === 1 ? source : nodalSource(flow, nodes), flow.force.smooth, rhs);

  const equation = { reynolds: 0, underRelaxation: 0 };
  const tuning = tuningOf(flow, lattice.size);
  const depth = options.accelerate && !convergesInner ? tuning.depth : 0;
  const smoothing = convergesInner ? 1 : tuning.smoothing;
  const innerSolver = scheme.multigrid ? multigridSolver : sorSolver;
  const inner = innerSolver(runtime, { lattice, equation, psi, options, smoothing });
  const start = guess?.reynoldsFraction ?? 0;
  let reynoldsFraction = start;
  let iterationsPerStep = { psi: 1, omega: 1 };
  const toTolerance = convergesInner ? solveToTolerance(inner, flow, options.innerTolerance) : undefined;
  const solveInner: OuterParts['solveInner'] = (unknown, values, right) => {
    // The papers stop when both inner solves end at once. Core may ask for more, which fixed steps give.
    if (toTolerance && outer.counts.every((counts) => counts.psi + counts.omega > 2))
      return toTolerance(unknown, values, right);
    inner.smooth(values, right, iterationsPerStep[unknown]);
    return iterationsPerStep[unknown];
  };
  const outer = outerIteration({
    lattice,
    walls,
    equation,
    inner,
    reynolds: () => reynoldsFraction * flow.reynolds,
    wallDamping: depth > 0 ? 1 : PLAIN_WALL_DAMPING,
    solveInner,
  });
  const restResidual = residualSize(runtime, outer.operator, state, rhs);

  function reset(): void {
    state.fill(0);
    if (!guess) return;
    const [guessedPsi, guessedOmega] = interpolateState(guess, nodes);
    const columns = nodes.x.length;
    lattice.eachInner((index, i, j) => {
      psi[index] = guessedPsi[j * columns + i];
      omega[index] = guessedOmega[j * columns + i];
    });
    for (const wall of walls) {
      wall.places.forEach((along, k) => {
        const [i, j] = sideNode(wall.side, lattice.nx, lattice.ny, along);
        omega[wall.nodes[k]] = guessedOmega[j * columns + i];
      });
    }
  }
  reset();

  const weights = arena
    .singles(depth > 0 ? state.length : 0)
    .fill(1)
    .fill(VORTICITY_WEIGHT, lattice.size);
  const solver = iterate(runtime, depth > 0 ? accelerate(runtime, outer, { depth, weights }) : outer, {
    patience: tuning.patience,
  });
  const cellReynolds = (speed: number) => flow.reynolds * speed * Math.sqrt(lattice.area);
  const solutionOf = boxSolutionsOn(flow, grid);
  /** Views of the solution share these, until a solution takes them. */
  let whole: FlowFields | undefined;
  function solutionView(): BoxSolution {
    const count = grid.x.length * grid.y.length;
    whole ??= { psi: new Float64Array(count), omega: new Float64Array(count) };
    fillGrid(
      { lattice, step, walls, reynolds: reynoldsFraction * flow.reynolds, source },
      { psi, omega },
      whole,
    );
    return solutionOf({ ...whole, reynoldsFraction });
  }

  function solverAfter(failures: number) {
    const halfPeclet = (reynoldsFraction * cellReynolds(speedsOf(lattice, flow, psi).typical)) / 2;
    equation.underRelaxation = isPaper || options.relaxation > 0 ? 0 : UNDER_RELAXATION * (1 + failures);
    iterationsPerStep = { psi: inner.iterationsPerStep(0), omega: inner.iterationsPerStep(halfPeclet) };
    return solver;
  }

  return {
    restResidual,
    errorHalfLife: convergesInner ? undefined : tuning.errorHalfLife,
    *solve(goal) {
      if (isPaper) {
        reynoldsFraction = 1;
        return withPaperFailure(yield* solverAfter(0).solve(state, rhs, goal));
      }
      const report = yield* continuation(
        {
          state,
          rhs,
          start,
          reset,
          easy: convergesInner ? 1 : EASY_REYNOLDS / flow.reynolds,
          moveTo: (next) => (reynoldsFraction = next),
          solver: solverAfter,
          limit: () =>
            isRequested || start === 1
              ? Infinity
              : RESOLVABLE / cellReynolds(speedsOf(lattice, flow, psi).top),
        },
        goal,
      );
      reynoldsFraction = report.reached;
      const failed = report.reason === 'stalled' || report.reason === 'diverged';
      if (!failed || options.relaxation === 0) return report;
      return {
        ...report,
        message: `The solve ${report.reason} with the relaxation factor ${options.relaxation}. Lower it, or remove it to have one found.`,
      };
    },
    solutionView,
    solution() {
      const solution = solutionView();
      whole = undefined;
      return solution;
    },
    work: () => ({ ...inner.work(), details: { relaxation: inner.factor, ...countDetails(outer) } }),
  };
}
