// The cells on which a solution is drawn and exported.
import type { Mesh } from '@vcycle/core';
import { atOneDegree, evenlySpaced, faceBlocksOf, forEachCell, pointsOfCell, subcellsOf } from '@vcycle/fem';
import type { CellShape } from '@vcycle/mesh/meshing';
import type { Solved } from './data';

export function drawingOf({
  model,
  data: { regions },
  partition: { space, boundaries, patches },
}: Solved): Mesh {
  const { origin, length } = model.scales;
  const drawn = atOneDegree(space);
  const { blocks, degree, dimensions } = drawn;
  const points = evenlySpaced(blocks, drawn.coordinates, dimensions).map(
    (x, k) => origin[k % dimensions] + length * x,
  );
  const curved = {
    degree,
    boundaries,
    ...(regions.size > 0 && { regions }),
    blocks: blocks.map(({ element, points: nodes }) => ({ shape: element.shape as CellShape, nodes })),
  };
  if (dimensions === 3)
    return { points, curved, pointsPerCell: 4, cells: new Int32Array(), outline: new Int32Array() };

  const [cells, outline]: number[][] = [[], []];
  forEachCell(blocks, (block, cell) => {
    const own = pointsOfCell(block, cell);
    for (const { nodes } of subcellsOf(block.element)[0])
      for (const corner of nodes.length === 3 ? [0, 1, 2] : [0, 1, 3, 0, 3, 2])
        cells.push(own[nodes[corner]]);
  });
  forEachCell(
    patches
      .flatMap((patch) => (patch.kind === 'interface' ? [] : patch.blocks))
      .flatMap(({ faces }) => faceBlocksOf(drawn, faces)),
    (block, face) => {
      const own = pointsOfCell(block, face);
      for (let k = 0; k < degree; k++) outline.push(own[k], own[k + 1]);
    },
  );
  return {
    points,
    curved,
    pointsPerCell: 3,
    cells: Int32Array.from(cells),
    outline: Int32Array.from(outline),
  };
}
