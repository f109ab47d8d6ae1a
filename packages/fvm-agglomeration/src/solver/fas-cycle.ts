// The full approximation scheme on N(x) + M x / Δt = forcing. Its smoother evaluates the nonlinear residual at every
// stage, and multiplies it by the inverse of the Jacobian of each point or line, which the first stage factors.
import {
  type Level,
  multigridCycle,
  type Operator,
  type Runtime,
  type Transfer,
  vectorsOfLength,
} from '@vcycle/core';
import { type LevelEquations, partOf } from '../discretisation/equations';
import type { LevelHierarchy, StepCycle } from './hierarchy';
import type { CycleSmoothing } from './smoothing';

/** A nonlinear cycle is as good as linear in a residual that is this much smaller than the state. */
const PERTURBATION = 1e-6;

export function fasCycle(runtime: Runtime, hierarchy: LevelHierarchy, smoothing: CycleSmoothing): StepCycle {
  const { levels } = hierarchy;
  const [finest] = levels;
  const { weights } = smoothing;
  const vectors = vectorsOfLength(runtime, finest.size);
  const [change, stageStart, forcing, trial] = [0, 1, 2, 3].map(() => runtime.arena.doubles(finest.size));
  let start = { state: trial, rhs: trial, residual: trial };
  /** The residual with which a cycle starts, which need not be evaluated again. */
  let known: { residual: Float64Array; factor: number } | undefined;
  let workUnits = 0;

  function levelOf(equations: LevelEquations): Level {
    const operator: Operator = {
      size: equations.size,
      residual(state, rhs, out) {
        if (known) {
          vectors.scale(out, known.factor, known.residual);
          known = undefined;
          return;
        }
        hierarchy.residual(equations, state, rhs, out);
        hierarchy.subtractPseudoTimeTerm(equations, 1, state, out);
      },
    };
    const stages = smoothing.stages[equations.reconstructs ? 'secondOrder' : 'firstOrder'];
    const [own, before] = [change, stageStart].map((vector) => vector.subarray(0, equations.size));
    function smooth(state: Float64Array, rhs: Float64Array, sweeps: number): void {
      if (!hierarchy.frozen) hierarchy.factor(equations, state);
      for (let sweep = 0; sweep < sweeps; sweep++) {
        before.set(state);
        for (const stage of stages) {
          operator.residual(state, rhs, own);
          equations.matrices.forEach((matrix, set) => {
            matrix.solveLines(partOf(equations, set, own));
          });
          state.set(before);
          equations.update(state, own, stage * weights[sweep % weights.length]);
        }
      }
      // Each stage is a pass over the level, as a linear sweep is.
      workUnits += (sweeps * stages.length * equations.size) / finest.size;
    }
    return { operator, smoother: { smooth } };
  }

  const transfers = hierarchy.transfers.map((ofSets, depth): Transfer => ({
    restrictState(fine, coarse) {
      hierarchy.restrict(depth, 'restrictState', fine, coarse);
    },
    restrictResidual(fine, coarse) {
      hierarchy.restrict(depth, 'restrictResidual', fine, coarse);
    },
    addCorrection(coarse, fine) {
      const [above, below] = [levels[depth], levels[depth + 1]];
      change.fill(0, 0, above.size);
      above.matrices.forEach((matrix, set) => {
        ofSets[set].addCorrection(partOf(below, set, coarse), partOf(above, set, change));
        matrix.zeroDirichlet(partOf(above, set, change));
      });
      above.update(fine, change, smoothing.correctionWeight(depth + 1));
    },
  }));
  const smoothed = levels.map(levelOf);
  const cycle = multigridCycle(
    runtime,
    { levels: smoothed, transfers },
    { shape: 'W', scheme: 'fas', ...smoothing.sweeps },
  );

  /** The change of the first state in answer to `factor` times a residual, over that factor. */
  function respond(residual: Float64Array, step: Float64Array, cycles: number, factor: number): void {
    vectors.combine(forcing, 1, start.rhs, -1, start.residual);
    hierarchy.subtractPseudoTimeTerm(finest, -1, start.state, forcing);
    vectors.combine(forcing, 1, forcing, factor, residual);
    known = { residual, factor };
    trial.set(start.state);
    cycle.smooth(trial, forcing, cycles);
    vectors.combine(step, 1 / factor, trial, -1 / factor, start.state);
  }

  return {
    begin(state, rhs, residual) {
      start = { state, rhs, residual };
    },
    solve(residual, step, cycles) {
      respond(residual, step, cycles, 1);
    },
    precondition(residual, step, cycles) {
      respond(residual, step, cycles, PERTURBATION);
    },
    relax(step, times) {
      trial.set(start.state);
      for (let count = 0; count < times; count++)
        smoothed[0].smoother.smooth(trial, start.rhs, smoothing.sweeps.coarsestSweeps);
      vectors.combine(step, 1, trial, -1, start.state);
    },
    work: () => ({ cycles: cycle.cycles, workUnits }),
  };
}
