// Continuation in pseudo-time. Each step solves (Jacobian + inertia / Courant number) step = residual, roughly, and
// the Courant number follows how well that goes.
//
// Steps by the cycle alone are cheap and forgiving, so they form the shocks and boundary layers. Newton-Krylov steps
// take over once the changes are small, or once the cycle alone makes no more headway.
import { type Goal, type Runtime, type SolveReport, type Steps, vectorsOfLength } from '@vcycle/core';
import type { AgglomerationOptions } from '../method';
import type { Stepper } from './stepper';

/**
 * The share that is taken of a step by the cycle alone, and the greatest Courant number for it. The true Jacobian is over
 * twice the first-order one for some errors, chiefly through the eddy viscosity, so a full linear step would make those
 * grow. The stages of a nonlinear cycle need some inertia at stagnation points and shocks.
 */
const PACING = { linear: { damping: 0.7, mostCourant: 1e6 }, fas: { damping: 1, mostCourant: 50 } };

export interface Start {
  /** Of the first step. */
  readonly courant: number;
  /** The start-up ends after this many steps that have not halved the least residual. */
  readonly patience: number;
  /** The greatest Courant number of steps by the cycle alone, while a shock is on the move. */
  readonly whileMoving?: number;
  /** The solve has stalled after this many Newton steps that have not halved its least residual, whatever came between. */
  readonly idleNewtonSteps?: number;
}

const COURANT = { least: 1e-3, most: 1e9 };
/** A step by the cycle alone is taken back if it multiplies the residual by more than this. */
const MOST_GROWTH = 4;
/** A step that would change something by this many times itself was mostly cut short, whatever the residual says. */
const WILD_CHANGE = 2;
/** A shock that enters a cell changes it by more than this share. */
const MOVING = 0.1;
const SHORTEST_STEP = 1 / 8;
/** In steps that have not halved the least residual. */
const PATIENCE = { damping: 40, cycle: 240, krylov: 60 };
/** Each time that the cycle alone runs out of patience, its steps shorten, down to this share. */
const LEAST_DAMPING = 0.5;
/** Newton's method takes over when a step at this Courant number changes nothing by more than this share. */
const NEWTON_RANGE = { courant: 100, change: 0.02 };
/**
 * A shock that has some cells to go moves as far in a step by the cycle alone as in one of Newton's, which costs ten
 * times as much. So after a slow Newton step with a change in this range, the cycle has some more steps.
 */
const RECALL = { least: 0.005, most: 0.2, steps: 20, times: 5, courant: 1000 };

export class PseudoTime {
  /** Steps so far, of all solves. */
  readonly steps = { cycleSteps: 0, krylovSteps: 0 };
  /** Whether the last step was as good as Newton's. */
  superlinear = false;
  private readonly vectors;
  private readonly residual: Float64Array;
  private readonly step: Float64Array;
  private readonly start: Float64Array;
  private courant = 0;

  constructor(
    runtime: Runtime,
    private readonly stepper: Stepper,
    private readonly options: Pick<AgglomerationOptions, 'multigrid' | 'krylov'>,
  ) {
    const { size } = stepper.operator;
    this.vectors = vectorsOfLength(runtime, size);
    [this.residual, this.step, this.start] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  }

  *solve(
    { courant, patience, whileMoving, idleNewtonSteps = Infinity }: Start,
    state: Float64Array,
    rhs: Float64Array,
    goal: Goal,
  ): Steps<SolveReport> {
    const pacing = PACING[this.options.multigrid];
    const residuals = [this.measure(state, rhs)];
    if (!Number.isFinite(residuals[0])) return { reason: 'diverged', residuals };
    let krylov = false;
    /** How often the cycle may yet be recalled, and the step until which it is. */
    const recall = { left: RECALL.times, until: 0 };
    let { damping } = pacing;
    let milestone = { count: 0, size: Infinity };
    let best = { newtonSteps: 0, size: Infinity };
    this.courant = Math.min(courant, pacing.mostCourant);
    for (let count = 0; ; count++) {
      const size = residuals[count];
      yield { iteration: count, residual: size };
      if (goal(residuals)) return { reason: 'converged', residuals };
      if (count > 0 && size < 0.5 * milestone.size) milestone = { count, size };
      const idle = count - milestone.count;
      const newtonSteps = this.steps.krylovSteps;
      if (size < 0.5 * best.size) best = { newtonSteps, size };
      if (newtonSteps - best.newtonSteps >= idleNewtonSteps) return { reason: 'stalled', residuals };
      if (this.courant < COURANT.least) return { reason: 'diverged', residuals };
      if (idle >= (krylov ? PATIENCE.krylov : PATIENCE.cycle)) return { reason: 'stalled', residuals };
      if (!krylov && idle > 0 && idle % PATIENCE.damping === 0)
        damping = Math.max(LEAST_DAMPING * pacing.damping, 0.8 * damping);

      this.stepper.begin(state, rhs, this.courant, krylov);
      this.start.set(state);
      residuals.push(krylov ? this.krylovStep(state, rhs, size) : this.cycleStep(state, rhs, size, damping));
      this.courant = Math.min(this.courant, krylov ? COURANT.most : pacing.mostCourant);
      const change = this.stepper.largestShare(state, this.step);
      if (whileMoving && !krylov && change > MOVING) this.courant = Math.min(this.courant, whileMoving);
      if (!this.options.krylov) continue;
      if (krylov) {
        if (this.superlinear || recall.left === 0 || change < RECALL.least || change > RECALL.most) continue;
        [recall.left, recall.until] = [recall.left - 1, count + RECALL.steps];
        this.courant = Math.min(Math.max(this.courant, RECALL.courant), pacing.mostCourant);
      } else {
        const calm =
          this.courant >= Math.min(NEWTON_RANGE.courant, pacing.mostCourant) && change < NEWTON_RANGE.change;
        const unruly = !(change < RECALL.most);
        if (!(count < recall.until ? unruly : calm || idle >= patience)) continue;
        if (unruly) recall.left = 0;
      }
      krylov = !krylov;
      milestone = { count, size: Infinity };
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
    this.steps.cycleSteps++;
    this.superlinear = false;
    this.stepper.byCycle(this.residual, this.step);
    this.stepper.move(state, this.step, damping);
    const reached = this.measure(state, rhs);
    if (!(reached < MOST_GROWTH * size)) return this.takeBack(state, rhs);
    const wild = this.stepper.largestShare(state, this.step) > WILD_CHANGE;
    this.courant *= wild ? 0.6 : reached < size ? 1.5 : reached < 1.2 * size ? 1 : 0.6;
    return reached;
  }

  /** The step is shortened until it lowers the residual of the unsteady equations (Ceze and Fidkowski 2013). */
  private krylovStep(state: Float64Array, rhs: Float64Array, size: number): number {
    const { stepper } = this;
    this.steps.krylovSteps++;
    this.superlinear = false;
    const left = stepper.byKrylov(this.residual, this.step);
    for (let length = 1; length >= SHORTEST_STEP; length /= 2) {
      state.set(this.start);
      stepper.move(state, this.step, length);
      const reached = this.measure(state, rhs);
      const unsteady = this.norm(stepper.unsteady(this.residual, this.start));
      if (!(unsteady < size)) continue;
      if (left > 0.6 || length < 0.5) this.courant /= 2;
      else if (length === 1) this.courant *= unsteady < 0.3 * size ? 4 : 2;
      else if (reached < size) this.courant *= 1.4;
      this.superlinear = reached < 0.3 * size;
      return reached;
    }
    return this.takeBack(state, rhs);
  }
}
