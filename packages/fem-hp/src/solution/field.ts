// A scalar field, from its values at a space's points.
import type { Field } from '@vcycle/core';
import type { FlowModel } from '@vcycle/core/model';
import {
  evenlySpaced,
  forEachCell,
  geometryAt,
  greatestOf,
  locatorOf,
  pointsOfCell,
  polynomialsOf,
  quadratureOn,
  type Space,
  tested,
} from '@vcycle/fem';
import { inCase, withoutDimensions } from '../units';

/** A point of the true boundary may lie this far outside a cell, in units of the reference cell. */
const FARTHEST = 0.1;

/** ∫ φ for each point, over the whole volume. A field need not be periodic, so points that are one node each get their own. */
export function meanWeights(space: Space, masses: Float64Array): Float64Array {
  const { nodeOfPoint, nodeCount } = space;
  const copies = new Uint8Array(nodeCount);
  for (const node of nodeOfPoint) copies[node]++;
  const volume = masses.reduce((sum, mass) => sum + mass);
  const weights = new Float64Array(nodeOfPoint.length);
  for (let point = 0; point < weights.length; point++)
    if (copies[nodeOfPoint[point]] === 1) weights[point] = masses[nodeOfPoint[point]] / volume;
  const isCopy = (point: number) => copies[nodeOfPoint[point]] > 1;
  forEachCell(nodeCount < weights.length ? space.blocks : [], (block, cell) => {
    const points = pointsOfCell(block, cell);
    if (!points.some(isCopy)) return;
    const rule = quadratureOn(block.element);
    tested(block.element, rule, geometryAt(space, block, cell, rule).weights, 1).forEach((integral, node) => {
      if (isCopy(points[node])) weights[points[node]] += integral / volume;
    });
  });
  return weights;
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
