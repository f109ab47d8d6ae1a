// Newton's method on all five equations, held back by steps in time that lengthen as the flow settles (Kelley and
// Keyes 1998). A pace of 1 cancels the growth of k that its production would put on the diagonal.
import { clamp, type Iteration, type Operator, type Runtime, vectorsOfLength } from '@vcycle/core';
import type { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { addFiltered } from './filter';
import { TurbulentMultigrid } from './turbulent-multigrid';
import { G, K } from '../discretisation/equations/unknowns';

/** Picard's step has nothing gentler to fall back on, and is shortened instead. */
const MOST_HALVINGS = 4;
const FORCING = 0.05;
/** A step is refused if its linear solve leaves this share of the residual, or if it multiplies the residual by this. */
const REFUSED = { linear: 0.5, growth: 4 };
/** The root mean square of a step's changes, each as a share of its unknown's size, that the pace aims at. */
const AIMED_CHANGE = 0.2;
/** The pace at the start and at most; from which the step is Picard's; and below which it is as good as Newton's. */
const PACE = { most: 1, picard: 0.3, fromGuess: 0.01, afterRefusal: 0.01, settled: 0.003 };
/** From rest, k and g are held until the flow changes little in a long step, or for so many steps. */
const THAW = { change: 0.1, steps: 6 };

export class PseudoTime implements Iteration {
  readonly operator: Operator;
  private readonly multigrid: TurbulentMultigrid;
  private readonly vectors;
  private readonly step: Float64Array;
  private readonly start: Float64Array;
  private readonly spare: Float64Array;
  private pace = PACE.most;
  private frozen = true;
  private heldSteps = 0;

  constructor(
    runtime: Runtime,
    private readonly equations: TurbulentEquations,
  ) {
    const { size } = equations;
    this.operator = equations.weighed;
    this.multigrid = new TurbulentMultigrid(runtime, equations);
    this.vectors = vectorsOfLength(runtime, size);
    [this.step, this.start, this.spare] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  }

  work(): { cycles: number; workUnits: number } {
    return { cycles: this.multigrid.cycles, workUnits: this.multigrid.smoothed / this.equations.size };
  }

  /** Whether the steps are as good as Newton's, so that a small one means a small error. */
  get settled(): boolean {
    return !this.frozen && this.pace < PACE.settled;
  }

  begin(fromRest: boolean): void {
    this.heldSteps = 0;
    [this.frozen, this.pace] = [fromRest, fromRest ? PACE.most : PACE.fromGuess];
  }

  advance(state: Float64Array, rhs: Float64Array, residual: Float64Array): void {
    const { multigrid, step, start, spare } = this;
    const size = this.sizeOf(residual);
    start.set(state);
    for (;;) {
      const kind = this.frozen ? 'flow' : this.pace >= PACE.picard ? 'picard' : 'newton';
      this.equations.linearise(state, multigrid.matrix, kind);
      this.equations.addInertia(multigrid.matrix, this.frozen ? PACE.settled : this.pace);
      multigrid.solve(step, residual, FORCING);
      multigrid.matrix.residual(step, residual, spare);
      const left = this.sizeOf(spare) / size;
      let [change, growth] = [0, Infinity];
      for (let halvings = 0; !(growth < REFUSED.growth) && halvings <= MOST_HALVINGS; halvings++) {
        state.set(start);
        change = addFiltered(this.equations, state, step, 0.5 ** halvings);
        this.operator.residual(state, rhs, spare);
        growth = this.sizeOf(spare) / size;
        if (kind !== 'picard') break;
      }
      if (kind !== 'newton' || (left < REFUSED.linear && growth < REFUSED.growth)) {
        this.adjustPace(change, growth);
        return;
      }
      state.set(start);
      this.pace = clamp(5 * this.pace, PACE.afterRefusal, PACE.most);
    }
  }

  private adjustPace(change: number, growth: number): void {
    if (this.frozen) {
      this.frozen = change > THAW.change && ++this.heldSteps < THAW.steps;
      return;
    }
    const factor = clamp(change / AIMED_CHANGE, 0.2, growth < 1 ? 0.8 : 3);
    const pace =
      growth > 1.2 ? Math.max(factor, 1.5) * Math.max(this.pace, PACE.settled) : factor * this.pace;
    this.pace = Math.min(PACE.most, pace);
  }

  /** The norm of a residual's equations that are being solved, for which it zeroes the others. */
  private sizeOf(residual: Float64Array): number {
    if (this.frozen)
      for (let first = 0; first < residual.length; first += 5) residual[first + K] = residual[first + G] = 0;
    return Math.sqrt(this.vectors.dot(residual, residual));
  }
}
