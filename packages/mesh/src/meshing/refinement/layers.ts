import type { Problem } from '@vcycle/core';
import type { CellMesh } from '../cell-mesh';
import { ancestryOf, placesIn, type RefinedMesh } from './ancestry';
import { refined } from './refined';
import { singularVertices } from './singular';

/** With so many layers of cells at each singular corner or edge, or undefined if there is none. Its places are exact. */
export function withLayers(mesh: CellMesh, layers: number, problem: Problem): RefinedMesh | undefined {
  // A copy has no ancestors, so it is the root of what is made from it.
  let finer: CellMesh = ancestryOf(mesh) ? { ...mesh, blocks: [...mesh.blocks] } : mesh;
  for (let layer = 0; layer < layers; layer++) {
    const corners = singularVertices(finer, problem);
    if (corners.length > 0) finer = refined(finer, { edges: new Int32Array(), corners }, problem).mesh;
  }
  const ancestry = ancestryOf(finer);
  if (!ancestry || finer.vertexCount === mesh.vertexCount) return undefined;
  return {
    mesh: finer,
    parents: ancestry.roots,
    placesAt: placesIn(finer.blocks, ancestry.places, mesh.dimensions),
  };
}
