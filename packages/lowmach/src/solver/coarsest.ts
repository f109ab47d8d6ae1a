import { directSolver } from '@vcycle/core';
import type { CellTable } from './cell-table';
import { matrixLength, type SideSolver } from './condensed';

/** The free unknowns on the cells' sides, numbered from 0; −1 for the others. */
function numberSides({ space, unknowns, inner, slots, fixed }: CellTable): {
  numbers: Int32Array;
  count: number;
} {
  const numbers = new Int32Array(space.size + 1).fill(-1);
  for (let k = 0; k < unknowns.length; k++) if (k % slots >= inner) numbers[unknowns[k]] = 0;
  for (const unknown of fixed) numbers[unknown] = -1;
  // A pressure with no level of its own is held at one vertex.
  if (space.region.flow.closed) numbers[unknowns[slots * (space.cells >> 1) + slots - 1]] = -1;
  let count = 0;
  for (let unknown = 0; unknown < space.size; unknown++)
    if (numbers[unknown] === 0) numbers[unknown] = count++;
  return { numbers, count };
}

/** Each cell's entries as they are, which the solver adds up, and where each lies among the matrices. */
function patternOf(table: CellTable, numbers: Int32Array, count: number) {
  const { unknowns, inner, slots, space } = table;
  const free = new Int32Array(space.cells);
  const rows = unknowns.map((unknown) => numbers[unknown]);
  for (let k = 0; k < rows.length; k++) if (rows[k] >= 0) free[Math.floor(k / slots)]++;
  const rowStarts = new Int32Array(count + 2);
  for (let k = 0; k < rows.length; k++)
    if (rows[k] >= 0) rowStarts[rows[k] + 2] += free[Math.floor(k / slots)];
  for (let row = 2; row < rowStarts.length; row++) rowStarts[row] += rowStarts[row - 1];
  const [columns, sources] = [0, 1].map(() => new Int32Array(rowStarts[count + 1]));
  const length = matrixLength(table);
  for (let cell = 0; cell < space.cells; cell++) {
    for (let i = inner; i < slots; i++) {
      const row = rows[cell * slots + i];
      for (let j = inner; row >= 0 && j < slots; j++) {
        if (rows[cell * slots + j] < 0) continue;
        columns[rowStarts[row + 1]] = rows[cell * slots + j];
        sources[rowStarts[row + 1]++] = cell * length + j * slots + i;
      }
    }
  }
  return { rowStarts: rowStarts.subarray(0, count + 1), columns, sources };
}

/** Solves the coarsest level directly. */
export function coarsestSolver(table: CellTable, matrices: Float32Array): SideSolver {
  const { numbers, count } = numberSides(table);
  const { sources, ...pattern } = patternOf(table, numbers, count);
  const solver = directSolver(table.runtime, pattern);
  const [values, vector] = [new Float32Array(sources.length), new Float64Array(count)];
  return {
    renew() {
      for (let k = 0; k < sources.length; k++) values[k] = matrices[sources[k]];
      solver.factor(values);
    },
    relax(residual, correction) {
      for (let k = 0; k < numbers.length; k++) if (numbers[k] >= 0) vector[numbers[k]] = residual[k];
      solver.solve(vector, vector);
      for (let k = 0; k < numbers.length; k++) if (numbers[k] >= 0) correction[k] = vector[numbers[k]];
    },
  };
}
