// A scalar field, from its values at a space's points.
import type { Field } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import { evenlySpaced, greatestOf, locatorOf, polynomialsOf, type Space } from '@vcycle/fem';
import { inCase, withoutDimensions } from '../units';

/** A point of the true boundary may lie this far outside a cell, in units of the reference cell. */
const FARTHEST = 0.1;

/** ∫ φ for each point, over the whole volume. Points that are one node have equal parts of its integral. */
export function meanWeights({ nodeOfPoint, nodeCount }: Space, masses: Float64Array): Float64Array {
  const copies = new Uint8Array(nodeCount);
  for (const node of nodeOfPoint) copies[node]++;
  const volume = masses.reduce((sum, mass) => sum + mass);
  return Float64Array.from(nodeOfPoint, (node) => masses[node] / copies[node] / volume);
}

export function fieldOf(model: FlowModel, space: Space, weights: Float64Array, values: Float64Array): Field {
  const polynomials = polynomialsOf(space, values, 1);
  const out = new Float64Array(1);
  function meanOf(term: (value: number) => number): number {
    let sum = 0;
    for (let point = 0; point < values.length; point++) sum += weights[point] * term(values[point]);
    return sum;
  }
  return {
    at(point) {
      const found = locatorOf(space)(withoutDimensions(model, point));
      return found && found.outside < FARTHEST ? polynomials(found.cell).at(found.reference, out)[0] : NaN;
    },
    extremum(kind) {
      const sign = kind === 'max' ? 1 : -1;
      const { value, at } = greatestOf(
        space,
        values.map((own) => sign * own),
      );
      return { value: sign * value, at: inCase(model, at) };
    },
    mean: () => meanOf((value) => value),
    // Some weights are negative, so a field that is all noise may have a negative mean square.
    scale: () => Math.sqrt(Math.abs(meanOf((value) => value * value))),
    nodal: () => evenlySpaced(space.blocks, values, 1),
  };
}
