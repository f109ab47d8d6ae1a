import { onOneThread, type Operator, type Runtime, type Span, type SparsePattern } from '@vcycle/core';
import type { Constraints } from '../../discretisation/boundary/constraints';
import { kernelsOf } from '../../discretisation/elements';
import { exactInverse, type Inverse } from './inverse';
import { ArenaPattern } from './pattern';

/** A block is three columns of four singles, the last of which is 0. */
export const BLOCK_VALUES = 12;
/** What is not free gets this share of the diagonal: enough to invert, and too little to count in a coarser level's sums. */
export const FIXED_DIAGONAL = 1e-2;

/** A matrix of 3×3 blocks in single precision, for vectors in double. */
export class BlockMatrix extends ArenaPattern implements Operator {
  readonly size = 3 * this.count;
  readonly values: Float32Array;
  private readonly kernels;
  private readonly rows: Span;
  private readonly quads: Float32Array;
  private readonly nonzero: Int32Array;

  constructor(
    private readonly runtime: Runtime,
    pattern: SparsePattern,
  ) {
    super(runtime, pattern);
    const { arena } = runtime;
    this.values = arena.singles(BLOCK_VALUES * this.columns.length);
    this.quads = arena.singles(4 * this.count);
    this.nonzero = arena.integers(1);
    this.kernels = kernelsOf(runtime);
    this.rows = runtime.span(this.count, 3);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const { kernels, rows, quads, nonzero } = this;
    nonzero[0] = 0;
    kernels.toQuads(rows, state, quads, nonzero);
    // Cycles and Krylov methods start from 0, which needs no product.
    if (nonzero[0]) kernels.blockResidual(rows, this.rowStarts, this.columns, this.values, quads, rhs, out);
    else if (out !== rhs) out.set(rhs);
  }

  /** With Π the projection on what is free, makes the matrix Π A Π, and regular by a diagonal for the rest. */
  constrain({ dofs, directions }: Constraints): void {
    const { values, rowStarts, columns } = this;
    dofs.forEach((dof, n) => {
      const [x, y] = [directions[2 * n], directions[2 * n + 1]];
      const diagonal = BLOCK_VALUES * this.diagonals[dof];
      const fixed = FIXED_DIAGONAL * (Math.abs(values[diagonal]) + Math.abs(values[diagonal + 5]));
      const project = (first: number, second: number) => {
        const along = x * values[first] + y * values[second];
        values[first] = x * along;
        values[second] = y * along;
      };
      for (let entry = rowStarts[dof]; entry < rowStarts[dof + 1]; entry++) {
        const block = BLOCK_VALUES * entry;
        const mirror = BLOCK_VALUES * this.entryOf(columns[entry], dof);
        for (let k = 0; k < 3; k++) project(block + 4 * k, block + 4 * k + 1);
        for (let k = 0; k < 3; k++) project(mirror + k, mirror + 4 + k);
      }
      values[diagonal] += fixed * (1 - x * x);
      values[diagonal + 1] -= fixed * x * y;
      values[diagonal + 4] -= fixed * x * y;
      values[diagonal + 5] += fixed * (1 - y * y);
    });
  }

  /** Block ILU(0) as a smoother. */
  incompleteInverse(): Inverse {
    const { arena } = this.runtime;
    const { kernels, rowStarts, columns, diagonals, quads } = this;
    const [factors, residual, places] = [
      arena.singles(this.values.length),
      arena.doubles(this.size),
      arena.integers(this.count),
    ];
    const inOrder = onOneThread(this.count);
    return {
      factor: () => {
        factors.set(this.values);
        kernels.factorBlocks(inOrder, rowStarts, columns, diagonals, factors, places);
      },
      smooth: (state, rhs, sweeps) => {
        for (let sweep = 0; sweep < sweeps; sweep++) {
          this.residual(state, rhs, residual);
          kernels.solveLower(inOrder, rowStarts, columns, diagonals, factors, residual, quads);
          kernels.solveUpper(inOrder, rowStarts, columns, diagonals, factors, quads, state);
        }
      },
    };
  }

  exactInverse(floating: boolean): Inverse {
    const placeOf = (entry: number, row: number, column: number) => BLOCK_VALUES * entry + 4 * column + row;
    return exactInverse(this.runtime, this, placeOf, floating);
  }
}
