import type { Transfer } from '@vcycle/core';
import { interpolationOnSides } from '../elements/interpolation';
import { fieldsOf, moveState } from '../elements/space';
import { type CellTable, whole } from './cell-table';

function clearFixed({ kernels, fixed }: CellTable, values: Float64Array): void {
  kernels.clearAt(whole(fixed.length), fixed, values);
}

/** Corrections are interpolated to the fine cells' sides, and residuals restricted by the transpose. Fixed unknowns stay 0. */
export function transferBetween(fine: CellTable, coarse: CellTable): Transfer {
  const { runtime, kernels } = fine;
  const { arena } = runtime;
  const [velocity, pressure] = (['velocity', 'pressure'] as const).map((lattice) => {
    const { starts, columns, weights } = interpolationOnSides(coarse.space[lattice], fine.space[lattice]);
    const matrix = [arena.copyOf(starts), arena.copyOf(columns), arena.copyOf(weights)] as const;
    return { matrix, rows: runtime.span(starts.length - 1, 1) };
  });
  const byField = (onFine: Float64Array, onCoarse: Float64Array) => {
    const coarseFields = fieldsOf(coarse.space, onCoarse);
    return fieldsOf(fine.space, onFine).map((values, field) => ({
      ...(field < fine.space.fields ? velocity : pressure),
      fineValues: values,
      coarseValues: coarseFields[field],
    }));
  };

  return {
    restrictState(from, to) {
      moveState(fine.space, from, coarse.space, to);
    },
    restrictResidual(from, to) {
      clearFixed(fine, from);
      for (const { rows, matrix, fineValues, coarseValues } of byField(from, to.fill(0)))
        kernels.addTransposed(whole(rows.count), ...matrix, fineValues, coarseValues);
      clearFixed(coarse, to);
    },
    addCorrection(from, to) {
      clearFixed(coarse, from);
      for (const { rows, matrix, fineValues, coarseValues } of byField(to, from))
        kernels.addInterpolated(rows, ...matrix, coarseValues, fineValues);
      clearFixed(fine, to);
    },
  };
}
