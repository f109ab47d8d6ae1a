// A mesher lists its cells in no useful order. Along Morton's curve, neighbours lie close together in memory.
import { oncePerObject } from '@vcycle/core';
import type { CellMesh, ShapeBlock } from '@vcycle/mesh/meshing';
import { centreOf, elementOf } from '../reference/element';

/** A sort key has this many bits of place, and the cell's number below them. */
const [PLACE_BITS, NUMBERS] = [27, 2 ** 26];

/** The block's cells in their new order. */
function orderOf(mesh: CellMesh, block: ShapeBlock): Int32Array {
  const { dimensions } = mesh;
  const map = mesh.mapAt(block, [centreOf(elementOf(block.shape, 1))]);
  const [centres, centre] = [new Float64Array(dimensions * block.count), new Float64Array(dimensions)];
  const low = new Float64Array(dimensions).fill(Infinity);
  for (let cell = 0; cell < block.count; cell++) {
    map(block.first + cell, centre);
    for (let axis = 0; axis < dimensions; axis++)
      low[axis] = Math.min(low[axis], (centres[dimensions * cell + axis] = centre[axis]));
  }
  const bits = Math.floor(PLACE_BITS / dimensions);
  // The scale is no round number, so that rounding does not decide the order on a regular grid.
  const scale =
    (0.987654 * 2 ** bits) /
    (centres.reduce((most, x, k) => Math.max(most, x - low[k % dimensions]), 0) || 1);
  const keys = new Float64Array(block.count).map((_, cell) => {
    let place = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const level = Math.floor(0.5 + scale * (centres[dimensions * cell + axis] - low[axis]));
      for (let bit = 0; bit < bits; bit++) place |= ((level >> bit) & 1) << (dimensions * bit + axis);
    }
    return place * NUMBERS + cell;
  });
  return new Int32Array(keys.sort().map((key) => key % NUMBERS));
}

/** The same mesh with its cells renumbered. */
export const inSpatialOrder = oncePerObject((mesh: CellMesh): CellMesh => {
  const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
  const [oldOf, newOf] = [new Int32Array(total), new Int32Array(total)];
  const blocks = mesh.blocks.map((block): ShapeBlock => {
    const [order, size] = [orderOf(mesh, block), block.vertices.length / block.count];
    order.forEach((cell, k) => (newOf[(oldOf[block.first + k] = block.first + cell)] = block.first + k));
    return {
      ...block,
      vertices: block.vertices.map((_, k) => block.vertices[size * order[Math.floor(k / size)] + (k % size)]),
    };
  });
  const renumbered = (faces: Int32Array) => faces.map((face) => 6 * newOf[Math.floor(face / 6)] + (face % 6));
  return {
    ...mesh,
    blocks,
    mapAt(block, points) {
      const map = mesh.mapAt(mesh.blocks[blocks.indexOf(block)], points);
      return (cell, out) => {
        map(oldOf[cell], out);
      };
    },
    boundaries: new Map([...mesh.boundaries].map(([name, faces]) => [name, renumbered(faces)])),
    regions: new Map([...mesh.regions].map(([name, cells]) => [name, cells.map((cell) => newOf[cell])])),
    periodic: mesh.periodic.map(({ faces, images, shift }) => ({
      faces: renumbered(faces),
      images: renumbered(images),
      shift,
    })),
  };
});
