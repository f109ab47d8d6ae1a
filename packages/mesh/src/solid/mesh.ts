import type { ReferenceCell, ReferenceFace } from './reference';
import { meanOf, pointAt } from './vectors';

/** The cells of one kind. They have the numbers from `first` to before `first + count`. */
export interface CellBlock {
  readonly reference: ReferenceCell;
  readonly first: number;
  readonly count: number;
  /** The nodes of each cell in turn, in the order of `reference.lattice`. */
  readonly nodes: Int32Array;
}

/** Boundary faces that a rigid motion takes onto others. The three lists run in step. */
export interface PeriodicFaces {
  readonly faces: Int32Array;
  readonly images: Int32Array;
  /** As between neighbours. */
  readonly orientations: Uint8Array;
  /** The three rows of [R t], where a face's point x has the image R x + t. */
  readonly transform: readonly number[];
}

/**
 * A conforming mesh in one piece, of cells with complete Lagrange maps of one order. Every node is used.
 *
 * A face is one side of one cell: face f of cell c has the number 6 c + f.
 */
export interface SolidMesh {
  /** The geometric order, from 1 to 4. */
  readonly order: number;
  /** x, y and z of each node. */
  readonly points: Float64Array;
  /** How many of the last nodes were added to complete serendipity cells. */
  readonly addedNodes: number;
  /** At most one for each kind. */
  readonly blocks: readonly CellBlock[];
  /** For each face, the same face of the neighbouring cell, or BOUNDARY, or NO_FACE where a cell has fewer than six. */
  readonly neighbours: Int32Array;
  /** For each inner face of n corners, the r for which its corner k is the neighbour's corner (r − k) mod n. */
  readonly orientations: Uint8Array;
  /** Faces by name. Each on the boundary has a name, if only `unnamed`, and may have several. */
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** Named surfaces inside the mesh, with the lower number of each pair of faces. A group may have boundary faces too. */
  readonly innerSurfaces: ReadonlyMap<string, Int32Array>;
  /** Cells by name. A cell may have several names, or none. */
  readonly regions: ReadonlyMap<string, Int32Array>;
  /** One entry for each motion. */
  readonly periodic: readonly PeriodicFaces[];
  /** What the user should know about how the file was read. */
  readonly notes: readonly string[];
}

export type SolidCells = Pick<SolidMesh, 'points' | 'blocks'>;

export const [BOUNDARY, NO_FACE] = [-1, -2];

export const cellOf = (face: number) => (face / 6) | 0;
export const countCells = (blocks: readonly { count: number }[]) =>
  blocks.reduce((sum, { count }) => sum + count, 0);

export function blockOf({ blocks }: Pick<SolidCells, 'blocks'>, cell: number): CellBlock {
  let k = blocks.length - 1;
  while (blocks[k].first > cell) k--;
  return blocks[k];
}

export const referenceFace = (mesh: SolidCells, face: number): ReferenceFace =>
  blockOf(mesh, cellOf(face)).reference.faces[face % 6];

/** The mesh's numbers for some of a cell's nodes. */
export function nodesOf(mesh: SolidCells, cell: number, local: readonly number[]): number[] {
  const { reference, first, nodes } = blockOf(mesh, cell);
  const start = (cell - first) * reference.lattice.length;
  return local.map((node) => nodes[start + node]);
}

export const faceCorners = (mesh: SolidCells, face: number) =>
  nodesOf(mesh, cellOf(face), referenceFace(mesh, face).cornerNodes);
export const faceNodes = (mesh: SolidCells, face: number) =>
  nodesOf(mesh, cellOf(face), referenceFace(mesh, face).nodes);
export const facePolygon = (mesh: SolidCells, face: number) =>
  faceCorners(mesh, face).map((node) => pointAt(mesh.points, node));
export const faceCentre = (mesh: SolidCells, face: number) => meanOf(facePolygon(mesh, face));

export const cellCentre = (mesh: SolidCells, cell: number) =>
  meanOf(
    nodesOf(mesh, cell, blockOf(mesh, cell).reference.cornerNodes).map((node) => pointAt(mesh.points, node)),
  );

/** x, y and z of each of a cell's nodes, as `positionAt` and `jacobianAt` take them. */
export function cellCoordinates(mesh: SolidCells, cell: number, into?: Float64Array): Float64Array {
  const { reference, first, nodes } = blockOf(mesh, cell);
  const { points } = mesh;
  const size = reference.lattice.length;
  const coordinates = into ?? new Float64Array(3 * size);
  for (let k = 0, at = (cell - first) * size; k < 3 * size; k += 3, at++) {
    const from = 3 * nodes[at];
    coordinates[k] = points[from];
    coordinates[k + 1] = points[from + 1];
    coordinates[k + 2] = points[from + 2];
  }
  return coordinates;
}

export function outerFaces(neighbours: Int32Array): number[] {
  const faces = [];
  for (let face = 0; face < neighbours.length; face++) if (neighbours[face] === BOUNDARY) faces.push(face);
  return faces;
}
