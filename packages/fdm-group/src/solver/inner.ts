// The solvers of one scalar equation, between which the outer iteration alternates.
import { multigridCycle, type Operator, type Runtime, type Smoother } from '@vcycle/core';
import { NodeLattice } from '../discretisation/lattice';
import { type LevelParts, scalarLevel } from '../discretisation/level';
import { bestFactor, MOST_PRECONDITIONED_FACTOR, sweepsPerEFold } from './relaxation';
import type { GroupOptions } from '../options';
import { halvings } from '../discretisation/tiling';
import { latticeTransfers } from './transfer';

/** One sweep of it is one inner iteration: a sweep of SOR, or a cycle. */
export interface InnerSolver extends Smoother {
  readonly operator: Operator;
  /** The relaxation factor where the flow is slow. */
  readonly factor: number;
  /** Takes note of a new ψ. */
  refresh(): void;
  /** The iterations that an outer step should spend, where the stencil's typical half Péclet number is this. */
  iterationsPerStep(halfPeclet: number): number;
  work(): { cycles: number; workUnits: number };
}

export interface InnerParts extends Pick<LevelParts, 'lattice' | 'equation' | 'psi'> {
  readonly options: GroupOptions;
  /** A cycle's sweeps before the coarse correction, and again after it. */
  readonly smoothing: number;
}

/** An outer step cuts each equation's smoothest error by e to this power. */
const E_FOLDS_PER_STEP = 2;
/** In fast flow ω gets only this power: solving it well for a ψ that is about to change unsettles the outer iteration. */
const E_FOLDS_IN_FAST_FLOW = 0.25;
const COARSEST_E_FOLDS = 4;
/** With less, the coarse levels' smoothing is unstable in fast flow. With more, they correct less. */
const COARSE_UPWINDING = 0.7;

export function sorSolver(runtime: Runtime, { lattice, equation, psi, options }: InnerParts): InnerSolver {
  const { preconditioner } = options;
  const best = bestFactor(lattice);
  const coupledFactor = options.relaxation || Math.min(best, MOST_PRECONDITIONED_FACTOR);
  const factor = preconditioner === 'every' ? coupledFactor : options.relaxation || best;
  const { operator, smoother } = scalarLevel(runtime, {
    lattice,
    equation,
    psi,
    factor,
    coupledFactor,
    preconditioner,
  });
  let workUnits = 0;
  return {
    operator,
    factor,
    smooth(state, rhs, sweeps) {
      smoother.smooth(state, rhs, sweeps);
      workUnits += sweeps;
    },
    refresh: () => undefined,
    iterationsPerStep(halfPeclet) {
      const typical = Math.min(factor, 2 / (1 + (equation.underRelaxation * halfPeclet) / 2));
      const sweeps = Math.max(
        E_FOLDS_PER_STEP * sweepsPerEFold(lattice, factor),
        E_FOLDS_IN_FAST_FLOW * sweepsPerEFold(lattice, typical),
      );
      return Math.ceil(sweeps) + 1;
    },
    // With no multigrid, the plain iterations are counted.
    work: () => ({ cycles: workUnits, workUnits }),
  };
}

/** V-cycles. Coarse levels restate the stencil with the injected ψ, and SOR solves the coarsest. */
export function multigridSolver(runtime: Runtime, parts: InnerParts): InnerSolver {
  const { lattice, equation, psi, options, smoothing } = parts;
  const lattices = halvings([lattice.nx, lattice.ny]).map(
    (counts, depth) => new NodeLattice(lattice.rotated, counts, lattice.spacing * 2 ** depth),
  );
  const coarsest = lattices[lattices.length - 1];
  const factor = options.relaxation || 1;
  const streamFunctions = lattices.map(({ size }, depth) =>
    depth === 0 ? psi : runtime.arena.doubles(size),
  );
  const levels = lattices.map((level, depth) =>
    scalarLevel(runtime, {
      lattice: level,
      equation,
      psi: streamFunctions[depth],
      factor: level === coarsest ? Math.min(bestFactor(level), options.relaxation || 2) : factor,
      upwinding: depth === 0 || options.iteration === 'paper' ? 0 : COARSE_UPWINDING,
    }),
  );
  const transfers = latticeTransfers(runtime, lattices);
  const cycle = multigridCycle(
    runtime,
    { levels, transfers },
    {
      shape: 'V',
      scheme: 'linear',
      preSweeps: smoothing,
      postSweeps: smoothing,
      coarsestSweeps: Math.ceil(COARSEST_E_FOLDS * sweepsPerEFold(coarsest, bestFactor(coarsest))),
    },
  );
  return {
    operator: cycle.operator,
    factor,
    smooth(state, rhs, cycles) {
      cycle.smooth(state, rhs, cycles);
    },
    refresh() {
      transfers.forEach((transfer, depth) => {
        transfer.restrictState(streamFunctions[depth], streamFunctions[depth + 1]);
      });
    },
    iterationsPerStep: () => 1,
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  };
}
