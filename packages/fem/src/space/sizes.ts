// Rough sizes of the cells round each node, by which equations are scaled.
import { oncePerObject, sumOf } from '@vcycle/core';
import { forEachRun, geometryAt, samplerAt } from '../fields/samples';
import { axesOf, centreOf, type Element, FACTORS } from '../reference/element';
import { ruleOn } from '../reference/quadrature';
import { type Block, cellCountOf, type Space } from './space';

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

/** Adds the parts of a run of cells, and returns their greatest stretch. `number` is that of the first among all cells. */
function addRun(
  sizes: Omit<NodeSizes, 'stretch'>,
  space: Space,
  block: Block,
  first: number,
  count: number,
  number: number,
): number {
  const { volumes, stiffnesses, cellVolumes } = sizes;
  const { dimensions, degree, nodeOfPoint } = space;
  const { element, points } = block;
  const size = element.nodes.length;
  const { weights, duals } = geometryAt(space, block, first, atCentre(element), count);
  let stretch = 1;
  for (let cell = 0; cell < count; cell++) {
    let sum = 0,
      most = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      let square = 0;
      for (let k = dimensions * cell; k < dimensions * (cell + 1); k++)
        square += duals[axis][k] * duals[axis][k];
      sum += square;
      most = Math.max(most, square);
    }
    const volume = (cellVolumes[number + cell] = Math.abs(weights[cell]));
    const mass = volume / size;
    const stiffness = mass * degree * degree * sum;
    for (let at = (first + cell) * size, end = at + size; at < end; at++) {
      const node = nodeOfPoint[points[at]];
      volumes[node] += mass;
      stiffnesses[node] += stiffness;
    }
    // The thickness is 1 over the root of `most`.
    const section = volume * Math.sqrt(most);
    stretch = Math.max(stretch, (dimensions === 3 ? Math.sqrt(section) : section) * Math.sqrt(most));
  }
  return stretch;
}

export function nodeSizesOf(space: Space): NodeSizes {
  const [volumes, stiffnesses] = [0, 1].map(() => new Float64Array(space.nodeCount));
  const sizes = { volumes, stiffnesses, cellVolumes: new Float64Array(cellCountOf(space)) };
  let [stretch, number] = [1, 0];
  for (const block of space.blocks) {
    forEachRun(block, (first, count) => {
      stretch = Math.max(stretch, addRun(sizes, space, block, first, count, number));
      number += count;
    });
  }
  return { ...sizes, stretch };
}
