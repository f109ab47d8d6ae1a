// One grid of nested iteration. Galerkin's equations are solved from the grid before. With no such guess, or if
// it is too poor, the equations with SUPG lead the way from a more viscous flow.
import {
  continuation,
  withInitialTransient,
  type Goal,
  type GridSystem,
  reduceBy,
  residualSize,
  type Runtime,
  type Steps,
  withBackflowSingularities,
} from '@vcycle/core';
import type { Region } from '../discretisation/domain/region';
import { isSeeded } from '../discretisation/domain/stability';
import { imposeBoundary } from '../discretisation/boundary-data';
import type { Space } from '../discretisation/space';
import { type ElementSolution, solutionOf } from '../solution/solution';
import { reactionsOnLoops } from '../solution/wall-fluxes';
import { GALERKIN, type Setting } from '../discretisation/equations';
import { firstGuess } from './initial';
import { newtonKrylov } from './newton-krylov';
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
  /** The way to turn gravity, or 0 if the fluid is not heated from below. */
  readonly tilt: number;
  /** Why the case has no steady state, if that is plain from the start. */
  readonly unsteady?: string;
}

/** Newton's method solves a flow of this Reynolds number from rest. A faster buoyant one may land on another branch. */
const EASY_CONVECTION = { forced: 100, buoyant: 40 };

/** How far the equations on the way are solved, unless their residual is this share of rest's. */
const ROUGH_REDUCTION = 0.01;
const ROUNDING = 1e-9;
/** Fluid that is heated from below could stay at rest, however unstable that is. Gravity turned by these angles stirs it. */
const TILTS = [1, 0.6, 0.3, 0.1, 0.02];
/** The weights of SUPG on the way to Galerkin's equations, where one step is too far. */
const FADING_UPWINDING = [0.4, 0.15, 0.05];

/** A grid of this size that is left so far short, and gains so little on the one before, is not to blame. */
const DEAD_END = { unknowns: 15_000, share: 0.5, gain: 1.1 };

function noSteadyState(share: number, { flow }: Region): string {
  const reach =
    share < 1 && share > 0
      ? `: it got no further than ${(1 / share).toPrecision(2)} times the viscosity`
      : '';
  return (
    `Newton's method found no steady flow${reach}. The likely cause is that the flow has no steady state. ` +
    'Check the units, or lower the Rayleigh or Reynolds number.' +
    (flow.gas &&
    [...flow.conditions.values()].some(({ heatFlux }) => heatFlux && (heatFlux.constant ?? -1) < 0)
      ? " A wall's heatFlux may also cool the gas to absolute zero."
      : '')
  );
}

