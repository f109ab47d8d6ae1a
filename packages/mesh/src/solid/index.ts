// Solid meshes. This is an entry of its own, so that a plane run does not load it.
import { solidFile } from '../geometry/solid/shape';
import { type AnyMeshFile, readContent } from '../read';

export { describeSolid, type SolidDescription } from './describe';
export { faceOutlines, vtkCells } from './drawing';
export type { SolidMesh } from './mesh';
export { solidGmshText } from './write-gmsh';

export type { AnyMeshFile };

/** As `readMeshFile`, but it reads solid meshes too. */
export function readAnyMeshFile(content: Uint8Array, file?: string): AnyMeshFile {
  return readContent(content, file, solidFile);
}
