import {
  multigridCycle,
  onOneThread,
  type Runtime,
  type Smoother,
  type Transfer,
  vectorsOfLength,
} from '@vcycle/core';
import { type AnnulusGrid, coarsenedAnnulus } from '../discretisation/grid';
import { type AnnulusLevel, annulusLevel } from '../discretisation/level';
import type { ConformalOptions } from '../method';
import { annulusTransfer } from './transfer';

export interface AnnulusHierarchy {
  readonly levels: readonly AnnulusLevel[];
  readonly transfers: readonly Transfer[];
}

const SAWTOOTH = { shape: 'V', scheme: 'linear', preSweeps: 0, postSweeps: 2, coarsestSweeps: 2 } as const;

/** On so few nodes, elimination takes less time than the calls of a cycle do. */
const MOST_ELIMINATED = 200;

/** Solves a level's Dirichlet problem outright, whatever the number of sweeps. */
function elimination({ runtime, kernels, operator }: AnnulusLevel): Smoother {
  const { size } = operator;
  const stride = size + 2;
  const vectors = vectorsOfLength(runtime, size);
  const [matrix, swaps, unit, change] = [size * stride, size, size, size].map((n) =>
    runtime.arena.doubles(n),
  );
  for (let node = 0; node < size; node++) {
    unit[node] = -1;
    operator.residual(unit, swaps, change);
    unit[node] = 0;
    // A node on a wall or in the padding has no equation, and is not changed.
    if (change[node] === 0) matrix[node * stride + node] = 1;
    else for (let row = 0; row < size; row++) matrix[row * stride + node] = change[row];
  }
  const rows = onOneThread(size);
  kernels.factorDense(rows, stride, matrix, swaps);
  return {
    smooth(state, rhs) {
      operator.residual(state, rhs, change);
      kernels.solveDense(rows, stride, matrix, swaps, change);
      vectors.combine(state, 1, state, 1, change);
    },
  };
}

export function annulusHierarchy(
  runtime: Runtime,
  grid: AnnulusGrid,
  options: Pick<ConformalOptions, 'stencil' | 'transfers' | 'coarsening'>,
): AnnulusHierarchy {
  const levels: AnnulusLevel[] = [];
  for (const nodes of coarsenedAnnulus(grid, options.coarsening === 'semi')) {
    // The steps of coarser grids jump, which five points would not follow any better.
    const stencil = nodes !== grid && options.stencil === 5 ? 4 : options.stencil;
    const level = annulusLevel(runtime, nodes, stencil);
    const small = level.operator.size <= MOST_ELIMINATED;
    levels.push(small ? { ...level, smoother: elimination(level) } : level);
    if (small) break;
  }
  const implicit = options.transfers === 'implicit';
  return {
    levels,
    transfers: levels.slice(1).map((coarse, k) => annulusTransfer(levels[k], coarse, implicit)),
  };
}

/** The sawtooth cycle for the Dirichlet problem of level number `depth`. */
export function poissonCycle(
  { levels, transfers }: AnnulusHierarchy,
  depth: number,
): ReturnType<typeof multigridCycle> {
  const below = { levels: levels.slice(depth), transfers: transfers.slice(depth) };
  return multigridCycle(levels[depth].runtime, below, SAWTOOTH);
}
