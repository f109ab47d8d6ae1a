// The four solvers. Each is a way to take one implicit step: by one nonlinear cycle, by linear cycles
// on the Jacobian of first order, or by GMRES on the true Jacobian with either cycle as its preconditioner.
import { gmres, type GridSystem, type Operator, type Runtime, vectorsOfLength } from '@vcycle/core';
import { kernelsOf } from '../kernels';
import type { AgglomerationOptions } from '../method';
import { type Equations, type LevelEquations, partOf } from '../discretisation/equations';
import { Hierarchy, type StepCycle } from './hierarchy';

/** The most that a difference quotient changes any unknown, as a share of it. */
const NUDGE = 1e-6;
/** The share of its residual that a Krylov step may leave. */
const FORCING = 0.1;
const RUN = 2048;

export class Stepper {
  /** The finest level's equations, scaled as they are measured. Its right-hand side is not scaled. */
  readonly operator: Operator;
  private readonly cycle: StepCycle;
  private readonly linear: StepCycle;
  private readonly finest: LevelEquations;
  private readonly hierarchy: Hierarchy;
  private readonly kernels;
  private readonly vectors;
  private readonly krylov;
  private readonly runs;
  private readonly shares: Float64Array;
  private readonly trial: Float64Array;
  private readonly unscaled: Float64Array;
  /** Of the step under way: its first state, the right-hand side, and the residual of that state, unscaled. */
  private state: Float64Array;
  private rhs: Float64Array;
  private readonly base: Float64Array;
  /** For nonlinear cycles: a right-hand side, and the one that the first state solves. */
  private readonly forced: Float64Array;
  private readonly still: Float64Array;
  private readonly nonlinear: boolean;

  constructor(
    runtime: Runtime,
    private readonly equations: Equations,
    private readonly options: AgglomerationOptions,
  ) {
    const { arena } = runtime;
    [this.finest] = equations.levels;
    const { size } = this.finest;
    this.nonlinear = options.multigrid === 'fas';
    this.kernels = kernelsOf(runtime);
    this.vectors = vectorsOfLength(runtime, size);
    this.runs = runtime.span(Math.ceil(size / RUN), RUN / 4);
    this.shares = arena.doubles(this.runs.count);
    [this.trial, this.unscaled, this.base] = [0, 1, 2].map(() => arena.doubles(size));
    [this.forced, this.still] = [0, 1].map(() => arena.doubles(this.nonlinear ? size : 0));
    [this.state, this.rhs] = [this.trial, this.trial];
    this.hierarchy = new Hierarchy(runtime, equations, options);
    this.linear = this.hierarchy.linearCycle(false);
    const chosen = options.relaxation === 'jacobi' ? this.hierarchy.linearCycle(true) : this.linear;
    this.cycle = this.nonlinear ? this.hierarchy.nonlinearCycle() : chosen;
    this.operator = {
      size,
      residual: (state, rhs, out) => {
        this.finest.residual(state, rhs, out);
        this.scale(out, out);
      },
    };
    const restart = options.krylov ? equations.directions : 0;
    this.krylov = gmres(
      runtime,
      { size, residual: this.subtractJacobian.bind(this) },
      {
        restart,
        preconditioner: this.precondition.bind(this),
        fixed: equations.convects,
        single: equations.convects,
      },
    );
  }

  work(steps: Readonly<Record<string, number>>): ReturnType<GridSystem['work']> {
    const total = (key: 'cycles' | 'workUnits') =>
      this.cycle[key] + (this.cycle === this.linear ? 0 : this.linear[key]);
    return {
      cycles: total('cycles'),
      workUnits: total('workUnits'),
      details: { ...steps, levels: this.equations.levels.length },
    };
  }

  /** Sets up a step from this state. The calls below belong to it, and all but `byCycle` need it `linearised`. */
  begin(state: Float64Array, rhs: Float64Array, courant: number, linearised: boolean): void {
    [this.state, this.rhs] = [state, rhs];
    this.hierarchy.beginStep(state, courant, this.nonlinear && !linearised);
  }

