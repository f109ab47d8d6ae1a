// The module of a weak form. It depends on the integrands and the cells' shapes alone, so the grids of one case have one.
import { oncePerObject } from '@vcycle/core';
import type { Signature } from '../pointwise/coupling';
import type { PointwiseFunction } from '../pointwise/form';
import { FACTORS, type ElementShape } from '../reference/element';
import { doubles } from '../wasm/instructions';
import { ModuleBuilder } from '../wasm/module';
import { type Action, addCellKernel, type Precision, sharedFunctions } from './cell-kernels';
import { addMatrixKernel } from './cell-matrices';
import { type ReferenceIntegrand, referenceIntegrand } from './integrands';
import { addSumKernel } from './restriction';

/** One integral on cells of one shape. */
export interface PartSource {
  readonly integrand: PointwiseFunction;
  readonly stabilisation?: PointwiseFunction;
  readonly shape: ElementShape;
  readonly signature: Signature;
}

export interface CompiledForm {
  /** It has the kernels `${action} ${part}` and `sum ${lanes} ${width}`. */
  readonly code: string;
  /** For each part, those of its sums. */
  readonly integrands: readonly (readonly ReferenceIntegrand[])[];
}

function compile(
  parts: readonly PartSource[],
  actions: readonly (Action | 'matrices')[],
  precision: Precision,
): CompiledForm {
  const shared = sharedFunctions(new ModuleBuilder());
  const integrands = parts.map(({ integrand, stabilisation, shape, signature }, part) => {
    const own = [
      referenceIntegrand(integrand, shape, signature),
      ...(stabilisation
        ? FACTORS[shape].map((_, k) => referenceIntegrand(stabilisation, shape, { ...signature, data: 0 }, k))
        : []),
    ];
    for (const action of actions) {
      if (action === 'matrices') addMatrixKernel(shared, `${action} ${part}`, own[0], signature);
      else addCellKernel(shared, `${action} ${part}`, own, action, signature, precision);
    }
    return own;
  });
  const { fields, lower } = parts[0].signature;
  for (const lanes of new Set([doubles, precision.applied]))
    for (const width of new Set(lower ? [fields - 1, 1] : [fields]))
      addSumKernel(shared.module, `sum ${lanes.count} ${width}`, lanes, width);
  return { code: shared.module.encode(), integrands };
}

let functionCount = 0;
const recordOf = oncePerObject<PointwiseFunction, [], { number: number; forms: Map<string, CompiledForm> }>(
  () => ({ number: functionCount++, forms: new Map() }),
);

export function compiledForm(
  parts: readonly PartSource[],
  actions: readonly (Action | 'matrices')[],
  precision: Precision,
): CompiledForm {
  const key = JSON.stringify(
    [parts, actions, precision.stored.count, precision.applied.count],
    (_, value: unknown) =>
      typeof value === 'function' ? recordOf(value as PointwiseFunction).number : value,
  );
  const { forms } = recordOf(parts[0].integrand);
  const form = forms.get(key) ?? compile(parts, actions, precision);
  forms.set(key, form);
  return form;
}
