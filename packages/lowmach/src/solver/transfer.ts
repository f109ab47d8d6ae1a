import { onOneThread, sparseTransfer, type Transfer } from '@vcycle/core';
import { interpolationOnSides } from '../discretisation/interpolation';
import { fieldsOf, moveState } from '../discretisation/space';
import { type CellTable } from './cell-table';

function clearFixed({ kernels, fixed }: CellTable, values: Float64Array): void {
  kernels.clearAt(onOneThread(fixed.length), fixed, values);
}

/** Corrections are interpolated to the fine cells' sides, and residuals restricted by the transpose. Fixed unknowns stay 0. */
export function transferBetween(fine: CellTable, coarse: CellTable): Transfer {
  const [velocity, pressure] = (['velocity', 'pressure'] as const).map((lattice) =>
    sparseTransfer(fine.runtime, interpolationOnSides(coarse.space[lattice], fine.space[lattice]), {
      components: 1,
    }),
  );
  const byField = (onFine: Float64Array, onCoarse: Float64Array) => {
    const coarseFields = fieldsOf(coarse.space, onCoarse);
    return fieldsOf(fine.space, onFine).map((values, field) => ({
      transfer: field < fine.space.fields ? velocity : pressure,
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
      for (const { transfer, fineValues, coarseValues } of byField(from, to))
        transfer.restrictResidual(fineValues, coarseValues);
      clearFixed(coarse, to);
    },
    addCorrection(from, to) {
      clearFixed(coarse, from);
      for (const { transfer, fineValues, coarseValues } of byField(to, from))
        transfer.addCorrection(coarseValues, fineValues);
      clearFixed(fine, to);
    },
  };
}
