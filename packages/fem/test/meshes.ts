// Small meshes of every shape, whose cells are listed from corners chosen at random.
import { loadMeshFile } from '@vcycle/mesh';
import { type CellMesh, type CellShape, planeCells, solidCells } from '@vcycle/mesh/meshing';
import { gmsh, gmshFile, rectangle } from '../../mesh/test/sample-files';
import { block } from '../../mesh/test/sample-solids';
import { admissibleDegrees, cellCountOf } from '../src/index';

export const SHAPES = ['triangle', 'quadrilateral', 'tetrahedron', 'hexahedron', 'prism', 'pyramid'] as const;

export type Kind = CellShape | 'mixed plane' | 'mixed';
export const KINDS: readonly Kind[] = [...SHAPES, 'mixed plane', 'mixed'];

export const dimensionsOf = (kind: Kind) =>
  kind === 'triangle' || kind === 'quadrilateral' || kind === 'mixed plane' ? 2 : 3;

/** Numbers between −1 and 1, by the generator of Park and Miller. */
export function randomNumbers(seed: number): () => number {
  let state = 12_345 + 7919 * seed;
  return () => (2 * (state = (48_271 * state) % 2_147_483_647)) / 2_147_483_647 - 1;
}

/** For each cell, a degree from `least` to `most`. A quarter have a higher one than the least, and pass it on as they must. */
export function randomDegrees(
  mesh: CellMesh,
  least: number,
  most: number,
  seed = 1,
  uniform?: string[],
): Uint8Array {
  const random = randomNumbers(seed);
  const degrees = new Uint8Array(cellCountOf(mesh)).map(
    () => least + Math.max(0, Math.ceil((2 * random() - 1) * (most - least))),
  );
  return admissibleDegrees(mesh, degrees, uniform);
}

export interface Recipe {
  /** The count of squares or cubes along each axis, or along all. */
  cells: number | number[];
  /** Of the unit square or cube. */
  map?: (point: number[]) => number[];
  /** Of a solid's cells. */
  order?: number;
  seed?: number;
  periodic?: number[];
}

/** A Gmsh file, with a `floor` where the last coordinate is 0. A solid has `left` and `right` at the ends of x. */
export function meshFile(kind: Kind, recipe: Recipe): Buffer {
  const { cells, map = (point: number[]) => point, order, seed = 1, periodic } = recipe;
  const size = typeof cells === 'number' ? [cells, cells, cells] : cells;
  const place = (point: readonly number[]) => map(point.map((x, axis) => x / size[axis]));
  if (kind !== 'triangle' && kind !== 'quadrilateral' && kind !== 'mixed plane')
    return gmshFile(block({ size, kind, order, seed, map: place, periodic }), 2.2);
  const random = randomNumbers(seed);
  const sample = rectangle(size[0], size[1], (k) =>
    kind === 'mixed plane' ? k % 2 === 0 : kind === 'triangle',
  );
  const turned = sample.cells.map((ring) => {
    const first = Math.floor(((1 + random()) / 2) * ring.length);
    return [...ring.slice(first), ...ring.slice(0, first)];
  });
  const points = sample.points.map((point) => [...place(point.slice(0, 2)), 0]);
  return gmsh({ ...sample, points, cells: turned }, 2.2);
}

export async function cellsOf(kind: Kind, recipe: Recipe): Promise<CellMesh> {
  const file = await loadMeshFile(meshFile(kind, recipe), 'sample.msh');
  if ('airfoil' in file) throw new TypeError('The file was taken for an airfoil.');
  return 'solid' in file ? solidCells(file.solid) : planeCells(file.mesh);
}

export const UNSCALED = { origin: [0, 0, 0], length: 1 };

/** It keeps volumes, and is quadratic. */
export const bent = (point: number[]) => point.map((x, axis) => x + 0.2 * (point.at(axis + 1) ?? 0) ** 2);

export const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0);
