// The cells on which a solution is drawn and exported.
import type { Mesh } from '@vcycle/core';
import { atOneDegree, evenlySpaced, faceBlocksOf, linearCellsOf } from '@vcycle/fem';
import type { CellShape } from '@vcycle/mesh/meshing';
import type { SolvedState } from './data';

export function drawingOf({
  model,
  data: { regions },
  partition: { space, boundaries, patches },
}: SolvedState): Mesh {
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

  const outer = patches.flatMap((patch) => (patch.kind === 'interface' ? [] : patch.blocks));
  const outline = outer.flatMap(({ faces }) => faceBlocksOf(drawn, faces));
  return { points, curved, ...linearCellsOf(blocks, outline, 3) };
}
