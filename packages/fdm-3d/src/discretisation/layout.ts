import { cellsOf, type GridLine } from './line';
import {
  coarsePartition,
  countOf,
  mostRows,
  overlap,
  type RankPartition,
  type IndexRange,
  rangesOf,
} from './parallel/partition';

/**
 * Where values lie in a vector; kernels/box.ts describes it. Indices run from 0 to the cells plus 1. With a
 * partition, a vector has only this rank's part of them.
 */
export class CellLayout {
  readonly cells: readonly number[];
  /** Along each axis: the indices whose values this rank sets, and those that it has room for. */
  readonly owned: readonly IndexRange[];
  readonly held: readonly IndexRange[];
  /** Of a row: room for its even columns, for a last pair that overhangs, and a whole number of pairs. */
  readonly half: number;
  readonly row: number;
  readonly plane: number;
  readonly field: number;
  readonly size: number;
  /** The size with no partition, and the greatest on any rank. Ranks agree on these, so they may decide by them. */
  readonly wholeSize: number;
  readonly largestSize: number;

  constructor(
    readonly lines: readonly GridLine[],
    readonly partition?: RankPartition,
  ) {
    this.cells = lines.map(cellsOf);
    const all = this.cells.map((count): IndexRange => [0, count + 2]);
    [this.owned, this.held] = (['owned', 'held'] as const).map((kind) =>
      partition ? [all[0], ...rangesOf(partition[kind], partition.communicator.rank)] : all,
    );
    this.half = 2 * Math.max(1, (this.cells[0] + 2) >> 2) + 2;
    this.row = 2 * this.half;
    this.plane = this.row * countOf(this.held[1]);
    this.field = this.plane * countOf(this.held[2]);
    this.size = 4 * this.field;
    this.wholeSize = 4 * this.row * countOf(all[1]) * countOf(all[2]);
    this.largestSize = partition ? 4 * this.row * mostRows(partition.held) : this.size;
  }

  /** For a grid made by joining this one's cells. */
  coarser(lines: readonly GridLine[]): CellLayout {
    return new CellLayout(lines, coarsePartition(this.partition, this.lines, lines));
  }

  /** The owned indices along an axis, without the boundary's. */
  ownCells(axis: number): IndexRange {
    return overlap(this.owned[axis], [1, this.cells[axis] + 1]);
  }

  /** The entries of a table along the whole of an axis. */
  places(axis: number): number {
    return axis === 0 ? this.row : this.cells[axis] + 2;
  }

  place(axis: number, index: number): number {
    return axis === 0 ? (index & 1) * this.half + (index >> 1) : index;
  }

  offset(axis: number, index: number): number {
    return axis === 0
      ? this.place(0, index)
      : (index - this.held[axis][0]) * (axis === 1 ? this.row : this.plane);
  }

  index(field: number, i: number, j: number, k: number): number {
    return field * this.field + this.place(0, i) + this.offset(1, j) + this.offset(2, k);
  }
}

export const PRESSURE = 3;
export const FIELDS = [0, 1, 2, PRESSURE] as const;
