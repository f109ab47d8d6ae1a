// Joins a draft's cells into a mesh, and refuses one whose cells do not fit together.
import { type OrientedCells, orientedCells, REMESH } from './cells';
import type { PlaneDraft } from './draft';
import { highOrderCells } from './high-order';
import { completeBoundaries, edgeCurve, type PlaneMesh } from './mesh';

/** Returns a search for the half-edge from one node to another, which gives −1 if there is none. */
function edgeFinder(
  nodeCount: number,
  { corners, ends }: OrientedCells,
): (from: number, to: number) => number {
  // Open addressing, at most half full, so that a node with very many cells costs nothing extra.
  const bits = Math.ceil(Math.log2(2 * corners.length));
  const table = new Int32Array(2 ** bits).fill(-1);
  // Edges of nearby nodes get nearby slots, which keeps the search in the cache.
  const stride = Math.max(1, Math.floor(table.length / nodeCount));
  function slotOf(from: number, to: number): number {
    let slot = (from * stride + (to % stride)) & (table.length - 1);
    while (table[slot] >= 0 && (corners[table[slot]] !== from || ends[table[slot]] !== to)) {
      slot = (slot + ((Math.imul(to, 0x9e3779b1) >>> (32 - bits)) | 1)) & (table.length - 1);
    }
    return slot;
  }
  for (let edge = corners.length - 1; edge >= 0; edge--) table[slotOf(corners[edge], ends[edge])] = edge;
  return (from, to) => table[slotOf(from, to)];
}

function describeNode(points: Float64Array, node: number): string {
  return `(${[0, 1].map((axis) => Number(points[2 * node + axis].toPrecision(6))).join(', ')})`;
}

function overlap(draft: PlaneDraft, offset: number, node: number): Error {
  return draft.fault(
    offset,
    `this cell overlaps its neighbour at ${describeNode(draft.points.values, node)}: the mesh is folded there`,
    REMESH,
  );
}

/** Cells that share only a corner may overlap too. That always shows at a node of the boundary. */
function checkBoundaryCorners(
  draft: PlaneDraft,
  { cellStarts, corners, ends, offsets }: OrientedCells,
  twins: Int32Array,
): void {
  const points = draft.points.values;
  const bearing = (from: number, to: number) =>
    Math.atan2(points[2 * to + 1] - points[2 * from + 1], points[2 * to] - points[2 * from]);
  const around = (angle: number) => angle - 2 * Math.PI * Math.floor(angle / (2 * Math.PI));
  const onBoundary = new Uint8Array(draft.nodeCount);
  for (let edge = 0; edge < twins.length; edge++) if (twins[edge] < 0) onBoundary[corners[edge]] = 1;

  const wedges: { node: number; cell: number; from: number; angle: number }[] = [];
  for (let cell = 0; cell < offsets.length; cell++) {
    for (
      let edge = cellStarts[cell], before = cellStarts[cell + 1] - 1;
      edge < cellStarts[cell + 1];
      before = edge++
    ) {
      const node = corners[edge];
      if (!onBoundary[node]) continue;
      const from = bearing(node, ends[edge]);
      wedges.push({ node, cell, from, angle: around(bearing(node, corners[before]) - from) });
    }
  }
  wedges.sort((a, b) => a.node - b.node || a.from - b.from);
  for (let k = 0, first = 0; k < wedges.length; k++) {
    const { node, cell, from, angle } = wedges[k];
    if (wedges[first].node !== node) first = k;
    const next =
      wedges.at(k + 1)?.node === node
        ? wedges[k + 1]
        : { ...wedges[first], from: wedges[first].from + 2 * Math.PI };
    if (from + angle > next.from + 1e-9) throw overlap(draft, offsets[Math.max(cell, next.cell)], node);
  }
}

function checkFit(
  draft: PlaneDraft,
  cells: OrientedCells,
  find: (from: number, to: number) => number,
): Int32Array {
  const { cellStarts, corners, ends, curved, offsets } = cells;
  const points = draft.points.values;
  const twins = new Int32Array(corners.length);
  for (let cell = 0; cell < offsets.length; cell++) {
    for (
      let edge = cellStarts[cell], before = cellStarts[cell + 1] - 1;
      edge < cellStarts[cell + 1];
      before = edge++
    ) {
      const node = corners[edge];
      // Two cells on the same side of an edge overlap.
      if (find(node, ends[edge]) !== edge) throw overlap(draft, offsets[cell], node);
      const twin = (twins[edge] = find(ends[edge], node));
      if (!curved) continue;
      if (twin >= 0 && curved.middles[twin] !== curved.middles[edge]) {
        throw draft.fault(
          offsets[cell],
          `this cell and its neighbour at ${describeNode(points, node)} do not share the middle of their side`,
          REMESH,
        );
      }
      if (curvedCornerFolds({ points, corners, ends, curved }, before, edge)) {
        throw draft.fault(
          offsets[cell],
          `this curved cell folds over itself at ${describeNode(points, node)}`,
          'Use smaller cells where the boundary curves, or optimise the high-order mesh.',
        );
      }
    }
  }
  return twins;
}

