import {
  onOneThread,
  type Operator,
  type Runtime,
  type Smoother,
  type Span,
  type SparsePattern,
} from '@vcycle/core';
import { kernelsOf } from '../../discretisation/elements';
import { ArenaPattern } from './pattern';

/** A matrix of single numbers, which symmetric Gauss-Seidel smooths. */
export class ScalarMatrix extends ArenaPattern implements Operator, Smoother {
  readonly size = this.count;
  readonly values: Float64Array;
  /** Of the diagonal. An unknown whose inverse is made 0 stays as it is. */
  readonly inverses: Float64Array;
  private readonly kernels;
  private readonly rows: Span;
  private readonly inOrder = onOneThread(this.count);

  constructor(runtime: Runtime, pattern: SparsePattern) {
    super(runtime, pattern);
    this.values = runtime.arena.doubles(this.columns.length);
    this.inverses = runtime.arena.doubles(this.count);
    this.kernels = kernelsOf(runtime);
    this.rows = runtime.span(this.count, 2);
  }

  /** Divides the diagonal by `relaxation`, and readies the sweeps. */
  prepare(relaxation = 1): void {
    const { values, diagonals, inverses } = this;
    for (let row = 0; row < this.count; row++) inverses[row] = 1 / (values[diagonals[row]] /= relaxation);
  }

  /** Adds the least diffusion that makes it an M-matrix. */
  makeMonotone(): void {
    this.kernels.makeMonotone(this.inOrder, this.rowStarts, this.columns, this.diagonals, this.values);
  }

  residual(state: Float64Array, rhs: Float64Array, out: Float64Array): void {
    this.kernels.scalarResidual(this.rows, this.rowStarts, this.columns, this.values, state, rhs, out);
  }

  /** With a `stride`, the vectors are every so many values of longer ones. */
  smooth(state: Float64Array, rhs: Float64Array, sweeps: number, stride = 1): void {
    for (let sweep = 0; sweep < sweeps; sweep++)
      this.kernels.relaxScalars(
        this.inOrder,
        this.rowStarts,
        this.columns,
        this.values,
        this.inverses,
        stride,
        state,
        rhs,
      );
  }
}
