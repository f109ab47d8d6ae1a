import type { Transfer } from '@vcycle/core';
import { interpolation } from '../elements/interpolation';
import { fieldsOf, moveState } from '../elements/space';
import { type CellTable, doublesIn, integersIn, whole } from './cell-table';

/** Corrections are interpolated, and residuals restricted by the transpose. Fixed unknowns stay 0. */
export function transferBetween(fine: CellTable, coarse: CellTable): Transfer {
  const { runtime, kernels } = fine;
  const [velocity, pressure] = (['velocity', 'pressure'] as const).map((lattice) => {
    const { starts, columns, weights } = interpolation(coarse.space[lattice], fine.space[lattice]);
    const matrix = [
      integersIn(runtime, starts),
      integersIn(runtime, columns),
      doublesIn(runtime, weights),
    ] as const;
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
      for (const unknown of fine.fixed) from[unknown] = 0;
      for (const { rows, matrix, fineValues, coarseValues } of byField(from, to.fill(0)))
        kernels.addTransposed(whole(rows.count), ...matrix, fineValues, coarseValues);
      for (const unknown of coarse.fixed) to[unknown] = 0;
    },
    addCorrection(from, to) {
      for (const unknown of coarse.fixed) from[unknown] = 0;
      for (const { rows, matrix, fineValues, coarseValues } of byField(to, from))
        kernels.addInterpolated(rows, ...matrix, coarseValues, fineValues);
      for (const unknown of fine.fixed) to[unknown] = 0;
    },
  };
}
