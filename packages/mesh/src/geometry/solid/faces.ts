// The boundary faces of a solid mesh as maps of the unit square, and the edges between them.
import { type Face, memoised, type Point, type SurfaceEdge } from '@vcycle/core';
import { faceCorners, faceNodes, type SolidMesh } from '../../solid/mesh';
import { faceLattice } from '../../solid/reference';
import { cross, pointAt, times } from '../../solid/vectors';
import { edgeBetween, type FacePlace, INSET, isMarked } from '../creases';

/** (order × λ choose m) for m from 0 to the order, each followed by its derivative by λ. */
function binomials(order: number, lambda: number): number[] {
  const list = [1, 0];
  for (let m = 0; m < order; m++) {
    const factor = order * lambda - m;
    list.push((list[2 * m] * factor) / (m + 1), (list[2 * m + 1] * factor + list[2 * m] * order) / (m + 1));
  }
  return list;
}

const latticesOf = memoised((order: number) => [3, 4].map((corners) => faceLattice(corners, order)));

export class MeshFace implements Face {
  private readonly nodes: number[];
  readonly isTriangle: boolean;

  constructor(
    private readonly mesh: Pick<SolidMesh, 'points' | 'blocks' | 'order'>,
    readonly number: number,
    readonly names: readonly string[],
  ) {
    this.nodes = faceNodes(mesh, number);
    this.isTriangle = this.nodes.length < (mesh.order + 1) ** 2;
  }

  /** The point and its two derivatives, by Silvester's form of the shape functions. A triangle has ξ = s (1 − t). */
  private mapAt(s: number, t: number): number[][] {
    const { nodes, isTriangle } = this;
    const { order, points } = this.mesh;
    const xi = isTriangle ? s * (1 - t) : s;
    const [a, b] = [binomials(order, xi), binomials(order, t)];
    const c = binomials(order, isTriangle ? 1 - xi - t : 1 - xi);
    const d = isTriangle ? [1, 0] : binomials(order, 1 - t);
    const [at, byXi, byEta] = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    const lattice = latticesOf(order)[isTriangle ? 0 : 1];
    for (let n = 1; n < nodes.length; n++) {
      const i = 2 * lattice[n][0],
        j = 2 * lattice[n][1];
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
        at[axis] += along * across * x;
        byXi[axis] += slopeXi * x;
        byEta[axis] += slopeEta * x;
      }
    }
    for (let axis = 0; axis < 3; axis++) at[axis] += points[3 * nodes[0] + axis];
    return [at, byXi, byEta];
  }

  at(s: number, t: number): Point {
    return this.mapAt(s, t)[0];
  }

  normal(s: number, t: number): Point {
    const [, byXi, byEta] = this.mapAt(s, t);
    return times(cross(byXi, byEta), this.isTriangle ? 1 - t : 1);
  }

  get centre(): Point {
    return this.at(0.5, this.isTriangle ? 1 / 3 : 0.5);
  }
}

export function facesOf(mesh: SolidMesh): MeshFace[] {
  const names = new Map<number, string[]>();
  for (const [name, faces] of mesh.boundaries) {
    const alone = [name];
    for (const face of faces) names.set(face, names.get(face)?.concat(name) ?? alone);
  }
  return [...names].map(([face, own]) => new MeshFace(mesh, face, own));
}

/** (s, t) halfway along each side of the unit square, counter-clockwise. A triangle lacks the third. */
const MIDDLES = [
  [0.5, INSET],
  [1 - INSET, 0.5],
  [0.5, 1 - INSET],
  [INSET, 0.5],
];

export function edgesOf(mesh: SolidMesh, faces: readonly MeshFace[]): SurfaceEdge[] {
  const count = mesh.points.length / 3;
  const sides = new Map<number, FacePlace[]>();
  for (const face of faces) {
    const corners = faceCorners(mesh, face.number);
    corners.forEach((from, k) => {
      const key = from * count + corners[(k + 1) % corners.length];
      const [s, t] = MIDDLES[face.isTriangle && k === 2 ? 3 : k];
      sides.set(key, [...(sides.get(key) ?? []), [face, s, t]]);
    });
  }
  const edges: SurfaceEdge[] = [];
  for (const [key, own] of sides) {
    const [from, to] = [Math.floor(key / count), key % count];
    if (from > to) continue;
    const [start, end] = [pointAt(mesh.points, from), pointAt(mesh.points, to)];
    for (const side of own) {
      // Where more than two faces have one edge, as on a baffle, the fluid's wedge ends at the nearest.
      const wedges = (sides.get(to * count + from) ?? []).map((other) =>
        edgeBetween(side, other, start, end),
      );
      const edge = wedges.sort((a, b) => a.angle - b.angle).at(0);
      if (edge && isMarked(edge)) edges.push(edge);
    }
  }
  return edges;
}
