// The ever finer meshes of a domain. A checkpoint names a mesh by its level here.
import type { Shocks } from '@vcycle/mesh';
import type { PolygonMesh } from './polygon-mesh';

export interface MeshFamily {
  /** Without making the mesh. */
  describe(level: number): { label: string; spacing: number; nodes: number };
  mesh(level: number): PolygonMesh;
  /** Values at one mesh's nodes, `width` for each, at those of a finer one. `source` is that mesh, if it is of another family. */
  interpolate(
    values: Float64Array,
    width: number,
    from: number,
    to: number,
    source?: PolygonMesh,
  ): Float64Array;
  /** The family with more cells at these shocks, where the meshes are free to have them. */
  focusedOn?(shocks: Shocks): MeshFamily;
  /** The family with as many cells, more of them at the nose. */
  focusedOnNose?(): MeshFamily;
  /** The level that the case fixes. */
  readonly requested?: number;
}
