// The Dirichlet problem Δx = rhs, by Chou's sawtooth cycle: a V-cycle that relaxes only on its way back to the finest grid.
import {
  denseSolver,
  finish,
  iterate,
  multigridCycle,
  reduceBy,
  type Runtime,
  type Smoother,
  type Transfer,
  vectorsOfLength,
} from '@vcycle/core';
import { type AnnulusGrid, coarsenedAnnulus } from '../discretisation/grid';
import { type AnnulusLevel, annulusLevel } from '../discretisation/level';
import type { ConformalOptions } from '../options';
import { gmresRelaxation, qmrRelaxation } from './relaxation';
import { annulusTransfer } from './transfer';

export interface AnnulusHierarchy {
  readonly levels: readonly (AnnulusLevel & { readonly smoother: Smoother })[];
  readonly transfers: readonly Transfer[];
  /** Whether the finest level is so small that it is the only one, and is solved directly. */
  readonly isDirect: boolean;
}

export type PoissonCycle = ReturnType<typeof multigridCycle>;

/** Improves `state`, whose values on the walls are data. */
export type PoissonSolver = (state: Float64Array, rhs: Float64Array, forCorrector: boolean) => void;

const SAWTOOTH = { shape: 'V', scheme: 'linear', preSweeps: 0, postSweeps: 2, coarsestSweeps: 2 } as const;

/** On so few nodes, a direct solve takes less time than the calls of a cycle do. */
const MOST_DIRECT = 200;

function setColumn(matrix: Float64Array, stride: number, column: number, values: Float64Array): void {
  for (let row = 0; row < values.length; row++) matrix[row * stride + column] = values[row];
}

/** Solves a level's Dirichlet problem directly, whatever the number of sweeps. */
function directSmoother({ runtime, operator }: AnnulusLevel): Smoother {
  const { size } = operator;
  const vectors = vectorsOfLength(runtime, size);
  const [unit, zero, change] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  const solve = denseSolver(runtime, size, (matrix, stride) => {
    for (let node = 0; node < size; node++) {
      unit[node] = -1;
      operator.residual(unit, zero, change);
      unit[node] = 0;
      // A node on a wall or in the padding has no equation, and is not changed.
      if (change[node] === 0) matrix[node * stride + node] = 1;
      else setColumn(matrix, stride, node, change);
    }
  });
  return {
    smooth(state, rhs) {
      operator.residual(state, rhs, change);
      solve(change);
      vectors.combine(state, 1, state, 1, change);
    },
  };
}

export function annulusHierarchy(
  runtime: Runtime,
  grid: AnnulusGrid,
  options: Pick<ConformalOptions, 'stencil' | 'transfers' | 'coarsening' | 'iteration'>,
): AnnulusHierarchy {
  const relaxation = options.iteration === 'paper' ? qmrRelaxation : gmresRelaxation;
  const levels = [];
  for (const nodes of coarsenedAnnulus(grid, options.coarsening === 'semi')) {
    // The steps of coarser grids jump, which five points would not follow any better.
    const stencil = nodes !== grid && options.stencil === 5 ? 4 : options.stencil;
    const level = annulusLevel(runtime, nodes, stencil);
    const small = level.operator.size <= MOST_DIRECT;
    levels.push({ ...level, smoother: small ? directSmoother(level) : relaxation(level) });
    if (small) break;
  }
  const implicit = options.transfers === 'implicit';
  const transfers = [];
  for (let k = 1; k < levels.length; k++) transfers.push(annulusTransfer(levels[k - 1], levels[k], implicit));
  return { levels, transfers, isDirect: levels[0].operator.size <= MOST_DIRECT };
}

/** The sawtooth cycle for the Dirichlet problem of level number `depth`. */
export function poissonCycle({ levels, transfers }: AnnulusHierarchy, depth: number): PoissonCycle {
  const below = { levels: levels.slice(depth), transfers: transfers.slice(depth) };
  return multigridCycle(levels[depth].runtime, below, SAWTOOTH);
}

/** Beyond this η*, cells are longer across the gap than around it, and the cycle is slower: each solve takes one more. */
const DEEP = 1.2;

/**
 * One cycle, or a few. A short wave in the walls' ω moves ψ little, so the finer the grid, the less error the
 * corrector can bear: its solves take one more cycle for each fivefold of the nodes around beyond 50.
 */
export function inexactPoisson({ grid: { xi, eta } }: AnnulusLevel, cycle: PoissonCycle): PoissonSolver {
  const cycles = eta[eta.length - 1] > DEEP ? 2 : 1;
  const more = Math.max(0, Math.ceil(Math.log(xi.length / 50) / Math.log(5)));
  return (state, rhs, forCorrector) => {
    cycle.smooth(state, rhs, forCorrector ? cycles + more : cycles);
  };
}

/** The paper solves each Poisson problem to convergence, and gives no tolerance. */
const CONVERGED = reduceBy(1e-8);

/** Cycles until the residual has converged, or until rounding ends its fall. */
export function convergedPoisson({ runtime }: AnnulusLevel, cycle: PoissonCycle): PoissonSolver {
  const solver = iterate(runtime, cycle, { patience: 4 });
  return (state, rhs) => {
    finish(solver.solve(state, rhs, CONVERGED));
  };
}
