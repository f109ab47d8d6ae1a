// The boundary's faces on each level, as kernels/boundary.ts reads them.
import type { Agglomerate } from '../levels/agglomerate';
import { type CellMesh, forEachSide, normalOf, type RimEdge } from '../mesh/cell-mesh';
import type { Stream } from './free-stream';
import type { Swirl } from './vortex';

export const FACE_RECORD = 10;
const KINDS = { pressure: 0, farfield: 1, outlet: 2, innerWall: 3, innerHeatedWall: 4 };

/** The half of a boundary edge at one of its nodes. */
export interface HalfEdge {
  readonly edge: RimEdge;
  readonly node: number;
  readonly other: number;
  /** As long as the half. */
  readonly normal: readonly number[];
  /** Of the other node in the state on it. On a triangle, a sixth makes the sum of a node's fluxes exact if they are linear. */
  readonly share: number;
}

export const sticks = ({ viscosity }: Stream, { condition }: RimEdge) =>
  viscosity > 0 && condition.type === 'wall';

export const temperatureOf = ({ condition }: RimEdge) => condition.temperature;

export function halfEdges(mesh: CellMesh): HalfEdge[] {
  const count = mesh.points.length / 2;
  const onRim = new Uint8Array(count);
  for (const { from } of mesh.rim) onRim[from] = 1;
  const ofTriangles = new Set<number>();
  forEachSide(mesh, (from, to, cell) => {
    if (onRim[from] && mesh.cellStarts[cell + 1] - mesh.cellStarts[cell] === 3)
      ofTriangles.add(from * count + to);
  });
  return mesh.rim.flatMap((edge) => {
    const { from, to } = edge;
    const both = {
      edge,
      normal: normalOf(mesh, edge).map((part) => part / 2),
      share: ofTriangles.has(from * count + to) ? 1 / 6 : 0,
    };
    return [
      { ...both, node: from, other: to },
      { ...both, node: to, other: from },
    ];
  });
}

function conditionOn(stream: Stream, { condition }: RimEdge): [kind: number, value: number] {
  if (condition.pressure) return [KINDS.outlet, condition.pressure.at([]) - stream.pressure];
  return [condition.type === 'farfield' ? KINDS.farfield : KINDS.pressure, 0];
}

function record([x, y]: readonly number[], ...rest: number[]): number[] {
  const length = Math.hypot(x, y);
  return [...(length > 0 ? [x / length, y / length] : [1, 0]), length, ...rest];
}

export function finestFaces(
  stream: Stream,
  halves: readonly HalfEdge[],
  { join: { groups } }: Agglomerate,
  swirl?: Swirl,
): Float64Array {
  return Float64Array.from(
    halves.flatMap(({ edge, node, other, normal, share }) =>
      record(
        normal,
        groups[node],
        groups[other],
        share,
        ...conditionOn(stream, edge),
        ...(swirl && edge.condition.type === 'farfield' ? swirl(node) : [0, 0]),
      ),
    ),
  );
}

/**
 * An agglomerate's faces of one kind become one. It holds no unknown at a wall, which instead drags on it across the
 * distance of its centre. `owners` has the agglomerate of each of the mesh's nodes.
 */
export function coarseFaces(
  stream: Stream,
  halves: readonly HalfEdge[],
  owners: Int32Array,
  distances: Float64Array,
): Float64Array {
  const merged = new Map<string, { node: number; normal: number[]; kind: number; value: number }>();
  for (const { edge, node: own, normal } of halves) {
    const node = owners[own];
    const inner = temperatureOf(edge) ? KINDS.innerHeatedWall : KINDS.innerWall;
    const [kind, value] = sticks(stream, edge) ? [inner, 0] : conditionOn(stream, edge);
    const key = `${node} ${kind} ${value}`;
    const face = merged.get(key) ?? { node, normal: [0, 0], kind, value };
    merged.set(key, face);
    face.normal = face.normal.map((part, axis) => part + normal[axis]);
    if (sticks(stream, edge)) face.value += Math.hypot(...normal) / distances[node];
  }
  return Float64Array.from(
    [...merged.values()].flatMap(({ node, normal, kind, value }) =>
      record(normal, node, node, 0, kind, value, 0, 0),
    ),
  );
}
