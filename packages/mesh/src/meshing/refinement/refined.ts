// Local refinement with no hanging nodes.
import type { Problem } from '@vcycle/core';
import type { CellMesh } from '../cell-mesh';
import { cellsToRefine, meshOf, type RefinedMesh } from './ancestry';
import { afterSplit, graded, type GradingTarget } from './grading';
import { halved } from './halving';
import { singularEdges } from './singular';

export type { RefinedMesh } from './ancestry';

export interface Refinement {
  /** Pairs of vertices: edges to be halved. */
  readonly edges: Int32Array;
  /** Vertices on singular corners or edges, towards which one layer of small cells is added. */
  readonly corners: Int32Array;
}

/** The singular edges between the corners, and the corners that are on none of those. */
function targetsOf(mesh: CellMesh, corners: Int32Array, problem: Problem): GradingTarget[] {
  const wanted = new Set(corners.toSorted());
  const edges =
    mesh.dimensions === 3 && wanted.size > 1
      ? singularEdges(mesh, problem).filter((ends) => ends.every((end) => wanted.has(end)))
      : [];
  for (const end of edges.flat()) wanted.delete(end);
  return [...edges, ...Array.from(wanted, (vertex) => [vertex])];
}

/**
 * Halves the edges, and then adds the layer. Vertices keep their numbers, and the same input always gives the same mesh.
 * Throws a RangeError if the mesh has no such edge or vertex.
 */
export function refined(mesh: CellMesh, { edges, corners }: Refinement, problem: Problem): RefinedMesh {
  const stray = corners.find((vertex) => vertex < 0 || vertex >= mesh.vertexCount);
  if (stray !== undefined) throw new RangeError(`The mesh has no vertex ${stray}.`);
  let [cells, targets] = [cellsToRefine(mesh), targetsOf(mesh, corners, problem)];
  if (edges.length > 0) {
    const finer = halved(cells, edges, mesh.periodic);
    [cells, targets] = [finer.cells, afterSplit(targets, finer)];
  }
  return meshOf(targets.length > 0 ? graded(cells, targets, mesh.periodic) : cells, mesh);
}
