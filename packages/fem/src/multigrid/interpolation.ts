// Interpolation between two levels, and its transpose.
import { oncePerObject, type Runtime } from '@vcycle/core';
import { accumulate, femKernels, gathered, grouped } from '../indices';
import { contract, inverseOf, type Matrix, matrixOf } from '../reference/dense';
import type { Element } from '../reference/element';
import type { Coordinates } from '../reference/lagrange';
import { simplicesOf } from '../reference/subdivision';
import type { Space } from '../space/space';

/** The rows of a sparse matrix, in the arena. */
export type TransferMatrix = readonly [rowStarts: Int32Array, columns: Int32Array, weights: Float32Array];

/** A space, with the row of each of its nodes. */
interface Ordered {
  readonly space: Space;
  readonly rows: Int32Array;
}

/** Barycentric coordinates below this are 0. */
const ROUNDING = 1e-9;

/** The nodes of an element's linear simplices, with a box round each, and the barycentric coordinates of a point. */
const simplexMapsOf = oncePerObject((element: Element) =>
  simplicesOf(element)[0].map(({ nodes }) => {
    const corners = nodes.map((node) => element.nodes[node]);
    const along = corners[0].map((_, axis) => corners.map((corner) => corner[axis]));
    let inverse: Matrix | undefined;
    return {
      nodes,
      low: along.map((xs) => Math.min(...xs) - ROUNDING),
      high: along.map((xs) => Math.max(...xs) + ROUNDING),
      weightsAt: (point: Coordinates) =>
        contract(
          (inverse ??= inverseOf(matrixOf([...along, nodes.map(() => 1)]))),
          Float64Array.of(...point, 1),
          1,
          1,
        ),
    };
  }),
);

function isInBox(point: Coordinates, low: Coordinates, high: Coordinates): boolean {
  for (let axis = 0; axis < point.length; axis++)
    if (point[axis] < low[axis] || point[axis] > high[axis]) return false;
  return true;
}

/** A point's weights on an element's nodes: the mean over the simplices that hold it, or else over the nearest. */
function linearWeightsAt(element: Element, point: Coordinates) {
  const all = simplexMapsOf(element);
  const among = (simplices: typeof all) =>
    simplices.map(({ nodes, weightsAt }) => {
      const weights = weightsAt(point);
      return { nodes, weights, least: Math.min(...weights) };
    });
  const near = among(all.filter(({ low, high }) => isInBox(point, low, high)));
  const found = near.some(({ least }) => least >= -ROUNDING) ? near : among(all);
  const enough = Math.min(0, Math.max(...found.map(({ least }) => least))) - ROUNDING;
  const holders = found.filter(({ least }) => least >= enough);
  const sums = new Map<number, number>();
  for (const { nodes, weights } of holders)
    nodes.forEach((node, k) => sums.set(node, (sums.get(node) ?? 0) + weights[k] / holders.length));
  const nodes = [...sums.keys()].filter((node) => Math.abs(sums.get(node) ?? 0) > ROUNDING);
  return { nodes: Int32Array.from(nodes), weights: Float32Array.from(nodes, (node) => sums.get(node) ?? 0) };
}

/** Those of each node of a finer element. */
const linearWeights = oncePerObject((coarse: Element) =>
  oncePerObject((fine: Element) => fine.nodes.map((point) => linearWeightsAt(coarse, point))),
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
export function interpolationBetween({ arena }: Runtime, coarse: Ordered, fine: Ordered): TransferMatrix {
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
  [rowStarts, columns, weights]: TransferMatrix,
  columnCount: number,
): TransferMatrix {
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
