// Plane cells of orders 3 and 4: kept as the file has them, beside the quadratic cells that the methods use.
import { brief } from '@vcycle/core';
import type { OrientedCells } from './cells';
import type { PlaneDraft } from './draft';
import type { ElementType } from './formats/gmsh-types';
import { cellsOfEdges, type HighOrderCells, type PlaneMesh } from './mesh';

/** The nodes along one side of a cell, from its start to its end. */
export function sideNodes(cell: ArrayLike<number>, corners: number, order: number, side: number): number[] {
  const between = Array.from({ length: order - 1 }, (_, k) => cell[corners + side * (order - 1) + k]);
  return [cell[side], ...between, cell[(side + 1) % corners]];
}

/** Each half-edge's nodes among the high-order points, by its number. */
export function sidesOf(mesh: PlaneMesh, { order, cells }: HighOrderCells): (edge: number) => number[] {
  const [{ cellStarts }, owners] = [mesh, cellsOfEdges(mesh)];
  return (edge) => {
    const cell = owners[edge];
    return sideNodes(cells[cell], cellStarts[cell + 1] - cellStarts[cell], order, edge - cellStarts[cell]);
  };
}

/** x, y, dx/dt and dy/dt of the polynomial through equally spaced nodes, for t from 0 to 1. x and y count from the first node. */
export function curveAt(points: Float64Array, nodes: readonly number[], t: number): number[] {
  const order = nodes.length - 1;
  const sums = [0, 0, 0, 0];
  nodes.forEach((node, m) => {
    let [value, slope] = [1, 0];
    for (let k = 0; k <= order; k++)
      if (k !== m)
        [value, slope] = [
          (value * (order * t - k)) / (m - k),
          (slope * (order * t - k) + value * order) / (m - k),
        ];
    for (const axis of [0, 1]) {
      const x = points[2 * node + axis] - points[2 * nodes[0] + axis];
      sums[axis] += value * x;
      sums[2 + axis] += slope * x;
    }
  });
  return sums;
}

/** Replaces a draft's cells of order 3 or 4 by those through the ends and the middle of each side, and says so. */
export function lowerToQuadratic(draft: PlaneDraft, types: readonly ElementType[]): void {
  if (types.every(({ order }) => order <= 2)) return;
  const [{ order }] = types;
  const [nodes, offsets, points] = [draft.cellNodes, draft.cellOffsets, draft.points].map(({ values }) =>
    values.slice(),
  );
  draft.cellNodes.length = draft.cellSizes.length = draft.cellOffsets.length = 0;
  const cells = new Map<number, number[]>();
  const middles = new Map<string, number>();
  let [at, departure] = [0, 0];
  function middleOf(side: number[]): number {
    const key = (side[0] < side[order] ? side : side.toReversed()).join();
    const known = middles.get(key);
    if (known !== undefined) return known;
    const [middle, end] = [0.5, 1].map((t) => curveAt(points, side, t));
    // The two curves are furthest apart near these places. Only the distance across the side counts.
    for (const t of [0.2, 0.8]) {
      const [x, y, alongX, alongY] = curveAt(points, side, t);
      const [dx, dy] = [x, y].map(
        (own, axis) => own - 4 * t * (1 - t) * middle[axis] - t * (2 * t - 1) * end[axis],
      );
      departure = Math.max(departure, Math.abs(dx * alongY - dy * alongX) / Math.hypot(alongX, alongY));
    }
    draft.addPoint(points[2 * side[0]] + middle[0], points[2 * side[0] + 1] + middle[1]);
    middles.set(key, draft.nodeCount - 1);
    return draft.nodeCount - 1;
  }
  types.forEach(({ corners, size, order: own }, cell) => {
    const all = [...nodes.subarray(at, (at += size))];
    if (own !== order)
      throw draft.fault(
        offsets[cell],
        `this cell is of order ${own}, and those before it of order ${order}`,
        'Give the whole mesh one order: in Gmsh, with SetOrder.',
      );
    if (new Set(all).size < size)
      throw draft.fault(
        offsets[cell],
        'this cell has a node twice',
        'Export a collapsed cell as a triangle.',
      );
    const ring = all.slice(0, corners);
    draft.addCell(
      [...ring, ...ring.map((_, side) => middleOf(sideNodes(all, corners, order, side)))],
      2 * corners,
      offsets[cell],
    );
    cells.set(offsets[cell], all);
  });
  draft.highOrder = { order, points, cells };
  draft.notes.push(
    `The cells are of order ${order}. A method that follows cells to any order uses their full shape. Other methods, and drawings and VTU files of the mesh, use only a quadratic shape, which is up to ${brief(Number(departure.toPrecision(2)))} from the full one, in the file's units.`,
  );
}

/** The same cell in the other sense, from the same first corner. Its interior nodes are those of a smaller cell. */
function mirrored(nodes: readonly number[], corners: number, order: number): number[] {
  if (nodes.length < corners) return [...nodes];
  const rim = corners * order;
  const inner = mirrored(nodes.slice(rim), corners, order - (corners === 3 ? 3 : 2));
  return [nodes[0], ...nodes.slice(1, corners).reverse(), ...nodes.slice(corners, rim).reverse(), ...inner];
}

/** The file's own cells, in the order and the sense of `cells`, whose nodes still have the draft's numbers. */
export function highOrderCells(
  { highOrder }: PlaneDraft,
  { cellStarts, corners, offsets }: OrientedCells,
): HighOrderCells | undefined {
  if (!highOrder) return undefined;
  const { order, points } = highOrder;
  const numbers = new Map<number, number>();
  const numberOf = (node: number) => numbers.get(node) ?? numbers.set(node, numbers.size).size - 1;
  const cells = Array.from(offsets, (offset, cell) => {
    const nodes = highOrder.cells.get(offset) ?? [];
    const turned = corners[cellStarts[cell] + 1] !== nodes[1];
    return (turned ? mirrored(nodes, cellStarts[cell + 1] - cellStarts[cell], order) : nodes).map(numberOf);
  });
  const used = [...numbers.keys()];
  return {
    order,
    cells,
    points: new Float64Array(2 * used.length).map((_, k) => points[2 * used[k >> 1] + (k & 1)]),
  };
}
