// Plane cells as the straight ones between their nodes, on which fields are drawn.
import type { Mesh } from '@vcycle/core';
import { subcellsOf } from '../reference/subdivision';
import type { Block } from '../space/space';

/** The points of each cell of some blocks at the given nodes of its element. */
function pointsAt(blocks: readonly Block[], nodesOf: (block: Block) => readonly number[]): Int32Array {
  const lists = blocks.map(nodesOf);
  const all = new Int32Array(blocks.reduce((sum, { count }, k) => sum + count * lists[k].length, 0));
  let filled = 0;
  blocks.forEach(({ points, element }, k) => {
    for (let first = 0; first < points.length; first += element.nodes.length)
      for (const node of lists[k]) all[filled++] = points[first + node];
  });
  return all;
}

/** `pointsPerCell` may be 4 only where all cells are quadrilaterals. */
export function linearCellsOf(
  cells: readonly Block[],
  boundary: readonly Block[],
  pointsPerCell: 3 | 4,
): Omit<Mesh, 'points'> {
  const ofQuadrilateral = pointsPerCell === 4 ? [0, 1, 3, 2] : [0, 1, 3, 0, 3, 2];
  return {
    pointsPerCell,
    cells: pointsAt(cells, ({ element }) =>
      subcellsOf(element)[0].flatMap(({ nodes }) =>
        nodes.length === 3 ? nodes : ofQuadrilateral.map((corner) => nodes[corner]),
      ),
    ),
    outline: pointsAt(boundary, ({ element }) => element.nodes.slice(1).flatMap((_, k) => [k, k + 1])),
  };
}
