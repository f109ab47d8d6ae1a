// The levels at one step in pseudo-time, and the two multigrid cycles on them.
import {
  multigridCycle,
  type Operator,
  type Runtime,
  type Smoother,
  sparseTransfer,
  type Transfer,
} from '@vcycle/core';
import type { AgglomerationOptions } from '../method';
import { type Equations, type LevelEquations, partOf } from '../discretisation/equations';

/**
 * The coefficients of each stage, with the Courant number in them (van Leer, Tai and Powell 1989). Those of second order
 * are for κ = 1/3, at 0.9 of their Courant number, which keeps them stable where the limiter makes the scheme first order.
 */
const STAGES = {
  3: { firstOrder: [0.222, 0.6, 1.5], secondOrder: [0.344, 0.598, 1.193] },
  5: { firstOrder: [0.133, 0.316, 0.594, 1.103, 2.5], secondOrder: [0.208, 0.386, 0.63, 1.014, 1.95] },
};
const FLOW_SWEEPS = 4;
/**
 * A W-cycle visits the coarsest levels many times, and where their few volumes miss a shock and a wall layer, their full
 * corrections make the lift swing for ever. So this share is taken, by the levels from this depth down.
 */
const DEEP_CORRECTION = { share: 0.5, fromDepth: 2 };
/** Three sweeps of damped Jacobi. */
const DIFFUSION = { sweeps: 3, damping: 0.8 };

/** One sweep of it is a cycle on the equations of the step. */
export interface StepCycle extends Smoother {
  readonly cycles: number;
  readonly workUnits: number;
}

export class Hierarchy {
  private courant = Infinity;
  private renews = false;
  /** For each level but the coarsest, and each set of unknowns. */
  private readonly transfers: Transfer[][];
  /** Those of the coarse levels at the start of the step. */
  private readonly states: Float64Array[];
  private readonly levels: readonly LevelEquations[];

  constructor(
    private readonly runtime: Runtime,
    private readonly equations: Equations,
    private readonly options: AgglomerationOptions,
  ) {
    this.levels = equations.levels;
    const coarse = this.levels.slice(1);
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

  /**
   * Begins a step from this state. Each level is linearised about its own restriction of it, or with `renews`, anew
   * whenever a nonlinear cycle smooths it.
   */
  beginStep(state: Float64Array, courant: number, renews: boolean): void {
    [this.courant, this.renews] = [courant, renews];
    const states = [state, ...this.states];
    this.levels.forEach((level, depth) => {
      if (depth > 0) this.across(depth - 1, 'restrictState', states[depth - 1], states[depth]);
      level.freeze?.(states[depth]);
      if (!renews) this.factor(level, states[depth]);
    });
  }

  /** out −= the term of pseudo-time for `x`, `sign` times. */
  subtractInertia(level: LevelEquations, sign: number, x: Float64Array, out: Float64Array): void {
    if (this.courant === Infinity) return;
    level.matrices.forEach((matrix, set) => {
      matrix.subtractInertia(sign * this.courant, partOf(level, set, x), partOf(level, set, out));
    });
  }

  /** For (Jacobian + inertia) step = rhs. Each set of unknowns has a cycle of its own. */
  linearCycle(jacobi: boolean): StepCycle {
    const { levels } = this;
    const sweeps = this.equations.convects ? FLOW_SWEEPS : DIFFUSION.sweeps;
    const cycles = levels[0].matrices.map((_, set) =>
      multigridCycle(
        this.runtime,
        {
          levels: levels.map(({ matrices }) => ({
            operator: matrices[set],
            smoother: {
              smooth: (state, rhs, count) => {
                matrices[set].relax(state, rhs, count, jacobi, this.equations.damping);
              },
            },
          })),
          transfers: this.transfers.map((transfers) => transfers[set]),
        },
        { shape: 'W', scheme: 'linear', preSweeps: 0, postSweeps: sweeps, coarsestSweeps: sweeps },
      ),
    );
    return {
      get cycles() {
        return cycles[0].cycles;
      },
      get workUnits() {
        return cycles[0].workUnits;
      },
      smooth(state, rhs, count) {
        cycles.forEach((cycle, set) => {
          const own = partOf(levels[0], set, state);
          cycle.smooth(own, partOf(levels[0], set, rhs), count);
          levels[0].matrices[set].clearHeld(own);
        });
      },
    };
  }

  /** For N(state) + inertia × state = rhs. */
  nonlinearCycle(): StepCycle {
    const { levels } = this;
    const { convects } = this.equations;
    const [change, start] = [0, 1].map(() => this.runtime.arena.doubles(levels[0].size));
    const operators = levels.map((level): Operator => ({
      size: level.size,
      residual: (state, rhs, out) => {
        level.residual(state, rhs, out);
        this.subtractInertia(level, 1, state, out);
      },
    }));
    const smootherOf = (level: LevelEquations, operator: Operator): Smoother => {
      const stages = convects
        ? STAGES[this.options.stages][level.reconstructs ? 'secondOrder' : 'firstOrder']
        : [DIFFUSION.damping];
      const [own, before] = [change, start].map((vector) => vector.subarray(0, level.size));
      return {
        smooth: (state, rhs, sweeps) => {
          if (this.renews) this.factor(level, state);
          for (let sweep = 0; sweep < sweeps; sweep++) {
            before.set(state);
            for (const stage of stages) {
              operator.residual(state, rhs, own);
              level.matrices.forEach((matrix, set) => {
                matrix.solveLines(partOf(level, set, own));
              });
              state.set(before);
              level.move(state, own, stage);
            }
          }
        },
      };
    };
    const transfers = this.transfers.map((_, depth): Transfer => ({
      restrictState: (fine, coarse) => {
        this.across(depth, 'restrictState', fine, coarse);
      },
      restrictResidual: (fine, coarse) => {
        this.across(depth, 'restrictResidual', fine, coarse);
      },
      addCorrection: (coarse, fine) => {
        const [above, below] = [levels[depth], levels[depth + 1]];
        change.fill(0, 0, above.size);
        above.matrices.forEach((matrix, set) => {
          this.transfers[depth][set].addCorrection(partOf(below, set, coarse), partOf(above, set, change));
          matrix.clearHeld(partOf(above, set, change));
        });
        above.move(fine, change, convects && depth >= DEEP_CORRECTION.fromDepth ? DEEP_CORRECTION.share : 1);
      },
    }));
    const sweeps = convects ? 1 : DIFFUSION.sweeps;
    return multigridCycle(
      this.runtime,
      {
        levels: levels.map((level, depth) => ({
          operator: operators[depth],
          smoother: smootherOf(level, operators[depth]),
        })),
        transfers,
      },
      { shape: 'W', scheme: 'fas', preSweeps: 0, postSweeps: sweeps, coarsestSweeps: sweeps },
    );
  }

  private factor(level: LevelEquations, state: Float64Array): void {
    level.linearise(state);
    for (const matrix of level.matrices) matrix.factor(this.courant);
  }

  private across(
    depth: number,
    how: 'restrictState' | 'restrictResidual',
    fine: Float64Array,
    coarse: Float64Array,
  ): void {
    this.transfers[depth].forEach((transfer, set) => {
      transfer[how](partOf(this.levels[depth], set, fine), partOf(this.levels[depth + 1], set, coarse));
    });
  }
}
