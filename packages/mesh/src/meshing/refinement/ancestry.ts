// A refined mesh. However many times it was refined, each cell's map is that of its root on a linear cell inside it.
import type { Point } from '@vcycle/core';
import { range } from '../../solid/vectors';
import {
  blockOfCell,
  type CellMap,
  type CellMesh,
  inherited,
  type ShapeBlock,
  SHAPES,
  topologyOf,
} from '../cell-mesh';
import { type RefinementCells, cellsOf, grouped, vertexCountOf, vertexPoints } from './cells';
import { partsOf, periodicParts } from './images';
import { linearShapes } from './pattern';

export interface Ancestry {
  /** The mesh that was generated or read. */
  readonly root: CellMesh;
  /** The cell of it that each cell lies in. */
  readonly roots: Int32Array;
  /** The reference coordinates there of each corner of each cell in turn. */
  readonly places: Float64Array;
  readonly points: Float64Array;
}

/** The tables of a root's shape functions are kept for about this many points. */
const KEPT_POINTS = 50_000;

const ancestries = new WeakMap<CellMesh['blocks'], Ancestry>();

export const ancestryOf = ({ blocks }: CellMesh) => ancestries.get(blocks);

export function cellsToRefine(mesh: CellMesh): RefinementCells {
  const ancestry = ancestryOf(mesh);
  return cellsOf(mesh, ancestry?.points ?? vertexPoints(mesh), ancestry?.places);
}

/** The part of some places, with `d` for each corner of each cell, that is a block's. */
export function placesOfBlock(
  blocks: CellMesh['blocks'],
  { first }: ShapeBlock,
  places: Float64Array,
  d: number,
) {
  return places.subarray(
    d * blocks.reduce((sum, own) => sum + (own.first < first ? own.vertices.length : 0), 0),
  );
}

/** The map of linear cells with these corners. */
function linearMap({ shape, first }: ShapeBlock, corners: Float64Array, points: readonly Point[]): CellMap {
  const weights = Float64Array.from(points.flatMap((point) => linearShapes(shape, point)));
  const {
    length: size,
    0: { length: d },
  } = topologyOf(shape).corners;
  return (cell, out) => {
    const start = d * size * (cell - first);
    for (let k = 0; k < points.length; k++)
      for (let axis = 0; axis < d; axis++) {
        const origin = corners[start + axis];
        let sum = 0;
        for (let n = 1; n < size; n++)
          sum += weights[size * k + n] * (corners[start + d * n + axis] - origin);
        out[d * k + axis] = origin + sum;
      }
  };
}

/** Cells that lie alike in their roots use one table of the root's map. */
function mapsThrough({ root, roots, places }: Ancestry, blocks: CellMesh['blocks']): CellMesh['mapAt'] {
  const { dimensions: d } = root;
  return (block, points) => {
    const corners = placesOfBlock(blocks, block, places, d);
    const [inRoot, out] = [linearMap(block, corners, points), new Float64Array(d * points.length)];
    const size = d * topologyOf(block.shape).corners.length;
    const factors = range(size).map((k) => Math.sin(k + 1));
    const tables = new Map<number, { start: number; block: ShapeBlock; map: CellMap }>();
    return (cell, into) => {
      const [start, own] = [size * (cell - block.first), blockOfCell(root, roots[cell])];
      let hash = own.first;
      for (let k = 0; k < size; k++) hash += factors[k] * corners[start + k];
      let table = tables.get(hash);
      for (let k = 0; k < size; k++)
        if (table && corners[table.start + k] !== corners[start + k]) table = undefined;
      if (table?.block !== own) {
        if (tables.size * points.length > KEPT_POINTS) tables.clear();
        inRoot(cell, out);
        const there = points.map((_, k) =>
          d === 2 ? [out[2 * k], out[2 * k + 1]] : [out[3 * k], out[3 * k + 1], out[3 * k + 2]],
        );
        tables.set(hash, (table = { start, block: own, map: root.mapAt(own, there) }));
      }
      table.map(roots[cell], into);
    };
  };
}

/**
 * Whether the maps are still polynomials of the roots' degree. They are in a simplex, and in a cell of the root's shape
 * whose reference coordinates each depend on the same factor of the cell as before.
 */
