// Viewers draw cells of one degree. So cells of several degrees are drawn at the highest, which holds the same functions.
import { oncePerObject } from '@vcycle/core';
import type { CellShape } from '@vcycle/mesh/meshing';
import { elementOf } from '../reference/element';
import { cornerNodesOf, numberNodes } from '../space/numbering';
import { type Block, type Cells, type FaceBlock, faceBlocksOf, placeOf } from '../space/space';
import { evenlySpaced, onSameMesh } from './interpolate';
import { pointsOfCell } from './samples';

/** The same cells, all at the highest degree. */
export const atOneDegree = oncePerObject((cells: Cells): Cells => {
  const { dimensions, degree, blocks, coordinates } = cells;
  if (blocks.every(({ element }) => element.degree === degree)) return cells;
  const shapes = blocks.map(({ element, points, count }) => {
    const corners = cornerNodesOf(element);
    const vertices = new Int32Array(count * corners.length).map(
      (_, k) => points[Math.floor(k / corners.length) * element.nodes.length + corners[k % corners.length]],
    );
    return { shape: element.shape as CellShape, count, vertices };
  });
  const { nodes, count } = numberNodes(shapes, coordinates.length / dimensions, degree);
  const raised = {
    ...{ dimensions, degree, coordinates: new Float64Array(dimensions * count) },
    blocks: shapes.map((own, k) => ({
      element: elementOf(own.shape, degree),
      count: own.count,
      points: nodes[k],
    })),
  };
  return { ...raised, coordinates: onSameMesh(cells, raised, coordinates, dimensions) };
});

/**
 * A function on some of the cells or faces, by its values at evenly spaced points of `atOneDegree(cells)`. Its values
 * at the other points have no meaning.
 */
export function asDrawn(
  cells: Cells,
  blocks: readonly (Block | FaceBlock)[],
  values: Float64Array,
  width: number,
): Float64Array {
  const drawn = atOneDegree(cells);
  if (drawn === cells) return evenlySpaced(blocks, values, width);
  const targets = blocks.map((block): Block => {
    if ('faces' in block) return faceBlocksOf(drawn, block.faces)[0];
    if (!block.cells) return drawn.blocks[cells.blocks.indexOf(block)];
    const points = Array.from(block.cells, (cell) => [...pointsOfCell(...placeOf(drawn, cell))]);
    return {
      ...placeOf(drawn, block.cells[0])[0],
      count: block.count,
      points: Int32Array.from(points.flat()),
    };
  });
  return evenlySpaced(
    targets,
    onSameMesh({ ...cells, blocks }, { ...drawn, blocks: targets }, values, width),
    width,
  );
}
