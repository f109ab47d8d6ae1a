// Makes the meshes of a case, and keeps the last few, so that a grid of the next degree has the same one.
import type { Problem } from '@vcycle/core';
import { type CellMesh, cellMeshOf, type MeshRequest, refined, type Refinement } from '@vcycle/mesh/meshing';

export type MeshMaker = (request: MeshRequest, refinements?: readonly Refinement[]) => CellMesh;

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
  const results = new WeakMap<Refinement, CellMesh>();
  return (request, refinements = []) => {
    const last = refinements.findLastIndex((refinement) => results.has(refinement));
    let mesh = results.get(refinements[last]) ?? planned(request);
    for (const refinement of refinements.slice(last + 1))
      results.set(refinement, (mesh = refined(mesh, refinement, problem).mesh));
    return mesh;
  };
}
