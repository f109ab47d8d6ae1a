// The geometry of a plane domain, and what meshes of every kind do with a case's domain.
import type { PlaneShape, Problem } from '@vcycle/core';
import type { CMap } from '../airfoil/c-map';
import type { BoundaryPart, PlaneMesh } from '../mesh';
import type { Chart } from './chart';
import type { MeshEdge } from './plane-regions';
import type { Interface, Side } from './sides';

export type Geometry = PlaneShape & { readonly interfaces?: readonly Interface[] } & (
    | {
        readonly mesh: PlaneMesh;
        readonly curves: readonly MeshEdge[];
        /** The half-edges on both sides of baffles. */
        readonly baffleFaces?: ReadonlySet<number>;
      }
    | {
        readonly loops: Chart['loops'];
        readonly chart?: Chart;
        readonly map?: CMap;
        readonly curves: readonly Side[];
      }
  );

/** FNV-1a over the mesh itself, so that the same mesh in another encoding is the same. */
export function fingerprintOf(
  points: Float64Array,
  cells: Int32Array[],
  boundaries: PlaneMesh['boundaries'],
): string {
  let hash = 0x811c9dc5;
  const coordinates = new Int32Array(points.buffer, points.byteOffset, 2 * points.length);
  const names = [...boundaries.keys()].map((name) => new TextEncoder().encode(name));
  for (const words of [coordinates, ...cells, ...boundaries.values(), ...names])
    for (let k = 0; k < words.length; k++) hash = Math.imul(hash ^ words[k], 0x01000193);
  return `${cells[0].length} ${hash >>> 0}`;
}

export const partsOf = ({ domain }: Problem) =>
  Object.entries(domain.parts ?? {}).map(([name, { at }]): BoundaryPart => [
    name,
    (point) => at(point) !== 0,
  ]);
