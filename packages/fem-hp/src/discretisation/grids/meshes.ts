// Makes the meshes of a case, and keeps the last few, so that a grid of the next degree has the same one.
import type { Problem } from '@vcycle/core';
import {
  type CellMesh,
  cellMeshOf,
  type MeshRequest,
  refined,
  type RefinedMesh,
  type Refinement,
} from '@vcycle/mesh/meshing';

export interface MeshMaker {
  readonly meshOf: (request: MeshRequest, refinements?: readonly Refinement[]) => CellMesh;
  /** Hands a value for each cell down through some refinements, which have been made. */
  readonly inherited: (values: Uint8Array, refinements: readonly Refinement[]) => Uint8Array;
}

const isSolidFile = ({ domain, dimensions }: Problem) =>
  domain.shape === 'mesh' && dimensions === 3 && !domain.extrude;

export function meshMaker(problem: Problem): MeshMaker {
  let known: { key: string; layers: number; mesh: CellMesh }[] = [];
  function planned(request: MeshRequest): CellMesh {
    const key = JSON.stringify({ ...request, cornerLayers: 0 });
    const layers = isSolidFile(problem) ? 0 : request.cornerLayers;
    const alike = known.find((each) => each.key === key);
    const made = alike?.layers === layers ? alike.mesh : cellMeshOf(problem, request);
    // More layers change nothing where there is no corner.
    const mesh = alike?.mesh.vertexCount === made.vertexCount ? alike.mesh : made;
    known = [{ key, layers, mesh }, ...known.filter((each) => each !== alike).slice(0, 1)];
    return mesh;
  }

  /** What each refinement made. It belongs to one mesh, and is always applied to that. */
  const results = new WeakMap<Refinement, RefinedMesh>();
  return {
    meshOf(request, refinements = []) {
      const last = refinements.findLastIndex((refinement) => results.has(refinement));
      let mesh = results.get(refinements[last])?.mesh ?? planned(request);
      for (const refinement of refinements.slice(last + 1)) {
        const result = refined(mesh, refinement, problem);
        results.set(refinement, result);
        ({ mesh } = result);
      }
      return mesh;
    },
    inherited: (values, refinements) =>
      refinements.reduce(
        (own, refinement) => Uint8Array.from(results.get(refinement)?.parents ?? [], (parent) => own[parent]),
        values,
      ),
  };
}
