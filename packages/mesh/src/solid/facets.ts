// Warns where flat faces seem to stand for a curved wall.
import { briefPoint, listOf } from '@vcycle/core';
import { forAdjacentFaces, UnionFind } from './matching';
import { faceCentre, faceNodes, facePolygon, outerFaces, type SolidMesh } from './mesh';
import { faceLattice } from './reference';
import { areaVector, dot, minus, norm, pointAt, times, type Vector } from './vectors';

/** In degrees. Faces that turn by less lie in one plane, and by more meet at a real edge. Gmsh's coarsest circle has 7 sides. */
const [COPLANAR, SHARP] = [0.1, 52];
/** Fewer planes than this, joined by gentle creases, are a ramp or a diffuser and no curve. */
const FEWEST_FACETS = 5;

/** Whether the face is as its corners alone would make it, but for nodes that have slid along it. */
function isFlat(mesh: SolidMesh, face: number, normal: Vector, steps: Vector[][]): boolean {
  if (mesh.order === 1) return true;
  const corners = facePolygon(mesh, face);
  const heights = corners.map((corner) => dot(minus(corner, corners[0]), normal));
  const slack = 1e-6 * norm(minus(corners[2], corners[0]));
  return faceNodes(mesh, face).every((node, k) => {
    // A triangle's corners are all at height 0.
    const [s, t] = steps[corners.length - 3][k].map((step) => step / mesh.order);
    const straight =
      corners.length === 3 ? 0 : s * (1 - t) * heights[1] + s * t * heights[2] + (1 - s) * t * heights[3];
    return Math.abs(dot(minus(pointAt(mesh.points, node), corners[0]), normal) - straight) <= slack;
  });
}

export function facetWarnings(mesh: SolidMesh): string[] {
  const steps = [3, 4].map((corners) => faceLattice(corners, mesh.order));
  const all = outerFaces(mesh.neighbours);
  const normals = new Float64Array(3 * all.length);
  const faces: number[] = [];
  for (const face of all) {
    const area = areaVector(facePolygon(mesh, face));
    const normal = times(area, 1 / norm(area));
    if (isFlat(mesh, face, normal, steps)) normals.set(normal, 3 * (faces.push(face) - 1));
  }
  const [planes, walls] = [new UnionFind(faces.length), new UnionFind(faces.length)];
  const turns = new Float32Array(faces.length);
  forAdjacentFaces(mesh, faces, (a, b) => {
    const turn = (Math.acos(Math.min(1, dot(pointAt(normals, a), pointAt(normals, b)))) * 180) / Math.PI;
    if (!(turn < SHARP)) return;
    walls.join(a, b);
    if (turn < COPLANAR) planes.join(a, b);
    else for (const k of [a, b]) turns[k] = Math.max(turns[k], turn);
  });
  const facets = new Int32Array(faces.length);
  for (let k = 0; k < faces.length; k++) if (planes.find(k) === k) facets[walls.find(k)]++;
  const creased = new Set<number>();
  let worst = -1;
  for (let k = 0; k < faces.length; k++) {
    if (turns[k] === 0 || facets[walls.find(k)] < FEWEST_FACETS) continue;
    creased.add(faces[k]);
    if (worst < 0 || turns[k] > turns[worst]) worst = k;
  }
  if (worst < 0) return [];
  const names = [...mesh.boundaries].flatMap(([name, own]) =>
    own.some((face) => creased.has(face)) ? `"${name}"` : [],
  );
  return [
    `Warning: flat faces seem to stand for a curved wall on ${listOf(names)}. They meet at up to ${Number(turns[worst].toPrecision(2))}°, at ${briefPoint(faceCentre(mesh, faces[worst]))}, so this is the mesh of a faceted shape. Export a curved mesh from the geometry, as a .msh file: gmsh -3 -order 2 FILE.geo, or set Mesh.ElementOrder = 2.`,
  ];
}
