// A mesher lists its cells in no useful order. Along Morton's curve, neighbours lie close together in memory.
import { oncePerObject, sumOf } from '@vcycle/core';
import type { CellMesh, ShapeBlock } from '@vcycle/mesh/meshing';
import { range } from '../arrays';
import { centreOf, elementOf } from '../reference/element';

/** A sort key has this many bits of place, and the cell's number below them. */
const [PLACE_BITS, NUMBERS] = [27, 2 ** 26];

/** Each number of seven bits, with those bits moved `step` apart. */
const spreadBits = (step: number) =>
  Int32Array.from(range(128), (level) => sumOf(range(7).map((bit) => ((level >> bit) & 1) << (step * bit))));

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
  let extent = 0;
  for (let k = 0; k < centres.length; k++) extent = Math.max(extent, centres[k] - low[k % dimensions]);
  const bits = Math.floor(PLACE_BITS / dimensions);
  // The scale is no round number, so that rounding does not decide the order on a regular grid.
  const scale = (0.987654 * 2 ** bits) / (extent || 1);
  const spread = spreadBits(dimensions);
  const keys = new Float64Array(block.count);
  for (let cell = 0; cell < block.count; cell++) {
    let place = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const level = Math.floor(0.5 + scale * (centres[dimensions * cell + axis] - low[axis]));
      place |= (spread[level & 127] | (spread[level >> 7] << (7 * dimensions))) << axis;
    }
    keys[cell] = place * NUMBERS + cell;
  }
  keys.sort();
  const order = new Int32Array(block.count);
  for (let k = 0; k < order.length; k++) order[k] = keys[k] - NUMBERS * Math.floor(keys[k] / NUMBERS);
  return order;
}

export interface OrderedMesh extends CellMesh {
  /** The number that each cell has in the mesh that this was made from. */
  readonly original: Int32Array;
}

/** Each group of some of a block's cells, by their places in it, becomes a block. */
function regrouped(mesh: CellMesh, groups: readonly (readonly [ShapeBlock, Int32Array])[]): OrderedMesh {
  const total = sumOf(mesh.blocks.map(({ count }) => count));
  const [oldOf, newOf] = [new Int32Array(total), new Int32Array(total)];
  let next = 0;
  const blocks = groups.map(([block, order]): ShapeBlock => {
    const [first, size] = [next, block.vertices.length / block.count];
    const vertices = new Int32Array(size * order.length);
    for (let cell = 0; cell < order.length; cell++, next++) {
      newOf[(oldOf[next] = block.first + order[cell])] = next;
      for (let k = 0; k < size; k++) vertices[size * cell + k] = block.vertices[size * order[cell] + k];
    }
    return { shape: block.shape, first, count: order.length, vertices };
  });
  const renumbered = (faces: Int32Array) => faces.map((face) => 6 * newOf[Math.floor(face / 6)] + (face % 6));
  return {
    ...mesh,
    blocks,
    original: oldOf,
    mapAt(block, points) {
      const map = mesh.mapAt(groups[blocks.indexOf(block)][0], points);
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
}

/** The same mesh with its cells renumbered. */
export const inSpatialOrder = oncePerObject((mesh: CellMesh) =>
  regrouped(
    mesh,
    mesh.blocks.map((block) => [block, orderOf(mesh, block)]),
  ),
);

/** The same, with a block for each shape and each of the cells' degrees. It gives the degree of each block too. */
export function inBlocksOfOneDegree(mesh: CellMesh, ofCells: Uint8Array) {
  const groups = mesh.blocks.flatMap((block) => {
    const [order, own] = [orderOf(mesh, block), ofCells.subarray(block.first, block.first + block.count)];
    return [...new Set(own)]
      .sort((a, b) => a - b)
      .map((degree) => [block, order.filter((cell) => own[cell] === degree)] as const);
  });
  const ordered = regrouped(mesh, groups);
  return { mesh: ordered, degrees: ordered.blocks.map(({ first }) => ofCells[ordered.original[first]]) };
}
