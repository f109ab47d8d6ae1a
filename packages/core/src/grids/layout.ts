import type { Stencil } from './stencils';
import { alongRows, alongRowsInto } from './tables';

const KEEP = [1];
const DROP = [0];

/**
 * How values at the nodes of a plane tensor-product grid are stored: field after field, row after row, and
 * in each row the even columns and then the odd ones. The red or the black nodes of a row are then
 * contiguous, and so are their neighbours, which is what SIMD needs. Each half is padded with zeros.
 */
export class PlaneLayout {
  /** From the start of a row's even half to the start of its odd half. */
  readonly half: number;
  /** From one row to the next. */
  readonly stride: number;
  /** From one field to the next. */
  readonly plane: number;

  /** `columns` and `rows` count nodes. */
  constructor(
    readonly columns: number,
    readonly rows: number,
  ) {
    this.half = 2 * Math.ceil(columns / 4) + 2;
    this.stride = 2 * this.half;
    this.plane = rows * this.stride;
  }

  /** Where column i lies in a row. */
  place(i: number): number {
    return (i & 1) * this.half + 1 + (i >> 1);
  }

  index(i: number, j: number, field = 0): number {
    return field * this.plane + j * this.stride + this.place(i);
  }

  /** A copy of one field with node (i, j) at j × columns + i. */
  read(vector: Float64Array, field: number): Float64Array {
    const picks = Array.from({ length: this.columns }, (_, i) => ({ start: this.place(i), weights: KEEP }));
    return alongRows(vector.subarray(field * this.plane, (field + 1) * this.plane), this.stride, picks);
  }

  /** The inverse of `read`. */
  write(values: Float64Array, vector: Float64Array | Float32Array, field: number): void {
    const picks = new Array<Stencil>(this.stride).fill({ start: 0, weights: DROP });
    for (let i = 0; i < this.columns; i++) picks[this.place(i)] = { start: i, weights: KEEP };
    alongRowsInto(vector.subarray(field * this.plane), values, this.columns, picks);
  }
}
