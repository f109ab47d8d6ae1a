// Continuous Lagrange elements of one degree on a mesh. The cells' maps are of that degree too: they are isoparametric.
import { oncePerObject, sumOf } from '@vcycle/core';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { range } from '../arrays';
import { type Element, elementOf, FACE_SHAPES, nodesOn } from '../reference/element';
import { numberNodes } from './numbering';
import { joinPeriodic } from './periodic';

/** Cells, or boundary faces, of one shape. */
export interface Block {
  readonly element: Element;
  readonly count: number;
  /** The points of each cell in turn, in the order of the element's nodes. */
  readonly points: Int32Array;
  /** In a part of a space: the number that each cell has in the whole. */
  readonly cells?: Int32Array;
}

export interface FaceBlock extends Block {
  /** Face f of cell c has the number 6 c + f. */
  readonly faces: Int32Array;
}

/** Cells with their points. Cells count on from one block to the next. */
export interface Cells {
  readonly dimensions: number;
  readonly degree: number;
  readonly blocks: readonly Block[];
  /** Of each point in turn. */
  readonly coordinates: Float64Array;
}

/** A vector has all fields of one node together. A node is a point, or the points that periodicity makes one. */
export interface Space extends Cells {
  readonly nodeCount: number;
  readonly nodeOfPoint: Int32Array;
}

/** The coordinates of a space are the mesh's less `origin`, over `length`. */
export interface Frame {
  readonly origin: readonly number[];
  readonly length: number;
}

/** Writes `width` values to each of the points from `points[first]` on, until `own` has no more. */
export function scatter(
  own: Float64Array,
  points: Int32Array,
  first: number,
  width: number,
  all: Float64Array,
): void {
  for (let from = 0, at = first; from < own.length; at++)
    for (let to = width * points[at], end = from + width; from < end; from++) all[to++] = own[from];
}

export function spaceOn(mesh: CellMesh, degree: number, { origin, length }: Frame): Space {
  const { dimensions } = mesh;
  const { nodes, count } = numberNodes(mesh.blocks, mesh.vertexCount, degree);
  const coordinates = new Float64Array(dimensions * count);
  const blocks = mesh.blocks.map((block, k): Block => {
    const [element, points] = [elementOf(block.shape, degree), nodes[k]];
    const map = mesh.mapAt(block, element.nodes);
    const own = new Float64Array(dimensions * element.nodes.length);
    for (let cell = 0; cell < block.count; cell++) {
      map(block.first + cell, own);
      scatter(own, points, cell * element.nodes.length, dimensions, coordinates);
    }
    return { element, count: block.count, points };
  });
  for (let axis = 0; axis < dimensions; axis++)
    for (let at = axis; at < coordinates.length; at += dimensions)
      coordinates[at] = (coordinates[at] - origin[axis]) / length;
  const cells = { dimensions, degree, blocks, coordinates };
  const pairs = mesh.periodic.map(({ faces, images, shift }) => ({
    points: Array.from(faces, (face, k) => [pointsOfFace(cells, face), pointsOfFace(cells, images[k])]),
    shift: shift.map((part) => part / length),
  }));
  return { ...cells, ...joinPeriodic(coordinates, dimensions, pairs) };
}

export const cellCountOf = ({ blocks }: { readonly blocks: readonly { readonly count: number }[] }) =>
  sumOf(blocks.map(({ count }) => count));

/** Some of a space's cells, with all of its points and nodes. If that is every cell, it is the space itself. */
export function partOf(space: Space, has: (cell: number) => boolean): Space {
  let first = 0;
  const chosen = space.blocks.map(({ count }) => {
    const cells = new Int32Array(count).map((_, k) => first + k).filter((cell) => has(cell));
    return { cells, first: (first += count) - count };
  });
  if (sumOf(chosen.map(({ cells }) => cells.length)) === first) return space;
  const blocks = space.blocks.map(({ element, points: all }, k): Block => {
    const [{ cells, first: start }, size] = [chosen[k], element.nodes.length];
    const points = new Int32Array(size * cells.length);
    for (let at = 0; at < points.length; at++)
      points[at] = all[size * (cells[Math.floor(at / size)] - start) + (at % size)];
    return { element, count: cells.length, points, cells };
  });
  return { ...space, blocks: blocks.filter(({ count }) => count > 0) };
}

/** A cell's block, and its number there. */
export function placeOf({ blocks }: Pick<Cells, 'blocks'>, cell: number): [Block, number] {
  let k = 0;
  for (; cell >= blocks[k].count; k++) cell -= blocks[k].count;
  return [blocks[k], cell];
}

/** For each face of an element, its nodes in the order of the face's own element. */
const faceNodesOf = oncePerObject((element: Element) => element.faces.map((ring) => nodesOn(element, ring)));

export function pointsOfFace(cells: Cells, face: number): number[] {
  const [{ element, points }, cell] = placeOf(cells, Math.floor(face / 6));
  return faceNodesOf(element)[face % 6].map((node) => points[cell * element.nodes.length + node]);
}

/** Some faces as cells of their own, whose normals point outwards. */
export function faceBlocksOf(cells: Cells, faces: ArrayLike<number>): FaceBlock[] {
  const all = Array.from(faces);
  const cornersOf = (face: number) => placeOf(cells, Math.floor(face / 6))[0].element.faces[face % 6].length;
  return [2, 3, 4].flatMap((corners) => {
    const own = all.filter((face) => cornersOf(face) === corners);
    if (own.length === 0) return [];
    const element = elementOf(FACE_SHAPES[corners], cells.degree);
    const points = new Int32Array(own.length * element.nodes.length);
    for (const [k, face] of own.entries()) points.set(pointsOfFace(cells, face), k * element.nodes.length);
    return {
      element,
      count: own.length,
      points,
      faces: Int32Array.from(own),
    };
  });
}

/** The `width` values at each of a cell's points, out of those of all points. With a `cellCount`, those of the next cells follow. */
export function valuesOnCell(
  { element, points }: Block,
  cell: number,
  all: Float64Array,
  width: number,
  cellCount = 1,
  own: Float64Array = new Float64Array(width * element.nodes.length * cellCount),
): Float64Array {
  const size = element.nodes.length;
  for (let node = 0, to = 0; node < size * cellCount; node++)
    for (let from = width * points[cell * size + node], end = from + width; from < end; from++)
      own[to++] = all[from];
  return own;
}

export const pointAt = ({ coordinates, dimensions }: Cells, point: number) =>
  range(dimensions).map((axis) => coordinates[dimensions * point + axis]);

/** A copy of a vector, with values for each point in place of each node. */
export function atPoints({ nodeOfPoint }: Space, vector: Float64Array, width: number): Float64Array {
  const values = new Float64Array(width * nodeOfPoint.length);
  for (let point = 0, to = 0; point < nodeOfPoint.length; point++)
    for (let from = width * nodeOfPoint[point], end = from + width; from < end; from++)
      values[to++] = vector[from];
  return values;
}

/** The reverse. */
export function atNodes(
  { nodeOfPoint, nodeCount }: Space,
  values: Float64Array,
  width: number,
): Float64Array {
  const vector = new Float64Array(width * nodeCount);
  for (let point = 0, from = 0; point < nodeOfPoint.length; point++)
    for (let to = width * nodeOfPoint[point], end = to + width; to < end; to++) vector[to] = values[from++];
  return vector;
}
