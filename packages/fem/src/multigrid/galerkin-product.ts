// The matrix Cᵀ A C of a level that has hanging nodes. A is assembled as if every node were an unknown, and C interpolates
// the hanging ones from their parents. Their own rows of the product are 0.
import { onOneThread, type Runtime } from '@vcycle/core';
import { accumulate, femKernels } from '../indices';
import type { HangingNodes } from '../space/hanging';
import type { BlockMatrix } from './block-matrix';
import { transposedWeights, type TransferMatrix } from './interpolation';
import type { Graph } from './low-order';

export interface Prolongation {
  readonly up: TransferMatrix;
  readonly down: TransferMatrix;
}

/** C and its transpose. `rows` has the row of each node. */
export function prolongationOf(runtime: Runtime, hanging: HangingNodes, rows: Int32Array): Prolongation {
  const { arena } = runtime;
  const starts = arena.integers(rows.length + 1).fill(1, 1);
  hanging.forEach(({ parents }, node) => (starts[rows[node] + 1] = parents.length));
  const entries = accumulate(starts);
  const [columns, weights] = [arena.integers(entries), arena.singles(entries).fill(1)];
  for (let row = 0; row < rows.length; row++) columns[starts[row]] = row;
  hanging.forEach(({ parents, weights: own }, node) => {
    for (let k = 0; k < parents.length; k++) columns[starts[rows[node]] + k] = rows[parents[k]];
    weights.set(own, starts[rows[node]]);
  });
  const up = [starts, columns, weights] as const;
  return { up, down: transposedWeights(runtime, up, rows.length) };
}

/** Its rows are not sorted. */
export function productGraph(runtime: Runtime, { up, down }: Prolongation, given: Graph): Graph {
  const { arena } = runtime;
  const count = given.rowStarts.length - 1;
  const [places, rowStarts] = [arena.integers(2 * count), arena.integers(count + 1)];
  const pass = (fills: number, columns: Int32Array, links: Int32Array | Float64Array) => {
    const graph = [given.rowStarts, given.columns, given.links] as const;
    const out = [places.fill(-1), fills, rowStarts, columns, links] as const;
    femKernels(runtime).galerkinGraph(onOneThread(count), ...up, ...down, ...graph, ...out);
  };
  pass(0, rowStarts, rowStarts);
  const [columns, links] = [arena.integers(rowStarts[count]), arena.doubles(rowStarts[count])];
  pass(1, columns, links);
  return { rowStarts, columns, links };
}

/** Returns a function that overwrites `product`, with zeros for the unknowns that are not `free`. */
export function galerkinProduct(
  runtime: Runtime,
  { up, down }: Prolongation,
  given: BlockMatrix,
  product: BlockMatrix,
  free: Float32Array,
): () => void {
  const { arena } = runtime;
  const { count, fields, width } = product;
  let longest = 0;
  for (let row = 0; row < count; row++) {
    let length = 0;
    for (let k = down[0][row]; k < down[0][row + 1]; k++)
      length += given.rowStarts[down[1][k] + 1] - given.rowStarts[down[1][k]];
    longest = Math.max(longest, length);
  }
  const [parts, room] = [Math.min(runtime.threads, 8), 2 * count + longest * (1 + fields * width)];
  const span = runtime.span(parts, product.values.length / parts / 16);
  const transfers = arena.copyOf(Int32Array.from([...up, ...down], ({ byteOffset }) => byteOffset));
  const workspace = arena.integers(parts * room);
  return () => {
    femKernels(runtime).galerkinBlocks(
      span,
      ...([parts, count, fields, width, transfers] as const),
      ...([given.rowStarts, given.columns, given.values] as const),
      ...([product.layout, product.columns, product.values] as const),
      ...([free, room, workspace] as const),
    );
  };
}
