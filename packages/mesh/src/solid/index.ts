// Solid meshes. This is an entry of its own, so that a plane run does not load it.
import { solidFile } from '../geometry/solid/shape';
import type { AnyMeshFile } from '../mesh-file';
import { readContent } from '../read';

export { type CellQuality, describeSolid, type SolidDescription } from './describe';
export { faceOutlines, vtkCells } from './drawing';
export type { CellBlock, PeriodicFaces, SolidMesh } from './mesh';
export { solidGmshText } from './write-gmsh';
export { PLURALS } from './reference';

export type { AnyMeshFile };

/** As `readMeshFile`, but it reads solid meshes too. */
export function readAnyMeshFile(content: Uint8Array, file?: string): AnyMeshFile {
  return readContent(content, file, solidFile);
}
