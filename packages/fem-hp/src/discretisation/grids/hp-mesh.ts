// A mesh in the order in which it is solved, with the degree of its cells.
import { oncePerObject, sumOf } from '@vcycle/core';
import { cellCountOf, inBlocksOfOneDegree, inSpatialOrder, type OrderedMesh } from '@vcycle/fem';
import type { CellMesh } from '@vcycle/mesh/meshing';

/** One for all cells, or one for each. */
export type CellDegrees = number | Uint8Array;

export interface HpMesh {
  readonly mesh: OrderedMesh;
  /** Of each of its blocks. */
  readonly degrees: readonly number[];
}

const inBlocks = oncePerObject((degrees: Uint8Array, mesh: CellMesh) => inBlocksOfOneDegree(mesh, degrees));

export function hpMeshOf(given: CellMesh, degrees: CellDegrees): HpMesh {
  if (typeof degrees !== 'number') return inBlocks(degrees, given);
  const mesh = inSpatialOrder(given);
  return { mesh, degrees: mesh.blocks.map(() => degrees) };
}

/** The degree of each cell of a space. */
export function degreesOfCells(
  blocks: readonly { readonly count: number; readonly element: { readonly degree: number } }[],
): Uint8Array {
  const degrees = new Uint8Array(cellCountOf({ blocks }));
  blocks.forEach(({ element }, k) =>
    degrees.fill(element.degree, sumOf(blocks.slice(0, k).map(({ count }) => count))),
  );
  return degrees;
}
