// An integral's pointwise functions as they act in the reference cell, and their derivatives.
import { oncePerObject } from '@vcycle/core';
import { range } from '../arrays';
import type { Signature } from '../pointwise/coupling';
import { coefficientsOf, derivative, transpose } from '../pointwise/derivative';
import {
  DIRECTIONAL,
  dot,
  ExpressionGraph,
  mul,
  POINTWISE,
  scaled,
  type Term,
  termsOf,
  UNIFORM,
  type Vector,
} from '../pointwise/expression';
import { combination, edgesOf, metricOf, type PointwiseFunction } from '../pointwise/form';
import { axesOf, type ElementShape } from '../reference/element';

/** Outputs and inputs run in step: each field's value, and then its derivatives along each of `axes`. */
export interface Mapping {
  readonly inputs: readonly Term[];
  readonly outputs: Vector;
}

export interface ReferenceIntegrand {
  readonly axes: readonly number[];
  readonly weight: Term;
  /** 1 over the degree. */
  readonly fraction: Term;
  readonly parameters: readonly Term[];
  readonly data: readonly Term[];
  /** The position and the known fields, and then their derivatives along each axis. */
  readonly geometry: readonly Term[];
  readonly residual: Mapping;
  readonly jacobian: Mapping;
  readonly transposed: Mapping;
  /** What the last two need of the state and the geometry. */
  readonly coefficients: readonly Term[];
}

/** With a `factor`, the function is given the part of the gradient, and the steps, that lie along that factor. */
export function referenceIntegrand(
  pointwise: PointwiseFunction,
  shape: ElementShape,
  signature: Signature,
  factor?: number,
): ReferenceIntegrand {
  const { dimensions, fields, known = 0 } = signature;
  const graph = new ExpressionGraph();
  const inputsOf = (count: number, dependence = POINTWISE) => range(count).map(() => graph.input(dependence));
  const groups = factor === undefined ? axesOf(shape) : [axesOf(shape)[factor]];
  const axes = groups.flat();
  const geometry = range(1 + axesOf(shape).flat().length).map(() => inputsOf(dimensions + known));
  const [position, ...tangents] = geometry.map((own) => own.slice(0, dimensions));
  const [given, ...slopes] = geometry.map((own) => own.slice(dimensions));
  const [values, ...derivatives] = range(1 + axes.length).map(() => inputsOf(fields));
  const [[weight], [fraction, ...parameters]] = [inputsOf(1), inputsOf(1 + signature.parameters, UNIFORM)];
  const data = inputsOf(signature.data);

  const { duals: allDuals, measure, normal } = metricOf(tangents);
  const duals = axes.map((axis) => allDuals[axis]);
  const gradients = range(fields).map((field) =>
    combination(
      derivatives.map((along) => along[field]),
      duals,
    ),
  );
  const steps = groups.flatMap((own) => edgesOf(own.map((axis) => scaled(fraction, tangents[axis]))));
  const { sources, fluxes } = pointwise({
    values: [...values, ...given],
    gradients: [
      ...gradients,
      ...given.map((_, field) =>
        combination(
          slopes.map((along) => along[field]),
          allDuals,
        ),
      ),
    ],
    ...{ position, normal, parameters, data, steps },
  });
  const volume = mul(weight, measure);
  const outputs = scaled(volume, [
    ...sources,
    ...duals.flatMap((dual) => fluxes.map((flux) => dot(flux, dual))),
  ]);

  const inputs = [...values, ...derivatives.flat()];
  const [directions, weights] = [0, 1].map(() => inputsOf(inputs.length, DIRECTIONAL));
  const changes = derivative(outputs, inputs, directions);
  let transposed: Mapping | undefined;
  return {
    axes,
    weight,
    fraction,
    parameters,
    data,
    geometry: geometry.flat(),
    residual: { inputs, outputs },
    jacobian: { inputs: directions, outputs: changes },
    get transposed() {
      return (transposed ??= { inputs: weights, outputs: transpose(changes, directions, weights) });
    },
    coefficients: coefficientsOf(changes),
  };
}

/** For each `width` items in turn, how many there are up to the last that counts. */
function extents<Item>(items: readonly Item[], width: number, counts: (item: Item) => boolean): number[] {
  return range(items.length / width).map(
    (k) => 1 + items.slice(k * width, (k + 1) * width).findLastIndex(counts),
  );
}

/** For the values and then for each derivative: how many of the leading fields a mapping reads, and writes. */
export const useOf = oncePerObject(({ inputs, outputs }: Mapping, fields: number) => {
  const used = new Set(termsOf(outputs));
  return {
    reads: extents(inputs, fields, (input) => used.has(input)),
    writes: extents(outputs, fields, (output) => output !== 0),
  };
});

/** The same for the coordinates and the known fields. */
export const useOfGeometry = oncePerObject(
  ({ geometry, residual, coefficients }: ReferenceIntegrand, width: number) => {
    const used = new Set(termsOf([...residual.outputs, ...coefficients]));
    return extents(geometry, width, (input) => used.has(input));
  },
);