export function lowMachSystem(runtime: Runtime, task: Task): GridSystem<ElementSolution> {
  const { space, guess } = task;
  const { flow } = space.region;
  const seeded = isSeeded(space.region);
  const buoyant = flow.coefficients.gravity.some(Boolean);
  const easy = Math.min(1, EASY_CONVECTION[buoyant ? 'buoyant' : 'forced'] / flow.peclet);
  /** That of a time step. */
  const rhs = runtime.arena.doubles(seeded ? space.size : 0);
  const { equations, state, solver, ...engine } = newtonKrylov(runtime, space, task.resources);
  const { load } = equations;
  imposeBoundary(space, state);
  const restResidual = residualSize(runtime, equations, state, load);
  const first = firstGuess(equations.table, state, guess);
  state.set(first);
  /** The share of the Reynolds number that the state has been solved for. */
  let reached = guess?.share ?? 0;
  /** The tally before Galerkin's equations were begun. */
  let before = { ...engine.tally };

  function* galerkin(goal: Goal): Steps<Outcome> {
    equations.setting = GALERKIN;
    before = { ...engine.tally };
    reached = 1;
    return yield* solver.solve(state, load, goal);
  }

  const reduced = reduceBy(ROUGH_REDUCTION);
  const roughly: Goal = (sizes) => reduced(sizes) || sizes[sizes.length - 1] < ROUNDING * restResidual;

  /** Solves the stabilised equations for as much of the Reynolds number as it can. */
  function* leadIn(tilt: number): Steps<void> {
    const reset = () => {
      state.set(first);
    };
    const moveTo = (share: number) => (equations.setting = { share, upwinding: 1, tilt });
    reset();
    reached = guess?.share ?? 0;
    const parts = { state, rhs: load, start: reached, easy, reset, moveTo, solver: () => solver };
    reached = (yield* continuation(parts, roughly)).reached;
  }

  /** Takes off the tilt and then SUPG, by degrees. A step that fails is undone. */
  function* through(settings: readonly Setting[]): Steps<void> {
    for (const setting of settings) {
      const good = state.slice();
      equations.setting = setting;
      if ((yield* solver.solve(state, load, roughly)).reason !== 'converged') state.set(good);
    }
  }

  function* solve(goal: Goal): Steps<Outcome> {
    if (task.unsteady)
      return { reason: 'diverged', residuals: [], unrecoverable: true, message: task.unsteady };
    const tilted = task.tilt !== 0 && reached < 1 && !seeded;
    if (guess ? reached === 1 : seeded || (easy === 1 && !tilted)) {
      if (guess) engine.expectSmallStep();
      const report = yield* galerkin(goal);
      if (report.reason === 'converged') return report;
    }
    yield* leadIn(tilted ? task.tilt * TILTS[0] : 0);
    if (reached === 1) {
      if (tilted)
        yield* through(TILTS.slice(1).map((angle) => ({ share: 1, upwinding: 1, tilt: task.tilt * angle })));
      const lead = state.slice();
      for (const weights of [[], FADING_UPWINDING]) {
        yield* through(weights.map((upwinding) => ({ ...GALERKIN, upwinding })));
        const report = yield* galerkin(goal);
        if (report.reason === 'converged') return report;
        state.set(lead);
      }
    }
    const stuck =
      reached < DEAD_END.share &&
      reached < DEAD_END.gain * (guess?.share ?? 0) &&
      space.size > DEAD_END.unknowns;
    if (task.coarse && !task.last && !stuck) return { reason: 'too-coarse', residuals: [] };
    return {
      reason: 'stalled',
      residuals: [],
      unrecoverable: true,
      message: noSteadyState(reached, space.region),
    };
  }

  const system: GridSystem<ElementSolution> = {
    restResidual,
    superlinear: true,
    solve,
    solution() {
      const reactions = reactionsOnLoops(space, equations.reactions(state));
      return withBackflowSingularities(
        flow,
        solutionOf({ space, state: state.slice(), reactions, share: reached }),
      );
    },
    work() {
      const { tally } = engine;
      const cycles = tally.cycles - before.cycles;
      const details = {
        newtonSteps: tally.steps - before.steps,
        linearFactor: cycles > 0 ? Math.exp((tally.linearGain - before.linearGain) / cycles) : 0,
        ...engine.describeCycle(),
      };
      return { cycles, workUnits: tally.smoothing, details };
    },
  };
  if (!seeded || task.unsteady) return system;

  const weights = new Float64Array(space.size);
  for (const axis of [0, 1]) weights.set(space.shares, axis * space.velocity.count);
  return withInitialTransient(system, {
    model: flow,
    unknowns: space.size,
    guessed: !!guess,
    unstructured: flow.problem.domain.shape === 'mesh',
    state,
    rhs,
    weights,
    start(initial) {
      state.set(firstGuess(equations.table, first, undefined, initial));
    },
    implicitStep(rate, past) {
      // rate × M past is what the rate adds to the equations there.
      rhs.set(past);
      const [steady, stored] = [0, rate].map((own) => {
        equations.setting = { ...GALERKIN, rate: own };
        return equations.reactions(rhs).slice();
      });
      for (let k = 0; k < rhs.length; k++) rhs[k] = load[k] + (stored[k] - steady[k]);
      return solver;
    },
    stop(settled) {
      equations.setting = GALERKIN;
      if (settled) reached = 1;
    },
  });
}
