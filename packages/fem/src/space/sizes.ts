// Rough sizes of the cells round each node, by which equations are scaled.
import { oncePerObject, sumOf } from '@vcycle/core';
import { geometryAt, samplerAt } from '../fields/samples';
import { axesOf, centreOf, type Element, FACTORS } from '../reference/element';
import { ruleOn } from '../reference/quadrature';
import type { Space } from './space';

const atCentre = oncePerObject((element: Element) => {
  const volume = FACTORS[element.shape].reduce(
    (product, factor) => product * sumOf(ruleOn(factor, 0).weights),
    1,
  );
  const centre = centreOf(element);
  return samplerAt(
    element,
    axesOf(element.shape).map((axes) => [axes.map((axis) => centre[axis])]),
    [volume],
  );
});

export interface NodeSizes {
  /** About the diagonals of the mass matrix, lumped, and of the Laplacian. */
  readonly volumes: Float64Array;
  readonly stiffnesses: Float64Array;
  readonly cellVolumes: Float64Array;
  /** The greatest ratio of a cell's mean width to its thickness. */
  readonly stretch: number;
}

export function nodeSizesOf(space: Space): NodeSizes {
  const [volumes, stiffnesses] = [0, 1].map(() => new Float64Array(space.nodeCount));
  const cellVolumes = new Float64Array(sumOf(space.blocks.map(({ count }) => count)));
  let [stretch, number] = [1, 0];
  const { dimensions, degree, nodeOfPoint } = space;
  for (const block of space.blocks) {
    const { weights, duals } = geometryAt(space, block, 0, atCentre(block.element), block.count);
    const size = block.element.nodes.length;
    for (let cell = 0; cell < block.count; cell++) {
      let [sum, most] = [0, 0];
      for (const dual of duals) {
        let square = 0;
        for (let k = dimensions * cell; k < dimensions * (cell + 1); k++) square += dual[k] * dual[k];
        sum += square;
        most = Math.max(most, square);
      }
      const volume = (cellVolumes[number++] = Math.abs(weights[cell]));
      for (let at = cell * size; at < (cell + 1) * size; at++) {
        volumes[nodeOfPoint[block.points[at]]] += volume / size;
        stiffnesses[nodeOfPoint[block.points[at]]] += (volume / size) * degree * degree * sum;
      }
      const thickness = 1 / Math.sqrt(most);
      stretch = Math.max(stretch, (volume / thickness) ** (1 / (dimensions - 1)) / thickness);
    }
  }
  return { volumes, stiffnesses, cellVolumes, stretch };
}
