// Fields and the mesh to draw them on, from values at the nodes of a block.
import { type Field, type Mesh, tensorField } from '@vcycle/core';
import { nodeAt } from '../discretisation/grid/axes';
import type { StructuredGrid, CellRectangle } from '../discretisation/grid/block';
import { nodeCount, nodeNumber, partOf } from './nodes';

/** The nodes that touch the fluid, in order: the points of the mesh. */
function fluidNodes(block: StructuredGrid): Int32Array {
  const nodes = new Int32Array(nodeCount(block));
  const columns = block.counts[0] + 1;
  let count = 0;
  for (let node = 0; node < nodes.length; node++)
    if (block.fluidRound(block.index(node % columns, Math.floor(node / columns))) > 0) nodes[count++] = node;
  return nodes.subarray(0, count);
}

export function meshOfBlock(block: StructuredGrid): Mesh {
  const nodes = fluidNodes(block);
  const columns = block.counts[0] + 1;
  const numbers = new Int32Array(nodeCount(block));
  const points = new Float64Array(2 * nodes.length);
  nodes.forEach((node, point) => {
    numbers[node] = point;
    points.set(block.vertex(block.index(node % columns, Math.floor(node / columns))), 2 * point);
  });
  const cells: number[] = [];
  block.eachCell((_k, i, j) => {
    const node = j * columns + i;
    cells.push(numbers[node], numbers[node + 1], numbers[node + columns + 1], numbers[node + columns]);
  });
  const outline = block.loops
    .flat()
    .flatMap(({ segment, start, end }) => (segment.condition ? [start, end] : []));
  return {
    points,
    cells: Int32Array.from(cells),
    pointsPerCell: 4,
    outline: Int32Array.from(outline, (vertex) => numbers[nodeNumber(block, vertex)]),
  };
}

/** The mean over the fluid's volume, and the root mean square. */
export function moments(block: StructuredGrid, nodes: Float64Array): { mean: number; size: number } {
  const columns = block.counts[0] + 1;
  let [volume, sum, squares] = [0, 0, 0];
  block.eachCell((k, i, j) => {
    const node = j * columns + i;
    const value = (nodes[node] + nodes[node + 1] + nodes[node + columns] + nodes[node + columns + 1]) / 4;
    const weight = block.cellVolume(k);
    volume += weight;
    sum += weight * value;
    squares += weight * value * value;
  });
  return { mean: sum / volume, size: Math.sqrt(squares / volume) };
}

/** A row of wall cells keeps its height while its neighbours shrink, and a polynomial across both would swing. */
function cutAtWallRows({ region, axes }: StructuredGrid, { from, to }: CellRectangle): CellRectangle[] {
  const [columns, rows] = axes.map((axis, direction) => {
    const rowEnds = region.wallRows[direction]
      .flatMap((wallRows, span) => (wallRows ? region.breaks[direction].slice(span, span + 2) : []))
      .map((place) => nodeAt(axis, place))
      .filter((node) => node > from[direction] && node < to[direction]);
    const ends = [...new Set([from[direction], ...rowEnds, to[direction]])];
    return ends.slice(1).map((end, k) => [ends[k], end]);
  });
  return rows.flatMap((row) =>
    columns.map((column): CellRectangle => ({ from: [column[0], row[0]], to: [column[1], row[1]] })),
  );
}

/** Each patch is a tensor-product field of the parameters. The field is NaN outside the fluid. */
export function fieldOnBlock(block: StructuredGrid, nodes: Float64Array, leastScale = 0): Field {
  const { region, axes } = block;
  const patches = block.patches
    .flatMap((patch) => cutAtWallRows(block, patch))
    .map((patch) => {
      const [x, y] = axes.map((axis, direction) =>
        axis.subarray(patch.from[direction], patch.to[direction] + 1),
      );
      const outside = (axis: Float64Array, value: number) =>
        Math.max(0, axis[0] - value, value - axis[axis.length - 1]);
      return {
        field: tensorField({ x, y }, partOf(nodes, block.counts[0] + 1, patch, [true, true])),
        distanceTo: (place: readonly number[]) => outside(x, place[0]) + outside(y, place[1]),
      };
    });
  let found: ReturnType<typeof moments> | undefined;
  return {
    at(point) {
      const place = region.locate(point);
      return place
        ? patches.reduce((a, b) => (b.distanceTo(place) < a.distanceTo(place) ? b : a)).field.at(place)
        : NaN;
    },
    extremum(kind) {
      const sign = kind === 'min' ? 1 : -1;
      const { value, at } = patches
        .map(({ field }) => field.extremum(kind))
        .reduce((a, b) => (sign * b.value < sign * a.value ? b : a));
      return { value, at: region.chart.at(at[0], at[1]) };
    },
    mean: () => (found ??= moments(block, nodes)).mean,
    scale: () => Math.max(leastScale, (found ??= moments(block, nodes)).size),
    nodal: () => Float64Array.from(fluidNodes(block), (node) => nodes[node]),
  };
}
