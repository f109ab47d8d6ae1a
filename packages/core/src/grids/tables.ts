// Whole-table operations for set-up and post-processing. A table holds node (i, j) at j × columns + i.
//
// They take and return ordinary arrays, which outlive a solve's arena, and so copy a few rows at a time
// through a small runtime of their own. That still beats a JavaScript loop, most of all a cold one.
import { onOneThread, Runtime } from '../runtime/runtime';
import { coreKernels } from '../runtime/vectors';
import type { Stencil } from './stencils';

/** Enough to hide the cost of a call, and few enough to stay in the cache. */
const VALUES_AT_A_TIME = 32_768;

let scratchRuntime: Runtime | undefined;

interface Pass {
  /** The rows of the result, and the values in each. */
  readonly rows: number;
  readonly columns: number;
  /** The part of the table that result rows from `first` to before `last` need. */
  source(first: number, last: number): Float64Array;
  /** Computes those rows into `out`, from the copy of that part. */
  run(copy: Float64Array, out: Float64Array, first: number, last: number): void;
}

function inPieces<Result extends Float64Array | Float32Array>(
  result: Result,
  width: number,
  prepare: (runtime: Runtime) => Pass,
): Result {
  const runtime = (scratchRuntime ??= new Runtime(1));
  const { arena } = runtime;
  const releaseAll = arena.mark();
  try {
    const pass = prepare(runtime);
    const step = Math.ceil(VALUES_AT_A_TIME / Math.max(width, pass.columns));
    const releasePiece = arena.mark();
    for (let first = 0; first < pass.rows; first += step) {
      const last = Math.min(first + step, pass.rows);
      const source = pass.source(first, last);
      const [copy, out] = [arena.doubles(source.length), arena.doubles((last - first) * pass.columns)];
      copy.set(source);
      pass.run(copy, out, first, last);
      result.set(out, first * pass.columns);
      releasePiece();
    }
    return result;
  } finally {
    releaseAll();
  }
}

function stencilTables({ arena }: Runtime, stencils: readonly Stencil[]) {
  const width = stencils[0].weights.length;
  const [starts, weights] = [arena.integers(stencils.length), arena.doubles(stencils.length * width)];
  for (let n = 0; n < stencils.length; n++) {
    starts[n] = stencils[n].start;
    weights.set(stencils[n].weights, n * width);
  }
  return { width, starts, weights };
}

/** Like `alongRows`, but overwrites `result`. */
export function alongRowsInto<Result extends Float64Array | Float32Array>(
  result: Result,
  table: Float64Array,
  columns: number,
  stencils: readonly Stencil[],
): Result {
  return inPieces(result, columns, (runtime) => {
    const { width, starts, weights } = stencilTables(runtime, stencils);
    return {
      rows: table.length / columns,
      columns: stencils.length,
      source: (first, last) => table.subarray(first * columns, last * columns),
      run(copy, out, first, last) {
        coreKernels(runtime).alongRows(
          onOneThread(last - first),
          copy,
          columns,
          out,
          stencils.length,
          width,
          starts,
          weights,
        );
      },
    };
  });
}

/** Applies stencils of one width along each row: the result has a column per stencil. */
export function alongRows(table: Float64Array, columns: number, stencils: readonly Stencil[]): Float64Array {
  return alongRowsInto(
    new Float64Array((table.length / columns) * stencils.length),
    table,
    columns,
    stencils,
  );
}

/** Applies stencils of one width, whose starts never decrease, along each column: the result has a row per stencil. */
export function alongColumns(
  table: Float64Array,
  columns: number,
  stencils: readonly Stencil[],
): Float64Array {
  return inPieces(new Float64Array(stencils.length * columns), columns, (runtime) => {
    const { width, starts, weights } = stencilTables(runtime, stencils);
    return {
      rows: stencils.length,
      columns,
      source: (first, last) => table.subarray(starts[first] * columns, (starts[last - 1] + width) * columns),
      run(copy, out, first, last) {
        const own = [starts.subarray(first), weights.subarray(first * width)] as const;
        coreKernels(runtime).alongColumns(onOneThread(last - first), copy, columns, out, width, ...own);
      },
    };
  });
}

/** For row j, from 4j on: its least value, its greatest, and the weighted sums of its values and their squares. */
export function summariseRows(table: Float64Array, weights: Float64Array): Float64Array {
  const columns = weights.length;
  return inPieces(new Float64Array((4 * table.length) / columns), columns, (runtime) => {
    const copiedWeights = runtime.arena.doubles(columns);
    copiedWeights.set(weights);
    return {
      rows: table.length / columns,
      columns: 4,
      source: (first, last) => table.subarray(first * columns, last * columns),
      run(copy, out, first, last) {
        coreKernels(runtime).summariseRows(onOneThread(last - first), copy, columns, copiedWeights, out);
      },
    };
  });
}
