import { FIXED_DIAGONAL } from '../../solver/algebra/block-matrix';
import { type FiveMatrix, placeInFive } from '../../solver/algebra/five-matrix';
import { G, U, V } from './unknowns';

/** With Π the projection of a dof's velocity on its direction, makes the matrix Π A Π, and regular by a diagonal for the rest. */
export function keepSliding(matrix: FiveMatrix, { dof, x, y }: { dof: number; x: number; y: number }): void {
  const { values, rowStarts, columns } = matrix;
  const own = (row: number, column: number) => placeInFive(matrix.diagonals[dof], row, column);
  const across = FIXED_DIAGONAL * (Math.abs(values[own(U, U)]) + Math.abs(values[own(V, V)]));
  const pairs: number[][] = [];
  for (let entry = rowStarts[dof]; entry < rowStarts[dof + 1]; entry++) {
    const mirror = matrix.entryOf(columns[entry], dof);
    for (let k = U; k <= G; k++) pairs.push([placeInFive(entry, U, k), placeInFive(entry, V, k)]);
    for (let k = U; k <= G; k++) pairs.push([placeInFive(mirror, k, U), placeInFive(mirror, k, V)]);
  }
  for (const [ofU, ofV] of pairs) {
    const along = x * values[ofU] + y * values[ofV];
    [values[ofU], values[ofV]] = [x * along, y * along];
  }
  const normal = [y, -x];
  for (const row of [U, V])
    for (const column of [U, V]) values[own(row, column)] += across * normal[row] * normal[column];
}
