import { cellsOf, type Line } from './line';

/** Where values lie in a vector; kernels/box.ts describes it. Indices run from 0 to the cells plus 1. */
export class Layout {
  readonly cells: readonly number[];
  /** Of a row: room for its even columns, for a last pair that overhangs, and a whole number of pairs. */
  readonly half: number;
  readonly row: number;
  readonly plane: number;
  readonly field: number;
  readonly size: number;

  constructor(readonly lines: readonly Line[]) {
    this.cells = lines.map(cellsOf);
    this.half = 2 * Math.max(1, (this.cells[0] + 2) >> 2) + 2;
    this.row = 2 * this.half;
    this.plane = this.row * (this.cells[1] + 2);
    this.field = this.plane * (this.cells[2] + 2);
    this.size = 4 * this.field;
  }

  /** The entries of a table along an axis. */
  places(axis: number): number {
    return axis === 0 ? this.row : this.cells[axis] + 2;
  }

  place(axis: number, index: number): number {
    return axis === 0 ? (index & 1) * this.half + (index >> 1) : index;
  }

  offset(axis: number, index: number): number {
    return this.place(axis, index) * (axis === 0 ? 1 : axis === 1 ? this.row : this.plane);
  }

  index(field: number, i: number, j: number, k: number): number {
    return field * this.field + this.place(0, i) + j * this.row + k * this.plane;
  }
}

export const PRESSURE = 3;
export const FIELDS = [0, 1, 2, PRESSURE] as const;
