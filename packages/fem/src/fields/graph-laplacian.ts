// Solves with the Laplacian of a graph, outside any runtime: conjugate gradients, preconditioned by a W-cycle on aggregates
// with one Gauss-Seidel sweep forwards and one backwards.
import { aggregate, type SparsePattern } from '@vcycle/core';
import { conjugateGradients } from './scalar-matrix';

interface SparseMatrix extends SparsePattern {
  readonly values: Float64Array;
}

/** Piecewise constants correct too little, by about this factor (Braess 1995). */
const OVERCORRECTION = 1.6;

/** (rhs − A x) in one row. */
function residualAt({ rowStarts, columns, values }: SparseMatrix, x: Float64Array, rhs: number, row: number) {
  for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) rhs -= values[at] * x[columns[at]];
  return rhs;
}

/** Returns a function that moves x towards the solution, and is symmetric. */
function cycleOn(matrix: SparseMatrix): (x: Float64Array, rhs: Float64Array) => void {
  const { rowStarts, columns, values } = matrix;
  const count = rowStarts.length - 1;
  const inverses = new Float64Array(count).map((_, row) => 1 / values[columns.indexOf(row, rowStarts[row])]);
  const aggregation = aggregate(matrix, values);
  const { groups, pattern } = aggregation;
  const coarse = { ...pattern, values: new Float64Array(pattern.columns.length) };
  aggregation.sum(values, coarse.values);
  const [correction, defect] = [0, 1].map(() => new Float64Array(pattern.rowStarts.length - 1));
  const below = defect.length < count ? cycleOn(coarse) : undefined;
  const visits = 3 * defect.length < count && defect.length > 1 ? 2 : 1;
  return (x, rhs) => {
    for (let row = 0; row < count; row++) x[row] += inverses[row] * residualAt(matrix, x, rhs[row], row);
    if (!below) return;
    defect.fill(0);
    correction.fill(0);
    for (let row = 0; row < count; row++) defect[groups[row]] += residualAt(matrix, x, rhs[row], row);
    for (let visit = 0; visit < visits; visit++) below(correction, defect);
    for (let row = 0; row < count; row++) x[row] += OVERCORRECTION * correction[groups[row]];
    for (let row = count - 1; row >= 0; row--) x[row] += inverses[row] * residualAt(matrix, x, rhs[row], row);
  };
}

/** For a right-hand side whose sum is 0 on each connected piece, the function gives a solution of arbitrary level. */
export function laplacianSolver(laplacian: SparseMatrix): (rhs: Float64Array) => Float64Array {
  const { rowStarts, columns } = laplacian;
  const matrix = { rowStarts, columns, values: laplacian.values.slice() };
  // The equations of a piece add up to 0 = 0, so a heavier diagonal in one row fixes its level, and changes nothing else.
  const reached = new Uint8Array(rowStarts.length - 1);
  for (let root = 0; root >= 0; root = reached.indexOf(0, root)) {
    const diagonal = columns.indexOf(root, rowStarts[root]);
    matrix.values[diagonal] = 2 * matrix.values[diagonal] || 1;
    reached[root] = 1;
    for (let queue = [root], k = 0; k < queue.length; k++) {
      for (let at = rowStarts[queue[k]]; at < rowStarts[queue[k] + 1]; at++) {
        if (!reached[columns[at]]) queue.push(columns[at]);
        reached[columns[at]] = 1;
      }
    }
  }
  const cycle = cycleOn(matrix);
  const image = new Float64Array(reached.length);
  function times(x: Float64Array): Float64Array {
    for (let row = 0; row < image.length; row++) image[row] = -residualAt(matrix, x, 0, row);
    return image;
  }
  return (rhs) =>
    conjugateGradients(
      times,
      (residual, out) => {
        cycle(out.fill(0), residual);
      },
      rhs,
    );
}
