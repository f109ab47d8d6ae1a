// The rule of a flow's pseudo-transient continuation: how the Courant number follows the residual, and which kind of step
// comes next.
//
// Steps by the cycle alone are cheap and robust, so they form the shocks and boundary layers. Newton-Krylov steps take
// over once the changes are small, or once the cycle alone makes no more progress.
import { clamp, type StepVerdict, type TimeStepControl, type TrialStep } from '@vcycle/core';
import type { AgglomerationOptions } from '../options';
import type { StepSolver } from './step-solver';

export interface StartUp {
  /** Of the first step. */
  readonly courant: number;
  /** The start-up ends after this many steps that have not halved the least residual. */
  readonly patience: number;
  /** The greatest Courant number of steps by the cycle alone, while a shock is on the move. */
  readonly whileMoving?: number;
  /** The solve has stalled after this many Newton steps that have not halved its least residual, whatever came between. */
  readonly idleNewtonSteps?: number;
}

/**
 * The under-relaxation of a step by the cycle alone. The true Jacobian is over twice the first-order one for some errors,
 * chiefly through the eddy viscosity, so a full linear step would make those grow. The stages of FAS have their own.
 */
const UNDER_RELAXATION = { linear: 0.7, fas: 1 };
/** Each time that the cycle alone runs out of patience, that is multiplied by `factor`, down to `least` of the first. */
const SHORTENING = { factor: 0.8, least: 0.5 };
const COURANT = { least: 1e-3, cycle: 1e6, krylov: 1e9 };
/** A step by the cycle alone is taken back if it multiplies the residual by more than this. */
const MOST_GROWTH = 4;
/** Relative changes of a node: that of a step that the update mostly cut short, and that of a shock entering its cell. */
const CHANGE = { limited: 2, movingShock: 0.1 };
const SHORTEST_STEP = 1 / 8;
/** In steps that have not halved the least residual. */
const PATIENCE = { shortening: 40, cycle: 240, krylov: 60 };
/** Newton's method takes over when a step at this Courant number makes no greater relative change than this. */
const NEWTON_RANGE = { courant: 100, change: 0.02 };
/**
 * A shock that has some cells to go moves as far in a step by the cycle alone as in one of Newton's, which costs ten
 * times as much. So after a slow Newton step with a change in this range, the cycle has some more steps.
 */
const RETURN_TO_CYCLE = { least: 0.005, most: 0.2, steps: 20, times: 5, courant: 1000 };

/** It serves one solve. */
export class CourantControl implements TimeStepControl {
  /** The Courant number. */
  timeStep: number;
  /** Whether the next step is by Newton-Krylov. */
  krylov = false;
  /** Whether the last step was as good as Newton's. */
  superlinear = false;
  private underRelaxation: number;
  /** The steps so far, and those of Newton-Krylov among them. */
  private readonly counts = { all: 0, newton: 0 };
  /** When the least residual was last halved: among the steps of this kind in a row, and in the whole solve. */
  private halved = { count: 0, residual: Infinity };
  private halvedInSolve = { newtonCount: 0, residual: Infinity };
  /** How often the solve may yet return to the cycle alone, and the step until which it has. */
  private readonly returns = { left: RETURN_TO_CYCLE.times, until: 0 };

  constructor(
    private readonly solver: StepSolver,
    private readonly options: Pick<AgglomerationOptions, 'multigrid' | 'krylov'>,
    private readonly start: StartUp,
  ) {
    this.timeStep = start.courant;
    this.underRelaxation = UNDER_RELAXATION[options.multigrid];
  }

  /** What the next step is multiplied by. */
  get weight(): number {
    return this.krylov ? 1 : this.underRelaxation;
  }

