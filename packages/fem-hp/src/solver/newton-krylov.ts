// Newton's method, with each step by GMRES around the multigrid cycle.
import { gmres, newton, type Runtime, type Solver } from '@vcycle/core';
import type { Equations } from './equations';

const RESTART = 20;
const MOST_CYCLES = 80;
/** The preconditioner is kept until the velocity has changed by these fractions of the typical speed, on the whole or anywhere. */
const STALE_CHANGE = { rootMeanSquare: 0.03, most: 0.3 };
/** A linear solve that leaves more than this of its residual is tried again, with a preconditioner that diffuses more. */
const FAILED = 0.5;
const UPWINDING = [0, 0.2, 1];

export class NewtonKrylov {
  readonly solver: Solver;
  private readonly krylov;
  cycles = 0;
  newtonSteps = 0;
  /** What the preconditioner was made for. */
  private linearised:
    | {
        readonly state: Float32Array;
        readonly parameters: Equations['parameters'];
        readonly transposed: boolean;
      }
    | undefined;

  constructor(
    runtime: Runtime,
    private readonly equations: Equations,
  ) {
    this.krylov = gmres(runtime, equations.jacobian, {
      restart: RESTART,
      single: true,
      preconditioner: (residual, correction) => {
        this.cycles++;
        equations.multigrid.precondition(residual, correction);
      },
    });
    this.solver = newton(runtime, equations, {
      solveLinear: (state, residual, step, forcing) => {
        this.newtonSteps++;
        this.reduce(state, residual, step, forcing, false);
      },
    });
  }

  /**
   * Moves `x` towards the solution of the Jacobian's equations at `state`, or of their transpose, until the residual
   * has fallen by `factor`. The last residual must have been at that state. Returns the fraction that is left.
   */
  reduce(
    state: Float64Array,
    rhs: Float64Array,
    x: Float64Array,
    factor: number,
    transposed: boolean,
  ): number {
    const { equations } = this;
    const start = transposed ? x.slice() : undefined;
    for (;;) {
      if (this.isStale(state, transposed)) this.linearise(state, transposed);
      const left = this.krylov.reduce(x, rhs, factor, MOST_CYCLES);
      const upwinding = UPWINDING.find((more) => more > equations.parameters.upwinding);
      if (left <= FAILED || upwinding === undefined || equations.parameters.density === 0) return left;
      equations.parameters = { ...equations.parameters, upwinding };
      if (start) x.set(start);
      else x.fill(0);
    }
  }

  private isStale(state: Float64Array, transposed: boolean): boolean {
    const {
      linearised,
      equations: { parameters, fields },
    } = this;
    if (linearised?.parameters !== parameters || linearised.transposed !== transposed) return true;
    let [squares, most] = [0, 0];
    for (let k = 0; k < state.length; k++) {
      for (const pressure = k + fields - 1; k < pressure; k++) {
        const change = Math.abs(state[k] - linearised.state[k]);
        squares += change * change;
        most = Math.max(most, change);
      }
    }
    return (
      most > STALE_CHANGE.most || Math.sqrt((squares * fields) / state.length) > STALE_CHANGE.rootMeanSquare
    );
  }

  private linearise(state: Float64Array, transposed: boolean): void {
    this.equations.linearise(state, transposed);
    const kept = this.linearised?.state ?? new Float32Array(state.length);
    kept.set(state);
    this.linearised = { state: kept, parameters: this.equations.parameters, transposed };
  }
}
