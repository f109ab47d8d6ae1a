import type { Runtime, SparsePattern } from '@vcycle/core';

/** A square matrix's pattern in the arena. Each row is sorted, and has its diagonal. */
export class ArenaPattern implements SparsePattern {
  readonly count: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly diagonals: Int32Array;

  constructor({ arena }: Runtime, { rowStarts, columns }: SparsePattern) {
    this.count = rowStarts.length - 1;
    [this.rowStarts, this.columns] = [rowStarts, columns].map((array) =>
      array.buffer instanceof ArrayBuffer ? arena.copyOf(array) : array,
    );
    this.diagonals = arena.integers(this.count);
    for (let row = 0; row < this.count; row++) this.diagonals[row] = this.entryOf(row, row);
  }

  entryOf(row: number, column: number): number {
    let entry = this.rowStarts[row];
    while (this.columns[entry] < column) entry++;
    return entry;
  }
}
