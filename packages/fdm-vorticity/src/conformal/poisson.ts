import { multigridCycle, type Runtime, type Transfer } from '@vcycle/core';
import { type AnnulusGrid, coarsenedAnnulus } from './grid';
import { type AnnulusLevel, annulusLevel } from './level';
import type { ConformalOptions } from './method';
import { annulusTransfer } from './transfer';

export interface AnnulusHierarchy {
  readonly levels: readonly AnnulusLevel[];
  readonly transfers: readonly Transfer[];
}

const SAWTOOTH = { shape: 'V', scheme: 'linear', preSweeps: 0, postSweeps: 2, coarsestSweeps: 2 } as const;

export function annulusHierarchy(
  runtime: Runtime,
  grid: AnnulusGrid,
  options: Pick<ConformalOptions, 'stencil' | 'transfers' | 'coarsening'>,
): AnnulusHierarchy {
  const levels = coarsenedAnnulus(grid, options.coarsening === 'semi').map((nodes) =>
    annulusLevel(runtime, nodes, options.stencil),
  );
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
