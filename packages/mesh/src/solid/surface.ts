// Some of a mesh's faces, by their corners alone. A thin mesh has millions on its boundary, so these are flat arrays too.
import { NodeSets } from './matching';
import { blockOf, cellOf, type SolidCells } from './mesh';

export interface FaceSet {
  readonly faces: ArrayLike<number>;
  /** Four nodes for each face. A triangle's first is also its fourth. */
  readonly rings: Int32Array;
  /** For each face, its outward normal times its area. Of a warped face, that is the integral of the normal. */
  readonly areas: Float64Array;
}

export function surfaceOf(mesh: SolidCells, faces: ArrayLike<number>): FaceSet {
  const { points } = mesh;
  const rings = new Int32Array(4 * faces.length);
  const areas = new Float64Array(3 * faces.length);
  for (let k = 0; k < faces.length; k++) {
    const cell = cellOf(faces[k]);
    const { reference, first, nodes } = blockOf(mesh, cell);
    const { cornerNodes } = reference.faces[faces[k] - 6 * cell];
    const start = (cell - first) * reference.lattice.length;
    for (let n = 0; n < 4; n++) rings[4 * k + n] = nodes[start + cornerNodes[n < cornerNodes.length ? n : 0]];
    const a = 3 * rings[4 * k],
      b = 3 * rings[4 * k + 1],
      c = 3 * rings[4 * k + 2],
      d = 3 * rings[4 * k + 3];
    // Half the cross product of the diagonals.
    const ux = points[c] - points[a],
      uy = points[c + 1] - points[a + 1],
      uz = points[c + 2] - points[a + 2];
    const vx = points[d] - points[b],
      vy = points[d + 1] - points[b + 1],
      vz = points[d + 2] - points[b + 2];
    areas[3 * k] = (uy * vz - uz * vy) / 2;
    areas[3 * k + 1] = (uz * vx - ux * vz) / 2;
    areas[3 * k + 2] = (ux * vy - uy * vx) / 2;
  }
  return { faces, rings, areas };
}

export const cornersAt = ({ rings }: FaceSet, k: number) => (rings[4 * k] === rings[4 * k + 3] ? 3 : 4);

/** The dot product of two of the faces' area vectors. */
export const areaProduct = ({ areas }: FaceSet, a: number, b: number) =>
  areas[3 * a] * areas[3 * b] + areas[3 * a + 1] * areas[3 * b + 1] + areas[3 * a + 2] * areas[3 * b + 2];

/** The dot product of a face's area vector with the step from one node to another. */
export const areaTimesStep = (
  { areas }: FaceSet,
  k: number,
  points: Float64Array,
  from: number,
  to: number,
) =>
  areas[3 * k] * (points[3 * to] - points[3 * from]) +
  areas[3 * k + 1] * (points[3 * to + 1] - points[3 * from + 1]) +
  areas[3 * k + 2] * (points[3 * to + 2] - points[3 * from + 2]);

/** Calls `visit` with the places of each two faces that have an edge in common. */
export function forAdjacentFaces(
  mesh: SolidCells,
  { rings }: FaceSet,
  visit: (a: number, b: number) => void,
): void {
  if (rings.length === 0) return;
  const edges = new NodeSets(rings.length, mesh.points.length / 3, 2);
  for (let edge = 0; edge < rings.length; edge++) {
    const end = rings[(edge & ~3) | ((edge + 1) & 3)];
    if (end !== rings[edge]) edges.set(edge, rings[edge], end);
  }
  const first = edges.firstEqual();
  for (let edge = 0; edge < first.length; edge++)
    if (first[edge] >= 0 && first[edge] !== edge) visit(first[edge] >> 2, edge >> 2);
}
