import { directSolver, type Operator, type Runtime, type Smoother } from '@vcycle/core';
import type { ArenaPattern } from './pattern';

/** An approximate inverse, which follows its matrix only when it is told to. */
export interface Inverse extends Smoother {
  factor(): void;
}

/**
 * For the coarsest level of a matrix of blocks, whose third unknown is the pressure. `placeOf` says where a block
 * has each of its values. With `floating`, the pressure has no level, and the last node's is made 0.
 */
export function exactInverse(
  runtime: Runtime,
  matrix: ArenaPattern & Operator & { readonly values: Float32Array },
  placeOf: (entry: number, row: number, column: number) => number,
  floating: boolean,
): Inverse {
  const { count, size, rowStarts, columns, values } = matrix;
  const width = size / count;
  const scalar = {
    rowStarts: new Int32Array(size + 1),
    columns: new Int32Array(width ** 2 * columns.length),
  };
  const sources = new Int32Array(scalar.columns.length);
  for (let row = 0, filled = 0; row < size; scalar.rowStarts[++row] = filled) {
    const node = Math.floor(row / width);
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      for (let column = 0; column < width; column++) {
        scalar.columns[filled] = width * columns[entry] + column;
        sources[filled++] = placeOf(entry, row % width, column);
      }
    }
  }
  const lastPressure = sources.lastIndexOf(placeOf(columns.length - 1, 2, 2));
  const solver = directSolver(runtime, scalar);
  const [entries, change] = [new Float64Array(sources.length), runtime.arena.doubles(size)];
  return {
    factor() {
      for (let k = 0; k < sources.length; k++) entries[k] = values[sources[k]];
      if (floating) entries[lastPressure] *= 2;
      solver.factor(entries);
    },
    smooth(state, rhs) {
      matrix.residual(state, rhs, change);
      solver.solve(change, change);
      for (let k = 0; k < change.length; k++) state[k] += change[k];
    },
  };
}
