import type { Allocator } from '../runtime/arena';
import type { Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';
import type { SparsePattern } from '../solvers/dissection';
import type { Transfer } from '../solvers/roles';

/** Each fine node, a row, as a weighted sum of coarse nodes. */
export interface Interpolation extends SparsePattern {
  readonly weights: Float64Array;
  readonly coarseCount: number;
}

function transposed(
  { rowStarts, columns, weights, coarseCount }: Interpolation,
  store: Allocator,
): Interpolation {
  const rows = rowStarts.length - 1;
  const starts = store.integers(coarseCount + 2);
  for (let entry = 0; entry < rowStarts[rows]; entry++) starts[columns[entry] + 2]++;
  for (let column = 2; column < starts.length; column++) starts[column] += starts[column - 1];
  const result = { columns: store.integers(rowStarts[rows]), weights: store.doubles(rowStarts[rows]) };
  for (let row = 0; row < rows; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const place = starts[columns[entry] + 1]++;
      result.columns[place] = row;
      result.weights[place] = weights[entry];
    }
  }
  return { ...result, rowStarts: starts.subarray(0, coarseCount + 1), coarseCount: rows };
}

/** For each coarse node, the mean of the fine ones that are copies of it. */
function meanOfCopies(restriction: Interpolation, store: Allocator): Interpolation {
  const { rowStarts } = restriction;
  const weights = store.doubles(restriction.weights.length);
  for (let row = 0; row < rowStarts.length - 1; row++) {
    let copies = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      copies += weights[entry] = Number(restriction.weights[entry] === 1);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) weights[entry] /= copies;
  }
  return { ...restriction, weights };
}

export type Components = 1 | 2 | 3 | 4 | 5;

export interface SparseTransfer extends Transfer {
  /** The same for nodes with another number of components. It shares this one's tables. */
  withComponents(components: Components): Transfer;
}

/**
 * The transfers of an interpolation P between nodes that have up to five `components` side by side. Residuals
 * are restricted by Pᵀ, which suits equations that are integrals. A state is restricted only if `states` is set,
 * and each coarse node then needs a fine one that has it with the weight 1. P is copied, unless `inArena` says that
 * it lies there already and will stay as it is.
 */
export function sparseTransfer(
  runtime: Runtime,
  given: Interpolation,
  {
    components,
    states = false,
    inArena = false,
  }: { components: Components; states?: boolean; inArena?: boolean },
): SparseTransfer {
  const { arena } = runtime;
  const kernels = coreKernels(runtime);
  const interpolation = inArena
    ? given
    : {
        rowStarts: arena.copyOf(given.rowStarts),
        columns: arena.copyOf(given.columns),
        weights: arena.copyOf(given.weights),
        coarseCount: given.coarseCount,
      };
  const restriction = transposed(interpolation, arena);
  const mean = states ? meanOfCopies(restriction, arena) : undefined;

  function withComponents(width: Components): Transfer {
    function product({ rowStarts, columns, weights }: Interpolation, adds: number) {
      const rows = runtime.span(rowStarts.length - 1, columns.length / rowStarts.length);
      return (from: Float64Array, to: Float64Array) => {
        kernels.weighNodes(rows, width, rowStarts, columns, weights, from, to, adds);
      };
    }
    return {
      addCorrection: product(interpolation, 1),
      restrictResidual: product(restriction, 0),
      restrictState: mean
        ? product(mean, 0)
        : () => {
            throw new TypeError('This transfer was made without `states`.');
          },
    };
  }
  return { ...withComponents(components), withComponents };
}
