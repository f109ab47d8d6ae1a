// An integral's pointwise functions as they act in the reference cell, and their derivatives.
import { oncePerObject } from '@vcycle/core';
import { range } from '../arrays';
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
import { axesOf, type Shape } from '../reference/element';

export interface Signature {
  readonly dimensions: number;
  readonly fields: number;
  readonly parameters: number;
  readonly data: number;
}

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
  /** The position, and then its derivatives along all axes. */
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
  shape: Shape,
  signature: Signature,
  factor?: number,
): ReferenceIntegrand {
  const { dimensions, fields } = signature;
  const graph = new ExpressionGraph();
  const inputsOf = (count: number, dependence = POINTWISE) => range(count).map(() => graph.input(dependence));
  const groups = factor === undefined ? axesOf(shape) : [axesOf(shape)[factor]];
  const axes = groups.flat();
  const [position, ...tangents] = range(1 + axesOf(shape).flat().length).map(() => inputsOf(dimensions));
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
  const { sources, fluxes } = pointwise({ values, gradients, position, normal, parameters, data, steps });
  const volume = mul(weight, measure);
  const outputs = scaled(volume, [
    ...sources,
    ...duals.flatMap((dual) => fluxes.map((flux) => dot(flux, dual))),
  ]);

  const inputs = [...values, ...derivatives.flat()];
  const [directions, weights] = [0, 1].map(() => inputsOf(inputs.length, DIRECTIONAL));
  const changes = derivative(outputs, inputs, directions);
  return {
    axes,
    weight,
    fraction,
    parameters,
    data,
    geometry: [...position, ...tangents.flat()],
    residual: { inputs, outputs },
    jacobian: { inputs: directions, outputs: changes },
    transposed: { inputs: weights, outputs: transpose(changes, directions, weights) },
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

/** The same for the coordinates. */
export const useOfGeometry = oncePerObject(
  ({ geometry, residual, coefficients }: ReferenceIntegrand, dimensions: number) => {
    const used = new Set(termsOf([...residual.outputs, ...coefficients]));
    return extents(geometry, dimensions, (input) => used.has(input));
  },
);
