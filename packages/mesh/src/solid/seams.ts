// Finds where a solid mesh is not joined as it looks: pieces, faces that lie on one another, and missing cells.
import { briefPoint, withThousands } from '@vcycle/core';
import { UNNAMED } from '../mesh';
import { forAdjacentFaces, UnionFind } from './matching';
import { cellCentre, cellOf, faceCentre, facePolygon, outerFaces, type SolidMesh } from './mesh';
import { areaVector, cross, dot, minus, norm, range, type Vector } from './vectors';

/** An error at a cell's place in the file. */
export type CellFault = (cell: number, message: string, suggestion: string) => Error;

export const FUSE =
  'Mesh each common surface once: in Gmsh, use BooleanFragments or Coherence, or give both volumes the same surface.';
/** A point is on a face if it is within this fraction of the face's width. */
const TOUCHING = 1e-5;

/** A k-d tree. The search that it returns visits each point in a box. */
function boxSearch(points: Float64Array) {
  const order = Int32Array.from(range(points.length / 3));
  const axes = new Uint8Array(order.length);
  (function split(from: number, to: number): void {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    let [axis, widest] = [0, 0];
    for (let k = 0; k < 3; k++) {
      let low = Infinity,
        high = -Infinity;
      for (let at = from; at < to; at++) {
        low = Math.min(low, points[3 * order[at] + k]);
        high = Math.max(high, points[3 * order[at] + k]);
      }
      if (high - low > widest) [axis, widest] = [k, high - low];
    }
    // Hoare's selection of the median.
    for (let low = from, high = to - 1; low < high;) {
      const pivot = points[3 * order[middle] + axis];
      let i = low,
        j = high;
      while (i <= j) {
        while (points[3 * order[i] + axis] < pivot) i++;
        while (points[3 * order[j] + axis] > pivot) j--;
        if (i > j) break;
        const kept = order[i];
        order[i++] = order[j];
        order[j--] = kept;
      }
      if (j < middle) low = i;
      if (middle < i) high = j;
    }
    axes[middle] = axis;
    split(from, middle);
    split(middle + 1, to);
  })(0, order.length);
  return function search(
    low: Vector,
    high: Vector,
    visit: (point: number) => void,
    from = 0,
    to = order.length,
  ): void {
    if (from >= to) return;
    const middle = (from + to) >> 1;
    const at = 3 * order[middle];
    const axis = axes[middle];
    let inside = true;
    for (let k = 0; k < 3; k++) inside &&= points[at + k] >= low[k] && points[at + k] <= high[k];
    if (inside) visit(order[middle]);
    if (low[axis] <= points[at + axis]) search(low, high, visit, from, middle);
    if (high[axis] >= points[at + axis]) search(low, high, visit, middle + 1, to);
  };
}

function isOnTriangle(point: Vector, corners: readonly Vector[], slack: number): boolean {
  const normal = areaVector(corners);
  return (
    Math.abs(dot(minus(point, corners[0]), normal)) <= slack * norm(normal) &&
    corners.every(
      (corner, k) =>
        dot(cross(minus(corners[(k + 1) % 3], corner), minus(point, corner)), normal) >=
        -TOUCHING * dot(normal, normal),
    )
  );
}

/** One of `faces` whose centre lies on another boundary face, with that other. Their nodes need not match. */
function coincidence(mesh: SolidMesh, faces: ArrayLike<number>): [number, number] | undefined {
  if (faces.length === 0) return undefined;
  const centres = new Float64Array(3 * faces.length);
  for (let k = 0; k < faces.length; k++) centres.set(faceCentre(mesh, faces[k]), 3 * k);
  const search = boxSearch(centres);
  let found: [number, number] | undefined;
  for (const face of outerFaces(mesh.neighbours)) {
    const corners = facePolygon(mesh, face);
    const [low, high] = [[...corners[0]], [...corners[0]]];
    for (const corner of corners) {
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = Math.min(low[axis], corner[axis]);
        high[axis] = Math.max(high[axis], corner[axis]);
      }
    }
    const normal = areaVector(corners);
    const slack = (TOUCHING * norm(normal)) / norm(minus(high, low));
    search(
      low.map((x) => x - slack),
      high.map((x) => x + slack),
      (k) => {
        if (cellOf(faces[k]) === cellOf(face)) return;
        const centre = [centres[3 * k], centres[3 * k + 1], centres[3 * k + 2]];
        // A warped quadrilateral has its centre off both pairs of triangles that it may be cut into.
        const triangles =
          corners.length === 3 ? [corners] : corners.map((_, left) => corners.toSpliced(left, 1));
        const touches =
          triangles.some((triangle) => isOnTriangle(centre, triangle, slack)) ||
          norm(minus(centre, faceCentre(mesh, face))) <= slack;
        if (!touches) return;
        // The two sides of a very thin layer of cells are close too, but each has the other behind it.
        const depth = dot(minus(faceCentre(mesh, face), cellCentre(mesh, cellOf(face))), normal);
        if (dot(minus(faceCentre(mesh, face), centre), normal) < depth / 2) found ??= [faces[k], face];
      },
    );
    if (found) break;
  }
  return found;
}

