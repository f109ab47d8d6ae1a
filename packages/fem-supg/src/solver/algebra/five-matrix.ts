import { onOneThread, type Operator, type Runtime, type Span, type SparsePattern } from '@vcycle/core';
import { kernelsOf } from '../../discretisation/elements';
import { exactInverse, type Inverse } from './inverse';
import { ArenaPattern } from './pattern';

export const FIVE_VALUES = 25;

/** Where a block has each of its values. kernels/fives.ts has the layout. */
export const placeInFive = (entry: number, row: number, column: number) =>
  FIVE_VALUES * entry + (row < 4 ? 4 * column + row : 20 + column);

/** A matrix of 5×5 blocks in single precision, for vectors in double. */
export class FiveMatrix extends ArenaPattern implements Operator {
  readonly size = 5 * this.count;
  readonly values: Float32Array;
  private readonly kernels;
  private readonly rows: Span;
  private readonly singles: Float32Array[];
  private readonly nonzero: Int32Array;

  constructor(
    private readonly runtime: Runtime,
    pattern: SparsePattern,
  ) {
    super(runtime, pattern);
    this.kernels = kernelsOf(runtime);
    this.rows = runtime.span(this.count, 5);
    this.singles = [0, 1].map(() => runtime.arena.singles(this.size));
    this.nonzero = runtime.arena.integers(1);
    this.values = runtime.arena.singles(FIVE_VALUES * this.columns.length);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    const [rounded, spare] = this.singles;
    this.kernels.toFives(this.rows, state, rounded, this.nonzero.fill(0));
    if (this.nonzero[0])
      this.kernels.fivesResidual(
        this.rows,
        this.rowStarts,
        this.columns,
        this.values,
        rounded,
        spare,
        rhs,
        out,
      );
    else if (out !== rhs) out.set(rhs);
  }

  /** Block ILU(0) as a smoother. `residual` is for its own use, and may be longer than it needs. */
  incompleteInverse(residual: Float64Array): Inverse {
    const { arena } = this.runtime;
    const { kernels, rowStarts, columns, diagonals, count } = this;
    const [factors, places, work] = [
      arena.singles(this.values.length),
      arena.integers(count),
      arena.doubles(100),
    ];
    const inOrder = onOneThread(count);
    return {
      factor: () => {
        factors.set(this.values);
        kernels.factorFives(inOrder, rowStarts, columns, diagonals, factors, places, work);
      },
      smooth: (state, rhs, sweeps) => {
        for (let left = sweeps; left > 0; left--) {
          this.residual(state, rhs, residual);
          kernels.solveFives(
            inOrder,
            rowStarts,
            columns,
            diagonals,
            factors,
            residual,
            this.singles[0],
            state,
          );
        }
      },
    };
  }

  exactInverse(floating: boolean): Inverse {
    return exactInverse(this.runtime, this, placeInFive, floating);
  }
}
