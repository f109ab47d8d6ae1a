// How many nodes a mesh has at a degree, without numbering them.
import { oncePerObject, sumOf } from '@vcycle/core';
import { type CellMesh, type CellShape, topologyOf } from '@vcycle/mesh/meshing';
import type { Formulation } from '../formulation/formulation';

type Part = CellShape | 'vertex' | 'edge';
type Counts = Partial<Record<Part, number>>;

/** The nodes strictly inside each part, where an edge has n of them. */
const INSIDE: Record<Part, (n: number) => number> = {
  vertex: () => 1,
  edge: (n) => n,
  triangle: (n) => (n * (n - 1)) / 2,
  quadrilateral: (n) => n * n,
  tetrahedron: (n) => (n * (n - 1) * (n - 2)) / 6,
  pyramid: (n) => (n * (n - 1) * (2 * n - 1)) / 6,
  prism: (n) => (n * n * (n - 1)) / 2,
  hexahedron: (n) => n ** 3,
};

const FACES: Part[] = ['vertex', 'vertex', 'edge', 'triangle', 'quadrilateral'];
const distinct = (keys: readonly number[]) =>
  Float64Array.from(keys)
    .sort()
    .reduce((count, key, k, sorted) => count + Number(k === 0 || key !== sorted[k - 1]), 0);

/** Those on the image of a periodic face are the face's own, and do not count again. */
const partsOf = oncePerObject(({ dimensions, vertexCount, blocks, boundaries, periodic }: CellMesh) => {
  const counts: Counts = { vertex: vertexCount };
  const add = (part: Part, more: number) => (counts[part] = (counts[part] ?? 0) + more);
  const edgeKey = (a: number, b: number) => Math.min(a, b) * vertexCount + Math.max(a, b);
  const edgesOf = (ring: readonly number[]) => ring.map((own, k) => [own, ring[(k + 1) % ring.length]]);
  function ringOf(face: number): number[] {
    const cell = Math.floor(face / 6);
    const { shape, first, vertices } = blocks.findLast((block) => block.first <= cell) ?? blocks[0];
    const { corners, faces } = topologyOf(shape);
    return faces[face % 6].map((corner) => vertices[(cell - first) * corners.length + corner]);
  }

  const edges: number[] = [];
  for (const { shape, count, vertices } of blocks) {
    const { corners, faces } = topologyOf(shape);
    add(shape, count);
    // Each face is a side of two cells, or of one and the boundary.
    for (const { length } of faces) add(FACES[length], count / 2);
    if (dimensions === 2) continue;
    for (const [a, b] of faces.flatMap(edgesOf).filter(([a, b]) => a < b))
      for (let at = 0; at < vertices.length; at += corners.length)
        edges.push(edgeKey(vertices[at + a], vertices[at + b]));
  }
  for (const face of new Set([...boundaries.values()].flatMap((own) => [...own])))
    add(FACES[ringOf(face).length], 1 / 2);

  const images = periodic.flatMap((pair) => Array.from(pair.images, ringOf));
  for (const { length } of images) add(FACES[length], -1);
  add('vertex', -distinct(images.flat()));
  if (dimensions === 3)
    add('edge', distinct(edges) - distinct(images.flatMap(edgesOf).map(([a, b]) => edgeKey(a, b))));
  return Object.entries(counts) as [Part, number][];
});

/** A mesh that is refined once has as many as its parent has at twice the degree. */
export const nodeCountOf = (mesh: CellMesh, degree: number) =>
  sumOf(partsOf(mesh).map(([part, count]) => count * INSIDE[part](degree - 1)));

/** About those of a mesh whose cells have these degrees, or `rise` more. */
export function nodeCountAt(mesh: CellMesh, degrees: Uint8Array, rise = 0): number {
  const counts = new Float64Array(256);
  for (const degree of degrees) counts[degree]++;
  return (
    sumOf(counts.map((count, degree) => count && count * nodeCountOf(mesh, degree + rise))) / degrees.length
  );
}

const BYTES_PER_UNKNOWN = { 2: 900, 3: 1100 };

/** The memory for solving on so many nodes. */
export const bytesFor = (dimensions: 2 | 3, nodes: number, formulation?: Formulation) => {
  // The preconditioner's blocks have columns of whole vectors of four, and are about half of all.
  const units = formulation?.stages.map(
    ({ fields: { length } }) => (length * (1 + Math.ceil(length / 4))) / 2 + Number(length < 3),
  ) ?? [dimensions + 1];
  const apart =
    formulation && formulation.whole !== formulation.stages[0] ? formulation.unknowns.all.length / 3 : 0;
  return BYTES_PER_UNKNOWN[dimensions] * (sumOf(units) + apart) * nodes;
};
