// The boundary faces of a solid mesh as maps of the unit square, and the edges between them.
import { type Face, memoised, type Point, type SurfaceEdge } from '@vcycle/core';
import { NodeSets } from '../../solid/matching';
import { cellOf, faceNodes, type SolidMesh } from '../../solid/mesh';
import { faceLattice } from '../../solid/reference';
import { surfaceOf } from '../../solid/surface';
import { cross, pointAt, times } from '../../solid/vectors';
import type { RegionsOf } from '../cell-regions';
import { edgeBetween, type FacePlace, INSET, isMarked } from '../creases';

/** (order × λ choose m) for m from 0 to the order, each followed by its derivative by λ. */
function binomials(order: number, lambda: number, list: number[]): number[] {
  for (let m = 0; m < order; m++) {
    const factor = order * lambda - m;
    list[2 * m + 2] = (list[2 * m] * factor) / (m + 1);
    list[2 * m + 3] = (list[2 * m + 1] * factor + list[2 * m] * order) / (m + 1);
  }
  return list;
}

/** Room for four of those lists, and for a point with its two derivatives. */
const LISTS = [0, 1, 2, 3].map(() => [1, 0]);
const MAPPED = new Float64Array(9);

const latticesOf = memoised((order: number) =>
  [3, 4].map((corners) => Int32Array.from(faceLattice(corners, order).flat())),
);

export class MeshFace implements Face {
  private readonly nodes: number[];
  private readonly lattice: Int32Array;
  readonly isTriangle: boolean;

  constructor(
    private readonly mesh: Pick<SolidMesh, 'points' | 'blocks' | 'order'>,
    readonly number: number,
    readonly names: readonly string[],
    readonly regions?: readonly string[],
  ) {
    this.nodes = faceNodes(mesh, number);
    this.isTriangle = this.nodes.length < (mesh.order + 1) ** 2;
    this.lattice = latticesOf(mesh.order)[this.isTriangle ? 0 : 1];
  }

  /**
   * The point and its two derivatives, by Silvester's form of the shape functions. A triangle has ξ = s (1 − t). They are
   * good until the next call.
   */
  private mapAt(s: number, t: number): Float64Array {
    const { nodes, isTriangle, lattice } = this;
    const { order, points } = this.mesh;
    const xi = isTriangle ? s * (1 - t) : s;
    const a = binomials(order, xi, LISTS[0]),
      b = binomials(order, t, LISTS[1]),
      c = binomials(order, isTriangle ? 1 - xi - t : 1 - xi, LISTS[2]),
      d = binomials(order, 1 - t, LISTS[3]);
    for (let k = 0; k < 9; k++) MAPPED[k] = 0;
    for (let n = 1; n < nodes.length; n++) {
      const i = 2 * lattice[2 * n],
        j = 2 * lattice[2 * n + 1];
      const k = 2 * order - i - (isTriangle ? j : 0),
        l = isTriangle ? 0 : 2 * order - j;
      const along = a[i] * c[k],
        across = b[j] * d[l];
      const slopeXi = (a[i + 1] * c[k] - a[i] * c[k + 1]) * across;
      const slopeEta =
        along * (b[j + 1] * d[l] - b[j] * d[l + 1]) - (isTriangle ? a[i] * c[k + 1] * across : 0);
      for (let axis = 0; axis < 3; axis++) {
        // Differences keep their digits far from the origin.
        const x = points[3 * nodes[n] + axis] - points[3 * nodes[0] + axis];
        MAPPED[axis] += along * across * x;
        MAPPED[3 + axis] += slopeXi * x;
        MAPPED[6 + axis] += slopeEta * x;
      }
    }
    for (let axis = 0; axis < 3; axis++) MAPPED[axis] += points[3 * nodes[0] + axis];
    return MAPPED;
  }

  at(s: number, t: number): Point {
    return pointAt(this.mapAt(s, t), 0);
  }

  normal(s: number, t: number): Point {
    const mapped = this.mapAt(s, t);
    return times(cross(pointAt(mapped, 1), pointAt(mapped, 2)), this.isTriangle ? 1 - t : 1);
  }

  get centre(): Point {
    return this.at(0.5, this.isTriangle ? 1 / 3 : 0.5);
  }
}

export function facesOf(mesh: SolidMesh, regionsOf?: RegionsOf): MeshFace[] {
  const names = new Map<number, string[]>();
  for (const [name, faces] of mesh.boundaries) {
    const alone = [name];
    for (const face of faces) names.set(face, names.get(face)?.concat(name) ?? alone);
  }
  return [...names].map(([face, own]) => new MeshFace(mesh, face, own, regionsOf?.(cellOf(face))));
}

/** (s, t) halfway along each side of the unit square, counter-clockwise. A triangle lacks the third. */
const MIDDLES = [
  [0.5, INSET],
  [1 - INSET, 0.5],
  [0.5, 1 - INSET],
  [INSET, 0.5],
];

export function edgesOf(mesh: SolidMesh, faces: readonly MeshFace[], isWanted = isMarked): SurfaceEdge[] {
  // Side k of face n has the number 4 n + k.
  const { rings } = surfaceOf(
    mesh,
    faces.map(({ number }) => number),
  );
  const endOf = (side: number) => rings[(side & ~3) | ((side + 1) & 3)];
  const sets = new NodeSets(rings.length, mesh.points.length / 3, 2);
  for (let side = 0; side < rings.length; side++)
    if (endOf(side) !== rings[side]) sets.set(side, rings[side], endOf(side));
  const [first, next] = [sets.firstEqual(), new Int32Array(rings.length).fill(-1)];
  for (let side = rings.length - 1; side >= 0; side--) {
    if (first[side] < 0 || first[side] === side) continue;
    next[side] = next[first[side]];
    next[first[side]] = side;
  }
  function placeOf(side: number): FacePlace {
    const face = faces[side >> 2];
    const middle = MIDDLES[face.isTriangle && (side & 3) === 2 ? 3 : side & 3];
    return [face, middle[0], middle[1]];
  }
  /** Where more than two faces have one edge, as on a baffle, the fluid's wedge ends at the nearest. */
  function edgeAt(side: number): SurfaceEdge | undefined {
    let nearest: SurfaceEdge | undefined;
    for (let other = first[side]; other >= 0; other = next[other]) {
      if (rings[other] === rings[side]) continue;
      const edge = edgeBetween(
        placeOf(side),
        placeOf(other),
        pointAt(mesh.points, rings[side]),
        pointAt(mesh.points, rings[other]),
      );
      if (!nearest || edge.angle < nearest.angle) nearest = edge;
    }
    return nearest;
  }
  const edges: SurfaceEdge[] = [];
  for (let side = 0; side < rings.length; side++) {
    const edge = rings[side] < endOf(side) && edgeAt(side);
    if (edge && isWanted(edge)) edges.push(edge);
  }
  return edges;
}
