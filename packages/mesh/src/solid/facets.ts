// Warns where flat faces seem to stand for a curved wall.
import { briefPoint, listOf } from '@vcycle/core';
import { UnionFind } from './matching';
import { faceCentre, faceNodes, type SolidMesh } from './mesh';
import { faceLattice } from './reference';
import { areaProduct, areaTimesStep, cornersAt, forAdjacentFaces, type FaceSet } from './surface';

/** In degrees. Faces that turn by less lie in one plane, and by more meet at a real edge. Gmsh's coarsest circle has 7 sides. */
const [COPLANAR, SHARP] = [0.1, 52];
/** Fewer planes than this, joined by gentle creases, are a ramp or a diffuser and no curve. */
const FEWEST_FACETS = 5;

/** Whether a face is as its corners alone would make it, but for nodes that have slid along it. */
function flatTest(mesh: SolidMesh, surface: FaceSet): (k: number) => boolean {
  const { order, points } = mesh;
  const steps = [3, 4].map((corners) => faceLattice(corners, order));
  return (k) => {
    const height = (node: number) => areaTimesStep(surface, k, points, surface.rings[4 * k], node);
    // A triangle's are all 0.
    const [, b, c, d] = Array.from(surface.rings.subarray(4 * k, 4 * k + 4), height);
    const slack = 1e-6 * areaProduct(surface, k, k) ** 0.75;
    return faceNodes(mesh, surface.faces[k]).every((node, n) => {
      const [i, j] = steps[cornersAt(surface, k) - 3][n];
      const straight = (i * (order - j) * b + i * j * c + (order - i) * j * d) / order ** 2;
      return Math.abs(height(node) - straight) <= slack;
    });
  };
}

export function facetWarnings(mesh: SolidMesh, boundary: FaceSet): string[] {
  const { faces } = boundary;
  const isFlat = mesh.order > 1 ? flatTest(mesh, boundary) : () => true;
  const flat = new Uint8Array(faces.length);
  for (let k = 0; k < faces.length; k++) flat[k] = Number(isFlat(k));
  const [planes, walls] = [new UnionFind(faces.length), new UnionFind(faces.length)];
  const turns = new Float32Array(faces.length);
  forAdjacentFaces(mesh, boundary, (a, b) => {
    const cosine =
      areaProduct(boundary, a, b) / Math.sqrt(areaProduct(boundary, a, a) * areaProduct(boundary, b, b));
    const turn = (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
    if (!(flat[a] && flat[b] && turn < SHARP)) return;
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
