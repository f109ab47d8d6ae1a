// A mesh of six-node triangles as a finite element space. The mesh's nodes are the space's points. The space's nodes are
// those that have unknowns: periodic images are one node, and with linear elements the middles of the sides have none.
import { memoised, oncePerObject, type Runtime } from '@vcycle/core';
import { type Block, elementOf, type OrderedSpace, orderedSpace } from '@vcycle/fem';
import { periodicImages, type Triangulation } from '@vcycle/mesh/triangles';
import type { Degree } from '../options';

export interface MeshSpace<Mesh extends Triangulation = Triangulation> extends OrderedSpace {
  readonly mesh: Mesh;
  readonly degree: Degree;
  /** −1 at a point that has no unknowns. */
  readonly nodeOfPoint: Int32Array;
  readonly pointOfNode: Int32Array;
}

/** Where a mesh's cell has each of the element's nodes. */
const SLOTS = { 1: [0, 1, 2], 2: [0, 3, 1, 5, 4, 2] };

export const trianglesOf = oncePerObject(({ cells }: Triangulation) =>
  memoised((degree: Degree): Block => {
    const [slots, count] = [SLOTS[degree], cells.length / 6];
    const points = new Int32Array(slots.length * count);
    for (let first = 0, filled = 0; first < cells.length; first += 6)
      for (let k = 0; k < slots.length; k++) points[filled++] = cells[first + slots[k]];
    return { element: elementOf('triangle', degree), count, points };
  }),
);

/** Finer meshes need it again, for their coarser levels. */
const numberingOf = oncePerObject((mesh: Triangulation) =>
  memoised((degree: Degree) => {
    const [images, { points }] = [periodicImages(mesh), trianglesOf(mesh)(degree)];
    const nodeOfPoint = new Int32Array(images.length).fill(-1);
    let nodeCount = 0;
    for (let k = 0; k < points.length; k++) {
      if (nodeOfPoint[images[points[k]]] < 0) nodeOfPoint[images[points[k]]] = nodeCount++;
      nodeOfPoint[points[k]] = nodeOfPoint[images[points[k]]];
    }
    return { nodeOfPoint, nodeCount };
  }),
);

/** It lies in the arena, and its coordinates are the mesh's over `length`. */
export function spaceOf<Mesh extends Triangulation>(
  runtime: Runtime,
  mesh: Mesh,
  degree: Degree,
  length: number,
): MeshSpace<Mesh> {
  const numbering = numberingOf(mesh)(degree);
  const blocks = [trianglesOf(mesh)(degree)];
  const space = orderedSpace(runtime, {
    dimensions: 2,
    degree,
    blocks,
    coordinates: mesh.points,
    ...numbering,
  });
  const { coordinates, nodeOfPoint } = space;
  for (let k = 0; k < coordinates.length; k++) coordinates[k] /= length;
  const pointOfNode = new Int32Array(space.nodeCount);
  for (let point = nodeOfPoint.length - 1; point >= 0; point--) {
    if (numbering.nodeOfPoint[point] < 0) nodeOfPoint[point] = -1;
    else pointOfNode[nodeOfPoint[point]] = point;
  }
  return { ...space, mesh, degree, pointOfNode };
}

/** For each middle of a side, the slot of `cells` in which some cell has it. */
export const slotsOfMiddles = oncePerObject(({ points, cells }: Triangulation): Int32Array => {
  const slots = new Int32Array(points.length / 2).fill(-1);
  for (let slot = 3; slot < cells.length; slot += slot % 6 === 5 ? 4 : 1) slots[cells[slot]] = slot;
  return slots;
});

/** Makes each middle the mean of its side's ends, in a vector of `width` values a point. */
export function fillMiddles({ cells }: Triangulation, values: Float64Array, width = 1): Float64Array {
  for (let first = 0; first < cells.length; first += 6) {
    for (let k = 0; k < 3; k++) {
      const start = width * cells[first + k];
      const end = width * cells[first + ((k + 1) % 3)];
      for (let n = 0; n < width; n++)
        values[width * cells[first + 3 + k] + n] = (values[start + n] + values[end + n]) / 2;
    }
  }
  return values;
}
