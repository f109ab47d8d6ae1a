// Which fields each equation of a pointwise function depends on.
import { range } from '../arrays';
import { ExpressionGraph, POINTWISE, termsOf } from './expression';
import type { PointwiseFunction } from './form';

export interface Signature {
  readonly dimensions: number;
  readonly fields: number;
  /** Further fields, which are given. */
  readonly known?: number;
  /** Set if the last field is of a lower degree. */
  readonly lower?: boolean;
  readonly parameters: number;
  readonly data: number;
}

/** For each equation, those fields in order. */
export function couplingOf(
  pointwise: PointwiseFunction,
  { dimensions, fields, parameters, data }: Signature,
): number[][] {
  const graph = new ExpressionGraph();
  const inputsOf = (count: number) => range(count).map(() => graph.input(POINTWISE));
  const [values, gradients] = [inputsOf(fields), range(fields).map(() => inputsOf(dimensions))];
  const { sources, fluxes } = pointwise({
    ...{ values, gradients, parameters: inputsOf(parameters), data: inputsOf(data) },
    ...{ position: inputsOf(dimensions), normal: [], steps: [] },
  });
  return sources.map((source, k) => {
    const used = new Set(termsOf([source, ...fluxes[k]]));
    return range(fields).filter((field) =>
      [values[field], ...gradients[field]].some((input) => used.has(input)),
    );
  });
}
