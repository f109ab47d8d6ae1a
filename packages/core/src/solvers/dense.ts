// The direct solver for a matrix with no sparsity to use: the whole of it is one front of direct.ts.
import { onOneThread, type Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';

/**
 * Factors the matrix that `fill` writes into zeros, with entry (i, j) at i × stride + j. Returns a function that
 * overwrites a right-hand side in the arena with the solution. As with `directSolver`, where the matrix is singular to
 * rounding the spare equations are dropped and their unknowns are 0.
 */
export function denseSolver(
  runtime: Runtime,
  size: number,
  fill: (matrix: Float64Array, stride: number) => void,
): (values: Float64Array) => void {
  const { arena } = runtime;
  const kernels = coreKernels(runtime);
  const stride = (size + 3) & ~1;
  const matrix = arena.doubles(size * stride);
  const [rowScales, columnScales, work] = [0, 1, 2].map(() => arena.doubles(stride));
  const [rows, columns, count] = [size, size, 1].map((length) => arena.integers(length));
  for (let k = 0; k < size; k++) rows[k] = columns[k] = k;
  fill(matrix, stride);
  kernels.equilibrateDense(onOneThread(size), stride, matrix, rowScales, columnScales);
  kernels.eliminateFront(onOneThread(size), size, stride, 0, matrix, rows, columns, work, count);
  const pivots = onOneThread(count[0]);
  return (values) => {
    kernels.substituteDense(
      pivots,
      size,
      stride,
      matrix,
      rows,
      columns,
      rowScales,
      columnScales,
      work,
      values,
    );
  };
}