  /** Overwrites `step`, by the cycle alone. */
  byCycle(residual: Float64Array, step: Float64Array): void {
    if (!this.nonlinear) {
      this.precondition(residual, step);
      return;
    }
    this.forced.set(this.rhs);
    this.hierarchy.subtractInertia(this.finest, -1, this.state, this.forced);
    this.nonlinearChange(step, 1);
  }

  /** Overwrites `step`, by linear Gauss-Seidel cycles whatever the options say. */
  byLinearCycles(residual: Float64Array, step: Float64Array, cycles: number): void {
    this.scale(residual, this.unscaled, true);
    this.linear.smooth(step.fill(0), this.unscaled, cycles);
  }

  /** Overwrites `step`, and returns the share of the linear residual that is left. */
  byKrylov(residual: Float64Array, step: Float64Array): number {
    this.scale(residual, this.base, true);
    if (this.nonlinear) {
      this.vectors.combine(this.still, 1, this.rhs, -1, this.base);
      this.hierarchy.subtractInertia(this.finest, -1, this.state, this.still);
    }
    return this.krylov.reduce(step.fill(0), residual, FORCING, this.equations.directions);
  }

  /** The residual less the term of pseudo-time for the state's change since `start`. It is good until the next call here. */
  unsteady(residual: Float64Array, start: Float64Array): Float64Array {
    const { vectors, trial, unscaled } = this;
    vectors.combine(trial, 1, this.state, -1, start);
    this.hierarchy.subtractInertia(this.finest, 1, trial, unscaled.fill(0));
    this.scale(unscaled, unscaled);
    vectors.combine(unscaled, 1, residual, 1, unscaled);
    return unscaled;
  }

  move(state: Float64Array, step: Float64Array, length: number): void {
    this.finest.move(state, step, length);
  }

  /** The greatest change of any unknown, as a share of it. */
  largestShare(state: Float64Array, step: Float64Array): number {
    this.kernels.largestShare(
      this.runs,
      RUN,
      this.finest.size,
      this.equations.floor,
      state,
      step,
      this.shares,
    );
    return this.shares.reduce((most, share) => Math.max(most, share));
  }

  private scale(from: Float64Array, to: Float64Array, back = false): void {
    const { finest } = this;
    finest.matrices.forEach(({ width }, set) => {
      this.kernels.scaleEach(
        finest.layout.spans.nodes,
        width,
        this.equations.scales,
        Number(back),
        partOf(finest, set, from),
        partOf(finest, set, to),
      );
    });
  }

  /** out = given − (Jacobian + inertia) direction, by a difference quotient. */
  private subtractJacobian(direction: Float64Array, given: Float64Array, out: Float64Array): void {
    const { vectors, trial, unscaled } = this;
    const nudge = NUDGE / this.largestShare(this.state, direction);
    if (nudge === Infinity) {
      out.set(given);
      return;
    }
    vectors.combine(trial, 1, this.state, nudge, direction);
    this.finest.residual(trial, this.rhs, unscaled);
    vectors.combine(unscaled, 1 / nudge, unscaled, -1 / nudge, this.base);
    this.hierarchy.subtractInertia(this.finest, 1, direction, unscaled);
    this.scale(unscaled, unscaled);
    vectors.combine(out, 1, given, 1, unscaled);
  }

  /** A nonlinear cycle becomes a linear one by starting at a solution, and answering a slight change of its equations. */
  private precondition(residual: Float64Array, correction: Float64Array): void {
    this.scale(residual, this.unscaled, true);
    if (!this.nonlinear) {
      this.cycle.smooth(correction.fill(0), this.unscaled, this.options.cycles);
      return;
    }
    this.vectors.combine(this.forced, 1, this.still, NUDGE, this.unscaled);
    this.nonlinearChange(correction, 1 / NUDGE);
  }

  /** Overwrites `step` with what one nonlinear cycle changes the state by, `factor` times. */
  private nonlinearChange(step: Float64Array, factor: number): void {
    this.trial.set(this.state);
    this.cycle.smooth(this.trial, this.forced, 1);
    this.vectors.combine(step, factor, this.trial, -factor, this.state);
  }
}
