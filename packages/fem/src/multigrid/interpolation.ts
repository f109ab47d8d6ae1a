// Interpolation between two levels, and its transpose.
import { oncePerObject, type Runtime } from '@vcycle/core';
import { accumulate, femKernels, gathered, grouped } from '../indices';
import { contract, inverseOf, matrixOf, transposeOf } from '../reference/dense';
import type { Element } from '../reference/element';
import { simplicesOf } from '../reference/subdivision';
import type { Space } from '../space/space';

/** The rows of a sparse matrix, in the arena. */
export type Weights = readonly [rowStarts: Int32Array, columns: Int32Array, weights: Float32Array];

/** A space, with the row of each of its nodes. */
interface Ordered {
  readonly space: Space;
  readonly rows: Int32Array;
}

/** For each node of a finer element, its weights on a coarse one's nodes: the mean over the simplices that hold it. */
const linearWeights = oncePerObject((coarse: Element) =>
  oncePerObject((fine: Element) => {
    const simplices = simplicesOf(coarse)[0].map(({ nodes }) => ({
      nodes,
      barycentric: inverseOf(transposeOf(matrixOf(nodes.map((node) => [...coarse.nodes[node], 1])))),
    }));
    const rows = fine.nodes.map((point) => {
      const homogeneous = Float64Array.of(...point, 1);
      const found = simplices.map(({ nodes, barycentric }) => {
        const weights = contract(barycentric, homogeneous, 1, 1);
        return { nodes, weights, least: Math.min(...weights) };
      });
      const enough = Math.min(0, Math.max(...found.map(({ least }) => least))) - 1e-9;
      const holders = found.filter(({ least }) => least >= enough);
      const sums = new Map<number, number>();
      for (const { nodes, weights } of holders)
        nodes.forEach((node, k) => sums.set(node, (sums.get(node) ?? 0) + weights[k] / holders.length));
      return [...sums].filter(([, weight]) => Math.abs(weight) > 1e-9);
    });
    return rows.map((row) => ({
      nodes: Int32Array.from(row, ([node]) => node),
      weights: Float32Array.from(row, ([, weight]) => weight),
    }));
  }),
);

/** For each block, the places in its points at which a node comes for the first time. */
function firstPlacesIn({ blocks, nodeOfPoint, nodeCount }: Space): Int32Array[] {
  const seen = new Uint8Array(nodeCount);
  return blocks.map(({ points }) => {
    const places = new Int32Array(nodeCount + 1);
    let count = 0;
    for (let at = 0; at < points.length; at++) {
      const node = nodeOfPoint[points[at]];
      places[count] = at;
      count += 1 - seen[node];
      seen[node] = 1;
    }
    return places.subarray(0, count);
  });
}

/** Piecewise linear interpolation between two spaces on one mesh. */
export function interpolationBetween({ arena }: Runtime, coarse: Ordered, fine: Ordered): Weights {
  const { blocks, nodeOfPoint, nodeCount } = fine.space;
  const tables = blocks.map(({ element }, k) => linearWeights(coarse.space.blocks[k].element)(element));
  const firstPlaces = firstPlacesIn(fine.space);
  const rowStarts = arena.integers(nodeCount + 1);
  firstPlaces.forEach((places, k) => {
    const [{ points }, table] = [blocks[k], tables[k]];
    for (const at of places)
      rowStarts[fine.rows[nodeOfPoint[points[at]]] + 1] = table[at % table.length].nodes.length;
  });
  const entries = accumulate(rowStarts);
  const [columns, weights] = [arena.integers(entries), arena.singles(entries)];
  firstPlaces.forEach((places, k) => {
    const [{ points }, table, below] = [blocks[k], tables[k], coarse.space.blocks[k]];
    for (const at of places) {
      const row = table[at % table.length];
      const start = Math.floor(at / table.length) * below.element.nodes.length;
      for (let n = 0, to = rowStarts[fine.rows[nodeOfPoint[points[at]]]]; n < row.nodes.length; n++, to++) {
        columns[to] = coarse.rows[coarse.space.nodeOfPoint[below.points[start + row.nodes[n]]]];
        weights[to] = row.weights[n];
      }
    }
  });
  return [rowStarts, columns, weights];
}

export function transposedWeights(
  runtime: Runtime,
  [rowStarts, columns, weights]: Weights,
  columnCount: number,
): Weights {
  const { arena } = runtime;
  return arena.keepingOnly(() => {
    const rows = arena.integers(columns.length);
    for (let row = 0, at = 0; at < rows.length; row++) while (at < rowStarts[row + 1]) rows[at++] = row;
    const { starts, items } = grouped(runtime, columns, columnCount);
    const sorted = arena.singles(items.length);
    femKernels(runtime).gather(runtime.span(items.length, 1 / 4), weights, items, 1, sorted);
    return [starts, gathered(runtime, rows, items), sorted];
  });
}
