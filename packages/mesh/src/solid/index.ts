// Solid meshes. This is an entry of its own, so that a plane run does not load it.
import { type MeshFile, readContent } from '../read';
import { assembleSolid } from './assemble';
import type { SolidMesh } from './mesh';

export { describeSolid, type SolidDescription } from './describe';
export { faceOutlines, vtkCells } from './drawing';
export type { SolidMesh } from './mesh';
export { solidGmshText } from './write-gmsh';

export type AnyMeshFile = MeshFile | { readonly solid: SolidMesh };

/** As `readMeshFile`, but it reads solid meshes too. */
export function readAnyMeshFile(content: Uint8Array, file?: string): AnyMeshFile {
  return readContent(content, file, (draft) => ({ solid: assembleSolid(draft) }));
}
