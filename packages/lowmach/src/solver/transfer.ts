import { sparseTransfer, type Transfer } from '@vcycle/core';
import { interpolationBetween, stateTransfer } from '../discretisation/interpolation';
import { clearFixed, type MixedSpace, PARTS, partsOf } from '../discretisation/space';
import type { CondensedJacobian } from './condensed';

/**
 * Corrections are interpolated to the sides of the fine cells, and residuals restricted by the transpose. The coarse
 * cells' interiors are condensed on the way down, and recovered on the way up. Fixed unknowns stay 0.
 */
export function transferBetween(fine: MixedSpace, below: CondensedJacobian): Transfer {
  const { runtime, space: coarse } = below;
  const transfers = PARTS.map((part) => {
    const components = part === 'pressure' ? 1 : fine.fields;
    return {
      part,
      ...sparseTransfer(runtime, interpolationBetween(coarse, fine, part, true), { components }),
    };
  });
  return {
    restrictState: stateTransfer(fine, coarse),
    restrictResidual(from, to) {
      for (const own of transfers)
        own.restrictResidual(partsOf(fine, from)[own.part], partsOf(coarse, to)[own.part]);
      below.condense(to);
    },
    addCorrection(from, to) {
      below.recover(from);
      for (const own of transfers)
        own.addCorrection(partsOf(coarse, from)[own.part], partsOf(fine, to)[own.part]);
      clearFixed(fine, to);
    },
  };
}
