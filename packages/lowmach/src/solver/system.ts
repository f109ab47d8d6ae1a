// One grid of nested iteration. Galerkin's equations are solved from the grid before. With no such guess, or if
// it is too poor, Q2/Q1 with SUPG leads the way from a more viscous flow.
import {
  continuation,
  type Goal,
  type GridSystem,
  reduceBy,
  residualSize,
  type Runtime,
  type Steps,
} from '@vcycle/core';
import { imposeBoundary } from '../elements/boundary-data';
import { countsOf } from '../elements/lattice';
import { divide, moveState, type Space, spaceOf } from '../elements/space';
import { type Computed, type ElementSolution, solutionOf } from '../solution/solution';
import { reactionsOnLoops } from '../solution/wall-fluxes';
import { GALERKIN } from './equations';
import { initialState } from './initial';
import { newtonKrylov, type NewtonKrylov, type Tally } from './newton-krylov';
import type { Resources } from './resources';

type Outcome = ReturnType<GridSystem['solve']> extends Steps<infer Report> ? Report : never;

export interface Task {
  readonly space: Space;
  readonly guess: ElementSolution | undefined;
  readonly resources: Resources;
  /** Whether a failure may be put down to the grid, and left to the next. */
  readonly coarse: boolean;
  /** Whether no grid comes after it. */
  readonly last: boolean;
  /** Why the case has no steady state, if that is plain from the start. */
  readonly unsteady?: string;
}

/** Newton's method solves a flow of this Reynolds number from rest. A faster buoyant one may land on another branch. */
const EASY_CONVECTION = { forced: 100, buoyant: 40 };

function noSteadyState(share: number): string {
  const reach =
    share < 1 && share > 0
      ? `: it got no further than ${(1 / share).toPrecision(2)} times the viscosity`
      : '';
  return (
    `Newton's method found no steady flow${reach}. The likely cause is that the flow has no steady state. ` +
    'Check the units, lower the Rayleigh or Reynolds number, or give the case a time section.'
  );
}

export function lowMachSystem(runtime: Runtime, task: Task): GridSystem<ElementSolution> {
  const { space } = task;
  const { region } = space;
  const { convection, coefficients } = region.flow;
  const easy = Math.min(
    1,
    EASY_CONVECTION[coefficients.gravity.some(Boolean) ? 'buoyant' : 'forced'] / convection,
  );
  const tally: Tally = { cycles: 0, smoothing: 0, steps: 0, linearGain: 0 };
  const release = runtime.arena.mark();
  let restResidual: number | undefined;
  let stage = begin(space, task.guess);
  /** The share of the Reynolds number that the state has been solved for. */
  let reached = task.guess?.share ?? 0;
  /** The state to pass on, where it is not the stage's. */
  let fallback: ElementSolution | undefined;

  /** Frees the stage before, and starts one from a solution or from the case's initial state. */
  function begin(own: Space, from: Computed | undefined): NewtonKrylov {
    release();
    const next = newtonKrylov(runtime, own, task.resources, tally);
    const { equations, state } = next;
    imposeBoundary(own, state);
    restResidual ??= residualSize(runtime, equations, state, equations.load);
    const rest = state.slice();
    if (from) moveState(from.space, from.state, own, state);
    else initialState(own, state);
    for (const unknown of equations.table.fixed) state[unknown] = rest[unknown];
    return next;
  }

  function solution(): ElementSolution {
    if (fallback) return fallback;
    const { equations, state } = stage;
    const own = equations.table.space;
    const reactions = reactionsOnLoops(own, equations.reactions(state));
    return solutionOf({ space: own, state: state.slice(), reactions, share: reached });
  }

  function* galerkin(goal: Goal): Steps<Outcome> {
    stage.equations.setting = GALERKIN;
    Object.assign(tally, { cycles: 0, steps: 0, linearGain: 0 });
    reached = 1;
    return yield* stage.solver.solve(stage.state, stage.equations.load, goal);
  }

  function* leadIn(): Steps<void> {
    const { degree } = space.velocity.basis;
    const counts = countsOf(space.velocity.division).map((count) => Math.round((count * (degree + 2)) / 4));
    stage = begin(spaceOf(region, divide(region, counts), 2), task.guess);
    const { equations, state, solver } = stage;
    const first = state.slice();
    const parts = {
      state,
      rhs: equations.load,
      start: task.guess?.share ?? 0,
      easy,
      reset: () => {
        state.set(first);
      },
      moveTo: (share: number) => (equations.setting = { share, upwinding: 1 }),
      solver: () => solver,
    };
    reached = parts.start;
    const enough = reduceBy(0.01);
    reached = (yield* continuation(
      parts,
      (sizes) => enough(sizes) || sizes[sizes.length - 1] < 1e-9 * (restResidual ?? 0),
    )).reached;
  }

  function* solve(goal: Goal): Steps<Outcome> {
    if (task.unsteady) return { reason: 'diverged', residuals: [], hopeless: true, message: task.unsteady };
    const direct = task.guess ? task.guess.share === 1 : !!region.problem.initial || easy === 1;
    if (direct) {
      if (task.guess) stage.expectSmallStep();
      const report = yield* galerkin(goal);
      if (report.reason === 'converged') return report;
    }
    yield* leadIn();
    const lead = solution();
    if (lead.share === 1) {
      stage = begin(space, lead);
      const report = yield* galerkin(goal);
      if (report.reason === 'converged') return report;
    }
    fallback = lead;
    if (task.coarse && !task.last) return { reason: 'too-coarse', residuals: [] };
    return { reason: 'stalled', residuals: [], hopeless: true, message: noSteadyState(lead.share) };
  }

  return {
    restResidual: restResidual ?? 0,
    swift: true,
    solve,
    solution,
    work: () => ({
      cycles: tally.cycles,
      workUnits: tally.smoothing / space.size,
      details: {
        newtonSteps: tally.steps,
        linearFactor: tally.cycles > 0 ? Math.exp(tally.linearGain / tally.cycles) : 0,
        residentShare: stage.resident(),
      },
    }),
  };
}
