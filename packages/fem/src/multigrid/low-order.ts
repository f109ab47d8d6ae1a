// The mesh of linear simplices between a space's points (Orszag 1980), its graph, and interpolation on it.
import { oncePerObject } from '@vcycle/core';
import { groupByKey, range } from '../arrays';
import { contract, inverseOf, matrixOf, transposeOf } from '../reference/dense';
import type { Element } from '../reference/element';
import { DIAGONALS, simplicesOf } from '../reference/subdivision';
import type { Block, Space } from '../space/space';

export interface Simplices {
  /** The points of each simplex in turn. */
  readonly points: Int32Array;
  readonly weights: Float32Array;
}

/** A symmetric pattern with its diagonal. A link is the more negative, the more strongly diffusion joins two nodes. */
export interface Graph {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly links: Float64Array;
}

/** The rows of a sparse matrix. */
export interface Weights {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float32Array;
}

function squaredDistance({ coordinates, dimensions }: Space, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < dimensions; axis++)
    sum += (coordinates[dimensions * a + axis] - coordinates[dimensions * b + axis]) ** 2;
  return sum;
}

/** Gives the simplices of each cell of a block. A tetrahedron is cut along its shortest diagonal. */
function simplexChoice(space: Space, { element, points }: Block) {
  const choices = simplicesOf(element);
  if (choices.length === 1 || element.degree === 1) return () => choices[0];
  const ends = DIAGONALS.map((diagonal) => diagonal.map((point) => element.nodeAt(point)));
  return (cell: number) => {
    const start = cell * element.nodes.length;
    const lengths = ends.map(([a, b]) => squaredDistance(space, points[start + a], points[start + b]));
    return choices[lengths.indexOf(Math.min(...lengths))];
  };
}

export function simplicesIn(space: Space): Simplices {
  const total = space.blocks.reduce(
    (sum, { element, count }) => sum + count * simplicesOf(element)[0].length,
    0,
  );
  const [points, weights] = [new Int32Array((space.dimensions + 1) * total), new Float32Array(total)];
  let [simplex, at] = [0, 0];
  for (const block of space.blocks) {
    const choose = simplexChoice(space, block);
    for (let cell = 0, start = 0; cell < block.count; cell++, start += block.element.nodes.length) {
      for (const { nodes, weight } of choose(cell)) {
        weights[simplex++] = weight;
        for (let k = 0; k < nodes.length; k++) points[at++] = block.points[start + nodes[k]];
      }
    }
  }
  return { points, weights };
}

/** Its rows are not sorted. A link is −1 over the square of the distance. */
export function graphOf(space: Space, { points }: Simplices): Graph {
  const { nodeCount, nodeOfPoint, dimensions } = space;
  const size = dimensions + 1;
  const nodes = nodeCount === nodeOfPoint.length ? points : points.map((point) => nodeOfPoint[point]);
  const { starts, items } = groupByKey(nodes, nodeCount);
  const rowStarts = new Int32Array(nodeCount + 1);
  let [columns, links] = [new Int32Array(5 * size * nodeCount), new Float64Array(5 * size * nodeCount)];
  const lastRow = new Int32Array(nodeCount).fill(-1);
  for (let row = 0, filled = 0; row < nodeCount; rowStarts[++row] = filled) {
    if (filled + size * (starts[row + 1] - starts[row]) > columns.length) {
      const old = { columns, links };
      const length = 2 * columns.length + size * (starts[row + 1] - starts[row]);
      (columns = new Int32Array(length)).set(old.columns);
      (links = new Float64Array(length)).set(old.links);
    }
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const own = items[k];
      for (let at = own - (own % size), end = at + size; at < end; at++) {
        const column = nodes[at];
        if (lastRow[column] === row) continue;
        lastRow[column] = row;
        columns[filled] = column;
        links[filled++] = column === row ? 0 : -1 / squaredDistance(space, points[own], points[at]);
      }
    }
  }
  return { rowStarts, columns: columns.subarray(0, rowStarts[nodeCount]), links };
}

/** For each node of a finer element, its weights on a coarse one's nodes: the mean over the simplices that hold it. */
const linearWeights = oncePerObject((coarse: Element) =>
  oncePerObject((fine: Element) => {
    const simplices = simplicesOf(coarse)[0].map(({ nodes }) => ({
      nodes,
      barycentric: inverseOf(transposeOf(matrixOf(nodes.map((node) => [...coarse.nodes[node], 1])))),
    }));
    return fine.nodes.map((point) => {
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
  }),
);

/** Piecewise linear interpolation between two spaces on one mesh. Each side's rows are given for its nodes. */
export function interpolationBetween(
  coarse: Space,
  coarseRows: Int32Array,
  fine: Space,
  fineRows: Int32Array,
): Weights {
  const rowStarts = new Int32Array(fine.nodeCount + 1);
  function forEachNode(visit: (row: number, entries: number[][], block: Block, start: number) => void): void {
    const seen = new Uint8Array(fine.nodeCount);
    fine.blocks.forEach(({ element, points }, k) => {
      const block = coarse.blocks[k];
      const table = linearWeights(block.element)(element);
      for (let at = 0; at < points.length; at++) {
        const node = fine.nodeOfPoint[points[at]];
        if (seen[node]) continue;
        seen[node] = 1;
        visit(
          fineRows[node],
          table[at % table.length],
          block,
          Math.floor(at / table.length) * block.element.nodes.length,
        );
      }
    });
  }
  forEachNode((row, entries) => (rowStarts[row + 1] = entries.length));
  for (const row of range(fine.nodeCount)) rowStarts[row + 1] += rowStarts[row];
  const [columns, weights] = [
    new Int32Array(rowStarts[fine.nodeCount]),
    new Float32Array(rowStarts[fine.nodeCount]),
  ];
  forEachNode((row, entries, { points }, start) => {
    for (let k = 0, at = rowStarts[row]; k < entries.length; k++, at++) {
      columns[at] = coarseRows[coarse.nodeOfPoint[points[start + entries[k][0]]]];
      weights[at] = entries[k][1];
    }
  });
  return { rowStarts, columns, weights };
}

export function transposedWeights({ rowStarts, columns, weights }: Weights, columnCount: number): Weights {
  const rows = new Int32Array(columns.length);
  for (let row = 0; row + 1 < rowStarts.length; row++)
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) rows[at] = row;
  const { starts, items } = groupByKey(columns, columnCount);
  return {
    rowStarts: starts,
    columns: items.map((at) => rows[at]),
    weights: new Float32Array(items.length).map((_, k) => weights[items[k]]),
  };
}
