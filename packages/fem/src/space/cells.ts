// Cells as lists of points, in blocks of one shape and degree.
import type { Element } from '../reference/element';

/** Cells, or boundary faces, of one shape and degree. */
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
  /** The highest of the blocks'. */
  readonly degree: number;
  readonly blocks: readonly Block[];
  /** Of each point in turn. */
  readonly coordinates: Float64Array;
}
