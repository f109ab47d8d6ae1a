// The paper's solver: F-cycles of the full approximation scheme over coarser meshes, smoothed by SIMPLE. A coarse level
// takes its boundary values from the finer one, so all have the same ω on the walls.
import {
  accelerate,
  type Grid,
  type Interpolation,
  type Iteration,
  iterate,
  multigridCycle,
  type Runtime,
  type Smoother,
  sparseTransfer,
  type Transfer,
} from '@vcycle/core';
import type { FlowEquations, Linearisation } from '../discretisation/equations/flow-equations';
import { K } from '../discretisation/equations/unknowns';
import type { SupgOptions } from '../options';
import { directNodesFor, LinearSolver } from './linear-solver';
import { SimpleSmoother } from './simple';

/** Of SIMPLE before and after each coarse correction, and of Gauss-Seidel within it. */
const SWEEPS = {
  paper: {
    1: { preSweeps: 1, postSweeps: 1, innerSweeps: 1 },
    2: { preSweeps: 3, postSweeps: 3, innerSweeps: 4 },
    turbulent: { preSweeps: 2, postSweeps: 1, innerSweeps: 1 },
  },
  tuned: {
    1: { preSweeps: 2, postSweeps: 2, innerSweeps: 2 },
    2: { preSweeps: 3, postSweeps: 3, innerSweeps: 4 },
    turbulent: { preSweeps: 2, postSweeps: 2, innerSweeps: 2 },
  },
};
const ANDERSON_DEPTH = 10;
const PATIENCE = 20;

/** The first mesh with no more nodes than this is the coarsest level below one that has `nodes`. */
export const coarsestNodesFor = (nodes: number) => 2 * directNodesFor(nodes);

/** In place of core's message for a failure, which speaks of retries and of the flow. */
export const failureMessage = ({ iteration }: SupgOptions, { label }: Grid) =>
  iteration === 'paper'
    ? `The paper's iteration did not converge on the ${label} grid. Try iteration: tuned, which is more robust.`
    : undefined;

export interface CoarseLevel {
  readonly equations: FlowEquations;
  /** To and from the level above. */
  readonly prolongation: Interpolation;
  readonly restriction: Interpolation;
}

export interface FasParts {
  /** A mesh that has none gets its coarse corrections from linear multigrid, on this linearisation. */
  readonly levels: readonly CoarseLevel[];
  readonly linearisation: Linearisation;
  /** One sweep of it roughly solves the last of the levels. */
  coarsestSolver(): Smoother;
}

function transferOf(
  runtime: Runtime,
  fine: FlowEquations,
  { equations: coarse, prolongation, restriction }: CoarseLevel,
): Transfer {
  const [up, down] = [prolongation, restriction].map((own) =>
    sparseTransfer(runtime, own, { components: fine.fields > K ? 5 : 3 }),
  );
  const change = runtime.arena.doubles(fine.size);
  return {
    restrictState(state, out) {
      down.addCorrection(state, out.fill(0));
    },
    restrictResidual(residual, out) {
      up.restrictResidual(residual, out);
      coarse.constraints.project(out);
    },
    addCorrection(correction, state) {
      up.addCorrection(correction, change.fill(0));
      fine.constraints.project(change);
      fine.correct(state, change);
    },
  };
}

/** Anderson acceleration. What it adds to a cycle's result is a correction like any other, and so keeps k and ω positive. */
function accelerated(runtime: Runtime, equations: FlowEquations, cycle: Iteration): Iteration {
  const [result, extrapolation] = [0, 1].map(() => runtime.arena.doubles(equations.size));
  function advance(state: Float64Array, rhs: Float64Array, residual: Float64Array): void {
    cycle.advance(state, rhs, residual);
    result.set(state);
  }
  const anderson = accelerate(runtime, { ...cycle, advance }, { depth: ANDERSON_DEPTH });
  return {
    ...anderson,
    advance(state, rhs, residual) {
      anderson.advance(state, rhs, residual);
      for (let row = 0; row < state.length; row++) extrapolation[row] = state[row] - result[row];
      state.set(result);
      equations.correct(state, extrapolation);
    },
  };
}

export function fasSolver(runtime: Runtime, finest: FlowEquations, options: SupgOptions, parts: FasParts) {
  const { nodeCount, degree } = finest.space;
  const sweeps = SWEEPS[options.iteration][finest.fields > K ? 'turbulent' : degree];
  const simple = { ...sweeps, renewsMatrices: options.iteration === 'paper' };

  function overMeshes() {
    const all = [finest, ...parts.levels.map(({ equations }) => equations)];
    const levels = all.map((operator, depth) => ({
      operator,
      smoother:
        depth < parts.levels.length ? new SimpleSmoother(runtime, operator, simple) : parts.coarsestSolver(),
    }));
    const transfers = parts.levels.map((level, depth) => transferOf(runtime, all[depth], level));
    const cycle = multigridCycle(
      runtime,
      { levels, transfers },
      { shape: 'F', scheme: 'fas', ...sweeps, coarsestSweeps: 1 },
    );
    return { advance: cycle.advance.bind(cycle), workUnits: () => cycle.workUnits };
  }

  function overAggregates() {
    const smoother = new SimpleSmoother(runtime, finest, simple);
    const linear = new LinearSolver(runtime, finest, Math.min(directNodesFor(nodeCount), nodeCount - 1));
    const step = runtime.arena.doubles(finest.size);
    function advance(state: Float64Array, rhs: Float64Array, residual: Float64Array): void {
      smoother.smooth(state, rhs, sweeps.preSweeps);
      linear.update(state, parts.linearisation);
      finest.scaled.residual(state, rhs, residual);
      linear.multigrid.coarseCorrection(residual, step);
      finest.addStep(state, step);
      smoother.smooth(state, rhs, sweeps.postSweeps);
    }
    return {
      advance,
      workUnits: () => cycles * (sweeps.preSweeps + sweeps.postSweeps) + linear.multigrid.workUnits,
    };
  }

  let cycles = 0;
  const cycle = parts.levels.length > 0 ? overMeshes() : overAggregates();
  const plain: Iteration = {
    operator: finest.scaled,
    advance(state, rhs, residual) {
      cycles++;
      cycle.advance(state, rhs, residual);
    },
  };
  const iteration =
    options.iteration === 'tuned' && options.accelerate ? accelerated(runtime, finest, plain) : plain;
  return {
    solver: iterate(runtime, iteration, { patience: PATIENCE }),
    work: () => ({ cycles, workUnits: cycle.workUnits() }),
  };
}
