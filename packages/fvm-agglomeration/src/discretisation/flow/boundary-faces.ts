// The boundary's faces on each level, as kernels/boundary.ts reads them.
import type { Agglomerate } from '../levels/agglomerate';
import { type PolygonMesh, forEachSide, normalOf, type PolygonMeshEdge } from '../mesh/polygon-mesh';
import type { FreeStream } from './free-stream';
import type { VortexVelocity } from './vortex';

export const FACE_RECORD = 10;
const FACE_KINDS = { pressure: 0, farfield: 1, outlet: 2, innerWall: 3, innerHeatedWall: 4 };

/** The half of a boundary edge at one of its nodes. */
export interface HalfEdge {
  readonly edge: PolygonMeshEdge;
  readonly node: number;
  readonly other: number;
  /** As long as the half. */
  readonly normal: readonly number[];
  /** Of the other node in the state on it. On a triangle, a sixth makes the sum of a node's fluxes exact if they are linear. */
  readonly otherWeight: number;
}

export const isNoSlip = ({ viscosity }: FreeStream, { condition }: PolygonMeshEdge) =>
  viscosity > 0 && condition.type === 'wall';

export const temperatureOf = ({ condition }: PolygonMeshEdge) => condition.temperature;

export function halfEdges(mesh: PolygonMesh): HalfEdge[] {
  const count = mesh.points.length / 2;
  const onBoundary = new Uint8Array(count);
  for (const { from } of mesh.boundaryEdges) onBoundary[from] = 1;
  const ofTriangles = new Set<number>();
  forEachSide(mesh, (from, to, cell) => {
    if (onBoundary[from] && mesh.cellStarts[cell + 1] - mesh.cellStarts[cell] === 3)
      ofTriangles.add(from * count + to);
  });
  return mesh.boundaryEdges.flatMap((edge) => {
    const { from, to } = edge;
    const both = {
      edge,
      normal: normalOf(mesh, edge).map((part) => part / 2),
      otherWeight: ofTriangles.has(from * count + to) ? 1 / 6 : 0,
    };
    return [
      { ...both, node: from, other: to },
      { ...both, node: to, other: from },
    ];
  });
}

function conditionOn(stream: FreeStream, { condition }: PolygonMeshEdge): [kind: number, value: number] {
  if (condition.pressure) return [FACE_KINDS.outlet, condition.pressure.at([]) - stream.pressure];
  return [condition.type === 'farfield' ? FACE_KINDS.farfield : FACE_KINDS.pressure, 0];
}

function record([x, y]: readonly number[], ...rest: number[]): number[] {
  const length = Math.hypot(x, y);
  return [...(length > 0 ? [x / length, y / length] : [1, 0]), length, ...rest];
}

export function finestFaces(
  stream: FreeStream,
  halves: readonly HalfEdge[],
  { join: { groups } }: Agglomerate,
  vortexVelocity?: VortexVelocity,
): Float64Array {
  return Float64Array.from(
    halves.flatMap(({ edge, node, other, normal, otherWeight }) =>
      record(
        normal,
        groups[node],
        groups[other],
        otherWeight,
        ...conditionOn(stream, edge),
        ...(vortexVelocity && edge.condition.type === 'farfield' ? vortexVelocity(node) : [0, 0]),
      ),
    ),
  );
}

/**
 * An agglomerate's faces of one kind become one. It has no Dirichlet unknown. A no-slip wall instead acts on it by the
 * shear stress across the distance of its centre. `owners` has the agglomerate of each of the mesh's nodes.
 */
export function coarseFaces(
  stream: FreeStream,
  halves: readonly HalfEdge[],
  owners: Int32Array,
  distances: Float64Array,
): Float64Array {
  const merged = new Map<string, { node: number; normal: number[]; kind: number; value: number }>();
  for (const { edge, node: own, normal } of halves) {
    const node = owners[own];
    const inner = temperatureOf(edge) ? FACE_KINDS.innerHeatedWall : FACE_KINDS.innerWall;
    const [kind, value] = isNoSlip(stream, edge) ? [inner, 0] : conditionOn(stream, edge);
    const key = `${node} ${kind} ${value}`;
    const face = merged.get(key) ?? { node, normal: [0, 0], kind, value };
    merged.set(key, face);
    face.normal = face.normal.map((part, axis) => part + normal[axis]);
    if (isNoSlip(stream, edge)) face.value += Math.hypot(...normal) / distances[node];
  }
  return Float64Array.from(
    [...merged.values()].flatMap(({ node, normal, kind, value }) =>
      record(normal, node, node, 0, kind, value, 0, 0),
    ),
  );
}