function keepsOrder({ root, roots, places }: Ancestry, blocks: CellMesh['blocks']): boolean {
  return blocks.every((block) => {
    const own = placesOfBlock(blocks, block, places, 3);
    const { corners } = topologyOf(block.shape);
    const factors = { hexahedron: [[0], [1], [2]], prism: [[0, 1], [0, 1], [2]] };
    return range(block.count).every((cell) => {
      const { shape } = blockOfCell(root, roots[block.first + cell]);
      if (shape === 'tetrahedron') return true;
      if (shape !== block.shape) return false;
      const at = (k: number, axis: number) => own[3 * (corners.length * cell + k) + axis];
      return corners.every((corner, k) =>
        corner.every((x, axis) => {
          if (shape !== 'hexahedron' && shape !== 'prism') return at(k, axis) === x;
          const alike = corners.findIndex((other) =>
            factors[shape][axis].every((n) => other[n] === corner[n]),
          );
          return Math.abs(at(k, axis) - at(alike, axis)) < 1e-14;
        }),
      );
    });
  });
}

export interface RefinedMesh {
  readonly mesh: CellMesh;
  /** For each cell, the cell of the given mesh that it lies in. */
  readonly parents: Int32Array;
  /** Like `mapAt`, but gives reference coordinates in the parent, closely enough for a first guess. */
  placesAt(block: ShapeBlock, points: readonly (readonly number[])[]): CellMap;
}

/** Sorts the cells that were made from a mesh into blocks, and hands its names down to them. */
export function meshOf(cells: RefinementCells, given: CellMesh): RefinedMesh {
  const { dimensions: d, shapes, starts } = cells;
  const ofShape = grouped(SHAPES.length, (add) => {
    for (let cell = 0; cell < shapes.length; cell++) add(shapes[cell], cell);
  });
  const [numbers, parents] = [new Int32Array(shapes.length), new Int32Array(shapes.length)];
  const [places, inParents] = [0, 1].map(() => new Float64Array(d * cells.vertices.length));
  let [next, at] = [0, 0];
  const blocks = SHAPES.flatMap((shape, index) => {
    const [members, first] = [ofShape(index), next];
    const vertices = new Int32Array(members.length * topologyOf(shape).corners.length);
    let corner = 0;
    for (const cell of members) {
      parents[next] = cells.parents[cell];
      numbers[cell] = next++;
      for (let from = starts[cell]; from < starts[cell + 1]; from++) {
        vertices[corner++] = cells.vertices[from];
        for (let axis = 0; axis < d; axis++, at++) {
          places[at] = cells.places[2 * d * from + axis];
          inParents[at] = cells.places[2 * d * from + d + axis];
        }
      }
    }
    return members.length > 0 ? [{ shape, first, count: members.length, vertices }] : [];
  });
  const earlier = ancestryOf(given);
  const roots = earlier ? parents.map((parent) => earlier.roots[parent]) : parents.slice();
  const ancestry = { root: earlier?.root ?? given, roots, places, points: cells.points };
  ancestries.set(blocks, ancestry);
  const renumbered = (face: number) => 6 * numbers[Math.floor(face / 6)] + (face % 6);
  const parts = partsOf(cells, given.boundaries.values());
  const childrenOf = grouped(cells.parents[shapes.length - 1] + 1, (add) => {
    for (let cell = 0; cell < parents.length; cell++) add(parents[cell], cell);
  });
  const mesh: CellMesh = {
    dimensions: d,
    vertexCount: vertexCountOf(cells),
    order: given.order && d === 3 && keepsOrder(ancestry, blocks) ? given.order : undefined,
    blocks,
    mapAt: mapsThrough(ancestry, blocks),
    boundaries: inherited(given.boundaries, (face) => parts(face).map(renumbered)),
    regions: inherited(given.regions, (cell) => [...childrenOf(cell)]),
    periodic: periodicParts(cells, given.periodic).map(({ faces, images, shift }) => ({
      faces: faces.map(renumbered),
      images: images.map(renumbered),
      shift,
    })),
  };
  return { mesh, parents, placesAt: placesIn(blocks, inParents, d) };
}

export const placesIn =
  (blocks: CellMesh['blocks'], places: Float64Array, d: number): RefinedMesh['placesAt'] =>
  (block, points) =>
    linearMap(block, placesOfBlock(blocks, block, places, d), points);