function checkPieces(mesh: SolidMesh, fault: CellFault): void {
  const { neighbours } = mesh;
  const pieces = new UnionFind(neighbours.length / 6);
  for (let face = 0; face < neighbours.length; face++)
    if (neighbours[face] > face) pieces.join(cellOf(face), cellOf(neighbours[face]));
  const sizes = new Int32Array(neighbours.length / 6);
  for (let cell = 0; cell < sizes.length; cell++) sizes[pieces.find(cell)]++;
  if (sizes[0] === sizes.length) return;
  const roots = range(sizes.length).filter((cell) => sizes[cell] > 0);
  const smallest = roots.reduce((best, root) => (sizes[root] <= sizes[best] ? root : best));
  const touching = coincidence(
    mesh,
    outerFaces(neighbours).filter((face) => pieces.find(cellOf(face)) === smallest),
  );
  const where = touching
    ? `Two of them touch at ${briefPoint(faceCentre(mesh, touching[0]))}, where a face is doubled or open`
    : `The smallest has ${withThousands(sizes[smallest])} of the cells, and this one at ${briefPoint(cellCentre(mesh, smallest))}`;
  throw fault(
    touching ? cellOf(touching[0]) : smallest,
    `the mesh is in ${withThousands(roots.length)} pieces that share no face. ${where}`,
    touching ? FUSE : `Save only the volumes that belong together. ${FUSE}`,
  );
}

/** The first face of a cavity no larger than one cell, all of whose faces are among `faces`. */
function cavity(mesh: SolidMesh, faces: readonly number[]): number | undefined {
  const shells = new UnionFind(faces.length);
  const openEdges = Int32Array.from(faces, (face) => facePolygon(mesh, face).length);
  forAdjacentFaces(mesh, faces, (a, b) => {
    shells.join(a, b);
    openEdges[a]--;
    openEdges[b]--;
  });
  const sizes = new Float64Array(faces.length);
  for (let k = 0; k < faces.length; k++) sizes[shells.find(k)] += openEdges[k] === 0 ? 1 : Infinity;
  // The faces of a cavity look towards its middle, and those of a small mesh away from it.
  return faces.find((face, root) => {
    if (sizes[root] === 0 || sizes[root] > 6) return false;
    const [origin] = facePolygon(mesh, face);
    const shell = faces.filter((_, k) => shells.find(k) === root).map((own) => facePolygon(mesh, own));
    return shell.reduce((sum, corners) => sum + dot(minus(corners[0], origin), areaVector(corners)), 0) < 0;
  });
}

/** Refuses a mesh that is not joined as it looks, and returns notes. Faces that the author has named are meant. */
export function checkSeams(mesh: SolidMesh, fault: CellFault): string[] {
  checkPieces(mesh, fault);
  const unnamed = [...(mesh.boundaries.get(UNNAMED) ?? [])];
  const place = (face: number) => briefPoint(faceCentre(mesh, face));
  const pair = coincidence(mesh, unnamed);
  if (pair) {
    const [own, other] = pair.map((face) => facePolygon(mesh, face));
    const slack = TOUCHING * norm(minus(own[1], own[0]));
    const doubled =
      own.length === other.length && own.every((a) => other.some((b) => norm(minus(a, b)) <= slack));
    throw fault(
      cellOf(pair[0]),
      doubled
        ? `this cell's face at ${place(pair[0])} is doubled: the cell beyond has other nodes in the same places`
        : `this cell's face at ${place(pair[0])} is open: the cells beyond do not match it, as at a hanging node or where a quadrilateral meets two triangles`,
      `${FUSE} If a wall of no thickness is meant, name both of its sides.`,
    );
  }
  // A missing cell may have lain against a named inner surface.
  const exposed = [...mesh.innerSurfaces.keys()].flatMap((name) =>
    name === UNNAMED ? [] : [...(mesh.boundaries.get(name) ?? [])],
  );
  const hole = cavity(mesh, [...unnamed, ...exposed]);
  if (hole !== undefined && unnamed.includes(hole))
    throw fault(
      cellOf(hole),
      `this cell's face at ${place(hole)} is open: the cell beyond it is missing`,
      'Export the mesh again. If a body of one cell is meant, name its faces.',
    );
  return unnamed.length > 0 && mesh.boundaries.size > 1
    ? [
        `Boundary faces in no named surface: ${withThousands(unnamed.length)}. The first is at ${place(unnamed[0])}.`,
      ]
    : [];
}
