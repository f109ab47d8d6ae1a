import type { CellCounts } from './tiling';

/**
 * The nodes that a method iterates on, and how one field is stored on them: row after row, with no gaps.
 * A centred lattice holds every node (i, j) of a grid of square cells, and a rotated one those with i + j
 * even. Kernels work in pairs and on two rows at once, so each row is padded and a spare row follows the last.
 */
export class NodeLattice {
  readonly nx: number;
  readonly ny: number;
  /** From one row to the next. */
  readonly stride: number;
  readonly size: number;
  /** The area that a node stands for, which is also the square of the stencil's arm. */
  readonly area: number;
  /** From one node of a row to the next, in cells. */
  readonly pitch: 1 | 2;

  constructor(
    readonly rotated: boolean,
    counts: CellCounts,
    /** The side of a cell. */
    readonly spacing: number,
  ) {
    [this.nx, this.ny] = counts;
    this.pitch = rotated ? 2 : 1;
    this.stride = 2 * Math.ceil(this.nx / this.pitch / 2) + 2;
    this.size = this.stride * (this.ny + 2);
    this.area = this.pitch * spacing ** 2;
  }

  holds(i: number, j: number): boolean {
    return (i + j) % this.pitch === 0;
  }

  index(i: number, j: number): number {
    return j * this.stride + (this.rotated ? i >> 1 : i);
  }

  /** Calls `visit` for each node that the lattice holds, but for those on the walls. */
  eachInner(visit: (index: number, i: number, j: number) => void): void {
    for (let j = 1; j < this.ny; j++) {
      for (let i = this.holds(1, j) ? 1 : 2; i < this.nx; i += this.pitch) visit(this.index(i, j), i, j);
    }
  }
}
