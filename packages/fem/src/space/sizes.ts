// Rough sizes of the cells round each node, by which equations are scaled.
import { oncePerObject, sumOf } from '@vcycle/core';
import { forEachCell, geometryAt, pointsOfCell, samplerAt } from '../fields/samples';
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
  forEachCell(space.blocks, (block, cell) => {
    const { weights, duals } = geometryAt(space, block, cell, atCentre(block.element));
    const squares = duals.map((dual) => dual.reduce((sum, part) => sum + part * part, 0));
    const volume = Math.abs(weights[0]) / block.element.nodes.length;
    const stiffness = volume * space.degree ** 2 * sumOf(squares);
    for (const point of pointsOfCell(block, cell)) {
      volumes[space.nodeOfPoint[point]] += volume;
      stiffnesses[space.nodeOfPoint[point]] += stiffness;
    }
    cellVolumes[number++] = Math.abs(weights[0]);
    const thickness = 1 / Math.sqrt(Math.max(...squares));
    stretch = Math.max(
      stretch,
      (Math.abs(weights[0]) / thickness) ** (1 / (space.dimensions - 1)) / thickness,
    );
  });
  return { volumes, stiffnesses, cellVolumes, stretch };
}
