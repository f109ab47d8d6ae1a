// Continuation in pseudo-time. Each step solves (Jacobian + inertia / Courant number) step = residual, roughly, and
// the Courant number follows how well that goes.
//
// Steps by the cycle alone are cheap and forgiving, so they form the shocks and boundary layers. Newton-Krylov steps
// take over once the changes are small, or once the cycle alone makes no more headway.
import {
  type Goal,
  type Operator,
  type Runtime,
  type SolveReport,
  type Steps,
  vectorsOfLength,
} from '@vcycle/core';

export interface Stepper {
  /** The equations, scaled as they are measured. */
  readonly operator: Operator;
  /** Sets up a step from this state. The calls below belong to it. */
  begin(state: Float64Array, rhs: Float64Array, courant: number, krylov: boolean): void;
  /** Overwrites `step`, by the cycle alone. */
  byCycle(residual: Float64Array, step: Float64Array): void;
  /** Overwrites `step`, and returns the share of the linear residual that is left. */
  byKrylov(residual: Float64Array, step: Float64Array, forcing: number): number;
  /** Overwrites `out` with the residual less the term of pseudo-time for this change, which it may be. */
  unsteady(residual: Float64Array, change: Float64Array, out: Float64Array): void;
  /** Adds `length` × step to the state, or less where that would leave it without meaning. */
  move(state: Float64Array, step: Float64Array, length: number): void;
  /** The greatest change of any unknown, as a share of it. */
  largestShare(state: Float64Array, step: Float64Array): number;
}

export interface Pacing {
  readonly krylov: 'never' | 'always' | 'after-start-up';
  /** The share that is taken of a step by the cycle alone, and the greatest Courant number for it. */
  readonly damping: number;
  readonly mostCourant: number;
}

const COURANT = { least: 1e-3, most: 1e9 };
/** A step by the cycle alone is taken back if it multiplies the residual by more than this. */
const MOST_GROWTH = 4;
const SHORTEST_STEP = 1 / 8;
/** In steps that have not halved the least residual. */
const PATIENCE = { startUp: 25, damping: 40, cycle: 240, krylov: 60 };
/** Each time that the cycle alone runs out of patience, its steps shorten, down to this share. */
const LEAST_DAMPING = 0.5;
/** Newton's method takes over when a step at this Courant number changes nothing by more than this share. */
const NEWTON_RANGE = { courant: 100, change: 0.02 };
/** The share of its residual that a Krylov step may leave. */
const FORCING = 0.1;

export class PseudoTime {
  /** Steps so far, of all solves. */
  readonly steps = { cycle: 0, krylov: 0 };
  /** Whether the last step was as good as Newton's. */
  swift = false;
  private readonly vectors;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  private readonly start: Float64Array;
  private readonly scratch: Float64Array;
  private courant = 0;

  constructor(
    runtime: Runtime,
    private readonly stepper: Stepper,
    private readonly pacing: Pacing,
  ) {
    const { size } = stepper.operator;
    this.vectors = vectorsOfLength(runtime, size);
    [this.residual, this.step, this.start, this.scratch] = [0, 1, 2, 3].map(() =>
      runtime.arena.doubles(size),
    );
  }

  /** `courant` is that of the first step. */
  *solve(courant: number, state: Float64Array, rhs: Float64Array, goal: Goal): Steps<SolveReport> {
    const { pacing } = this;
    const residuals = [this.measure(state, rhs)];
    if (!Number.isFinite(residuals[0])) return { reason: 'diverged', residuals };
    let krylov = pacing.krylov === 'always';
    let { damping } = pacing;
    let milestone = { count: 0, size: Infinity };
    this.courant = krylov ? courant : Math.min(courant, pacing.mostCourant);
    for (let count = 0; ; count++) {
      const size = residuals[count];
      yield { iteration: count, residual: size };
      if (goal(residuals)) return { reason: 'converged', residuals };
      if (count > 0 && size < 0.5 * milestone.size) milestone = { count, size };
      const idle = count - milestone.count;
      if (this.courant < COURANT.least) return { reason: 'diverged', residuals };
      if (idle >= (krylov ? PATIENCE.krylov : PATIENCE.cycle)) return { reason: 'stalled', residuals };
      if (!krylov && idle > 0 && idle % PATIENCE.damping === 0)
        damping = Math.max(LEAST_DAMPING * pacing.damping, 0.8 * damping);

      this.stepper.begin(state, rhs, this.courant, krylov);
      this.start.set(state);
      residuals.push(krylov ? this.krylovStep(state, rhs, size) : this.cycleStep(state, rhs, size, damping));
      this.courant = Math.min(this.courant, krylov ? COURANT.most : pacing.mostCourant);
      if (!krylov && pacing.krylov === 'after-start-up') {
        krylov =
          idle >= PATIENCE.startUp ||
          (this.courant >= Math.min(NEWTON_RANGE.courant, pacing.mostCourant) &&
            this.stepper.largestShare(state, this.step) < NEWTON_RANGE.change);
        if (krylov) milestone = { count, size: Infinity };
      }
    }
  }

  private norm(vector: Float64Array): number {
    return Math.sqrt(this.vectors.dot(vector, vector));
  }

  private measure(state: Float64Array, rhs: Float64Array): number {
    this.stepper.operator.residual(state, rhs, this.residual);
    return this.norm(this.residual);
  }

  private takeBack(state: Float64Array, rhs: Float64Array): number {
    state.set(this.start);
    this.courant /= 10;
    return this.measure(state, rhs);
  }

  /** Each kind of step returns the norm of the new residual. */
  private cycleStep(state: Float64Array, rhs: Float64Array, size: number, damping: number): number {
    this.steps.cycle++;
    this.swift = false;
    this.stepper.byCycle(this.residual, this.step);
    this.stepper.move(state, this.step, damping);
    const reached = this.measure(state, rhs);
    if (!(reached < MOST_GROWTH * size)) return this.takeBack(state, rhs);
    this.courant *= reached < size ? 1.5 : reached < 1.2 * size ? 1 : 0.6;
    return reached;
  }

  /** The step is shortened until it lowers the residual of the unsteady equations (Ceze and Fidkowski 2013). */
  private krylovStep(state: Float64Array, rhs: Float64Array, size: number): number {
    const { stepper, scratch } = this;
    this.steps.krylov++;
    this.swift = false;
    const left = stepper.byKrylov(this.residual, this.step, FORCING);
    for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
      state.set(this.start);
      stepper.move(state, this.step, length);
      const reached = this.measure(state, rhs);
      this.vectors.combine(scratch, 1, state, -1, this.start);
      stepper.unsteady(this.residual, scratch, scratch);
      const unsteady = this.norm(scratch);
      if (!(unsteady < size)) continue;
      if (left > 0.6 || length < 0.5) this.courant /= 2;
      else if (length === 1) this.courant *= unsteady < 0.3 * size ? 4 : 2;
      this.swift = reached < 0.3 * size;
      return reached;
    }
    return this.takeBack(state, rhs);
  }
}
