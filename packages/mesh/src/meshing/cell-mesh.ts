// One form for the mesh of any domain, plane or solid, generated or read: cells with maps that follow the true shape.
import { memoised } from '@vcycle/core';
import { type CellKind, digits, KINDS, referenceCell } from '../solid/reference';

export type CellShape = 'triangle' | 'quadrilateral' | CellKind;

export interface Topology {
  /** Of the reference cell. Each coordinate is 0 or 1. */
  readonly corners: readonly (readonly number[])[];
  /** The corners of each face: counter-clockwise as seen from outside, or in the plane with the cell on the left. */
  readonly faces: readonly (readonly number[])[];
}

const PLANE_TOPOLOGIES = {
  triangle: { corners: digits('00 10 01'), faces: digits('01 12 20') },
  quadrilateral: { corners: digits('00 10 01 11'), faces: digits('01 13 32 20') },
};

export const topologyOf = memoised((shape: CellShape): Topology => {
  if (shape === 'triangle' || shape === 'quadrilateral') return PLANE_TOPOLOGIES[shape];
  const { corners, faces } = referenceCell(shape, 1);
  return { corners, faces: faces.map((face) => face.corners) };
});

/** The pairs of corners that are a reference cell's edges, the lower first. */
export const edgesOf = memoised((shape: CellShape): readonly (readonly [number, number])[] =>
  shape === 'triangle' || shape === 'quadrilateral'
    ? topologyOf(shape).faces.map(([a, b]) => [Math.min(a, b), Math.max(a, b)])
    : referenceCell(shape, 1).edges.map(({ corners: [a, b] }) => [a, b]),
);

/** The cells of one shape. They have the numbers from `first` to before `first + count`. */
export interface ShapeBlock {
  readonly shape: CellShape;
  readonly first: number;
  readonly count: number;
  /** The vertices of each cell in turn, in the order of its topology's corners. */
  readonly vertices: Int32Array;
}

/** Overwrites `out` with the coordinates of some points of one cell, one point after another. */
export type CellMap = (cell: number, out: Float64Array) => void;

/** A conforming mesh of right-handed cells, in the case's units. Face f of cell c has the number 6 c + f. */
export interface CellMesh {
  readonly dimensions: 2 | 3;
  readonly vertexCount: number;
  /** The degree of the maps, where they are polynomials that are known not to fold over. */
  readonly order?: number;
  /** Meshers and refinement make at most one for each shape. */
  readonly blocks: readonly ShapeBlock[];
  /**
   * The map of the block's cells at these points of the reference cell. Each cell's map is smooth, and two cells agree
   * on a face that they share.
   */
  mapAt(block: ShapeBlock, points: readonly (readonly number[])[]): CellMap;
  /** Boundary faces by name. A face may have several. The two sides of a baffle are boundary faces. */
  readonly boundaries: ReadonlyMap<string, Int32Array>;
  /** Cells by name. */
  readonly regions: ReadonlyMap<string, Int32Array>;
  /** For each pair of periodic boundaries: the faces of one, and in step with them their images under `shift`. */
  readonly periodic: readonly {
    readonly faces: Int32Array;
    readonly images: Int32Array;
    readonly shift: readonly number[];
  }[];
}

export const PLANE_SHAPES = ['triangle', 'quadrilateral'] as const;
export const SHAPES = [...PLANE_SHAPES, ...KINDS] as const;

export const blockOfCell = ({ blocks }: Pick<CellMesh, 'blocks'>, cell: number) =>
  blocks.findLast(({ first }) => first <= cell) ?? blocks[0];

/** The same names, with each face or cell replaced by its children. */
export const inherited = (
  named: CellMesh['boundaries'],
  children: (item: number) => number | readonly number[],
) => new Map([...named].map(([name, items]) => [name, Int32Array.from([...items].flatMap(children)).sort()]));