  judge(trial: TrialStep): StepVerdict {
    if (this.counts.all === 0) this.halvedInSolve.residual = trial.before;
    this.superlinear = false;
    const verdict = this.krylov ? this.judgeNewtonStep(trial) : this.judgeCycleStep(trial);
    if (typeof verdict === 'number') return verdict;
    const accepted = verdict === 'accept';
    if (!accepted) this.timeStep /= 10;
    this.timeStep = Math.min(this.timeStep, this.krylov ? COURANT.krylov : COURANT.cycle);
    const change = this.solver.largestRelativeChange(accepted ? trial.state : trial.start, trial.step);
    if (!this.krylov && change > CHANGE.movingShock)
      this.timeStep = Math.min(this.timeStep, this.start.whileMoving ?? Infinity);
    if (this.krylov) this.counts.newton++;
    if (this.krylov ? this.returnsToCycle(change) : this.turnsToNewton(change)) {
      this.krylov = !this.krylov;
      this.halved = { count: this.counts.all, residual: Infinity };
    }
    this.record(accepted ? trial.after : trial.before);
    return verdict;
  }

  failure(): 'stalled' | 'diverged' | undefined {
    const { idleNewtonSteps = Infinity } = this.start;
    if (this.counts.newton - this.halvedInSolve.newtonCount >= idleNewtonSteps) return 'stalled';
    if (this.timeStep < COURANT.least) return 'diverged';
    return this.idleSteps >= (this.krylov ? PATIENCE.krylov : PATIENCE.cycle) ? 'stalled' : undefined;
  }

  private get idleSteps(): number {
    return this.counts.all - this.halved.count;
  }

  private judgeCycleStep({ state, step, before, after }: TrialStep): StepVerdict {
    if (!(after < MOST_GROWTH * before)) return 'reject';
    const limited = this.solver.largestRelativeChange(state, step) > CHANGE.limited;
    this.timeStep *= limited ? 0.6 : after < before ? 1.5 : after < 1.2 * before ? 1 : 0.6;
    return 'accept';
  }

  /** The step is shortened until it lowers the residual of the unsteady equations (Ceze and Fidkowski 2013). */
  private judgeNewtonStep(trial: TrialStep): StepVerdict {
    const { length, before, after } = trial;
    const unsteady = this.solver.unsteadyResidual(trial.state, trial.start, trial.residual);
    if (!(unsteady < before)) return length > SHORTEST_STEP ? length / 2 : 'reject';
    if (trial.linearResidual > 0.6 || length < 0.5) this.timeStep /= 2;
    else if (length === 1) this.timeStep *= unsteady < 0.3 * before ? 4 : 2;
    else if (after < before) this.timeStep *= 1.4;
    this.superlinear = after < 0.3 * before;
    return 'accept';
  }

  private turnsToNewton(change: number): boolean {
    if (!this.options.krylov) return false;
    const small = this.timeStep >= NEWTON_RANGE.courant && change < NEWTON_RANGE.change;
    const large = !(change < RETURN_TO_CYCLE.most);
    const turns =
      this.counts.all < this.returns.until ? large : small || this.idleSteps >= this.start.patience;
    if (turns && large) this.returns.left = 0;
    return turns;
  }

  private returnsToCycle(change: number): boolean {
    const { least, most, steps, courant } = RETURN_TO_CYCLE;
    if (this.superlinear || this.returns.left === 0 || change < least || change > most) return false;
    this.returns.left--;
    this.returns.until = this.counts.all + steps;
    this.timeStep = clamp(this.timeStep, courant, COURANT.cycle);
    return true;
  }

  private record(residual: number): void {
    const count = ++this.counts.all;
    if (residual < 0.5 * this.halved.residual) this.halved = { count, residual };
    if (residual < 0.5 * this.halvedInSolve.residual)
      this.halvedInSolve = { newtonCount: this.counts.newton, residual };
    if (this.krylov || this.idleSteps === 0 || this.idleSteps % PATIENCE.shortening > 0) return;
    const least = SHORTENING.least * UNDER_RELAXATION[this.options.multigrid];
    this.underRelaxation = Math.max(least, SHORTENING.factor * this.underRelaxation);
  }
}