/** Whether curving the two sides of a convex corner has made them cross. */
function curvedCornerFolds(
  mesh: Parameters<typeof edgeCurve>[0],
  arriving: number,
  leaving: number,
): boolean {
  const [a, b] = [edgeCurve(mesh, arriving), edgeCurve(mesh, leaving)];
  const [inX, inY] = [a.x.slope + 2 * a.x.bend, a.y.slope + 2 * a.y.bend];
  const chords =
    (a.x.slope + a.x.bend) * (b.y.slope + b.y.bend) - (a.y.slope + a.y.bend) * (b.x.slope + b.x.bend);
  // Two sides on one smooth curve meet at a straight angle, give or take: that is no fold.
  const onward = inX * b.x.slope + inY * b.y.slope;
  const across = inX * b.y.slope - inY * b.x.slope;
  return chords > 0 && across < 0 && -across > 0.1 * onward;
}

function namedEdges(
  draft: PlaneDraft,
  twins: Int32Array,
  find: (from: number, to: number) => number,
): Pick<PlaneMesh, 'boundaries' | 'innerCurves'> {
  const inner = new Map<string, Set<number>>();
  const named = draft.edges.flatMap(({ name, from, to, offset }): [string, number[]][] => {
    const edge = Math.max(find(from, to), find(to, from));
    if (edge < 0) {
      throw draft.fault(
        offset,
        `this edge of ${name}, from ${describeNode(draft.points.values, from)}, is a side of no cell`,
        'Check that the surface beside it is meshed and saved too.',
      );
    }
    if (twins[edge] < 0) return [[name, [edge]]];
    inner.set(name, (inner.get(name) ?? new Set<number>()).add(edge));
    return [];
  });
  return {
    boundaries: completeBoundaries(twins, named),
    innerCurves: new Map([...inner].map(([name, edges]) => [name, Int32Array.from(edges)])),
  };
}

/** Renumbers the cells' nodes in place, in their old order, and returns the points that are used. */
function dropUnusedNodes(draft: PlaneDraft, { corners, ends, curved }: OrientedCells): Float64Array {
  const lists = [corners, ends, ...(curved ? [curved.middles, curved.centres] : [])];
  const numbers = new Int32Array(draft.nodeCount);
  for (const list of lists) for (const node of list) if (node >= 0) numbers[node] = 1;
  const points = draft.points.values;
  let used = 0;
  for (let node = 0; node < numbers.length; node++) {
    if (!numbers[node]) continue;
    points[2 * used] = points[2 * node];
    points[2 * used + 1] = points[2 * node + 1];
    numbers[node] = used++;
  }
  for (const list of lists)
    for (let k = 0; k < list.length; k++) if (list[k] >= 0) list[k] = numbers[list[k]];
  return points.slice(0, 2 * used);
}

/** The draft has a cell or more, and its cells and edges name only nodes that exist. */
export function assemble(draft: PlaneDraft): PlaneMesh {
  const cells = orientedCells(draft);
  const find = edgeFinder(draft.nodeCount, cells);
  const twins = checkFit(draft, cells, find);
  checkBoundaryCorners(draft, cells, twins);
  const named = namedEdges(draft, twins, find);
  const { cellStarts, corners, ends, curved } = cells;
  const highOrder = highOrderCells(draft, cells);
  return {
    points: dropUnusedNodes(draft, cells),
    cellStarts,
    corners,
    ends,
    twins,
    curved,
    highOrder,
    ...named,
    regions: new Map(
      [...draft.regions].map(([name, own]) => [
        name,
        Int32Array.from(own, (listed) => cells.numbers[listed])
          .sort()
          .filter((cell, k, all) => cell !== all[k - 1]),
      ]),
    ),
    block: draft.block,
    notes: draft.notes,
  };
}
