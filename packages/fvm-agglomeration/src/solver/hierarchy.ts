// The levels at one nonlinear step, with the transfers between them and the count of the work on them.
import { type Runtime, sparseTransfer, type Transfer } from '@vcycle/core';
import { type LevelEquations, type MultilevelEquations, partOf } from '../discretisation/equations';

/** A cycle on the equations of a step from x₀, N(x₀ + step) − N(x₀) + M step / Δt = r, or on their linearisation. */
export interface StepCycle {
  /** Sets up a step, after the hierarchy has. `residual` is rhs − N(state), and no vector here is scaled. */
  begin?(state: Float64Array, rhs: Float64Array, residual: Float64Array): void;
  /** Overwrites `step` by this many cycles from 0. */
  solve(residual: Float64Array, step: Float64Array, cycles: number): void;
  /** The same, but linear in `residual`, as a Krylov method needs it. */
  precondition(residual: Float64Array, step: Float64Array, cycles: number): void;
  /** For FAS: overwrites `step` by the finest level's smoother alone, which relinearises so many times. */
  relax?(step: Float64Array, times: number): void;
  work(): { readonly cycles: number; readonly workUnits: number };
}

export class LevelHierarchy {
  readonly levels: readonly LevelEquations[];
  /** For each level but the coarsest, and each set of unknowns. */
  readonly transfers: readonly (readonly Transfer[])[];
  /** Of the nonlinear residual and of its Jacobian, on all levels, in units of the finest. */
  readonly evaluations = { residuals: 0, jacobians: 0 };
  /** Whether the Jacobians stay as they were at the start of the step. */
  frozen = true;
  private courant = Infinity;
  /** Those of the coarse levels at the start of the step. */
  private readonly states: Float64Array[];

  constructor(
    runtime: Runtime,
    { levels }: MultilevelEquations,
    private readonly mostCourantAt: (depth: number) => number,
  ) {
    this.levels = levels;
    const coarse = levels.slice(1);
    this.states = coarse.map(({ size }) => runtime.arena.doubles(size));
    this.transfers = coarse.map(({ agglomerate, matrices }) => {
      const transfer = sparseTransfer(runtime, agglomerate.interpolation, {
        components: 1,
        states: true,
        inArena: true,
      });
      return matrices.map(({ width }) => transfer.withComponents(width));
    });
  }

  /** Begins a step from this state. If the Jacobians are to be `frozen`, each level is linearised about its restriction. */
  beginStep(state: Float64Array, courant: number, frozen: boolean): void {
    [this.courant, this.frozen] = [courant, frozen];
    const states = [state, ...this.states];
    this.levels.forEach((level, depth) => {
      if (depth > 0) this.restrict(depth - 1, 'restrictState', states[depth - 1], states[depth]);
      level.freeze?.(states[depth]);
      if (frozen) this.factor(level, states[depth]);
    });
  }

  residual(level: LevelEquations, state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.evaluations.residuals += level.size / this.levels[0].size;
    level.residual(state, rhs, out);
  }

  factor(level: LevelEquations, state: Float64Array): void {
    this.evaluations.jacobians += level.size / this.levels[0].size;
    level.linearise(state);
    for (const matrix of level.matrices) matrix.factor(this.courantOn(level));
  }

  /** out −= sign × M x / Δt */
  subtractPseudoTimeTerm(level: LevelEquations, sign: 1 | -1, x: Float64Array, out: Float64Array): void {
    if (this.courant === Infinity) return;
    level.matrices.forEach((matrix, set) => {
      matrix.subtractPseudoTimeTerm(
        sign * this.courantOn(level),
        partOf(level, set, x),
        partOf(level, set, out),
      );
    });
  }

  restrict(
    depth: number,
    how: 'restrictState' | 'restrictResidual',
    fine: Float64Array,
    coarse: Float64Array,
  ): void {
    this.transfers[depth].forEach((transfer, set) => {
      transfer[how](partOf(this.levels[depth], set, fine), partOf(this.levels[depth + 1], set, coarse));
    });
  }

  private courantOn(level: LevelEquations): number {
    return Math.min(this.courant, this.mostCourantAt(this.levels.indexOf(level)));
  }
}
