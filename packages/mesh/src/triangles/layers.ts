// Stretched layers along the walls of any mesh. Each wall node is pushed into the fluid by part of its cells' height,
// and leaves a column of nodes behind it. The rows grow geometrically, as y = a (exp(η L) − 1) for η from 0 to 1, and
// the patches keep that map, so a finer subdivision has thinner rows that grow more slowly.
import { cross, difference, distance, type Point, unitVector } from '@vcycle/core';
import { between, turnBetween } from '../geometry/sides';
import { periodicImages } from './periodic';
import { HALFWAY_WEIGHTS, type Refined } from './refine';
import { onBoundaryCurve, type Patches, patchesOf, placeInCell } from './subdivide';
import { NODE_PLACES, pointOf, type Triangulation } from './triangulation';

/** From one row of patches to the next, at most. */
const GROWTH = 3.8;
/** A node goes this fraction of the way at which one of its cells would be flat, and no further than this fraction of its sides. */
const DEPTH = { ofCells: 0.42, ofSides: 0.6 };
/** A cell keeps at least this fraction of its area. */
const LEAST_AREA = 0.2;
/**
 * Turns of the boundary, in radians. No column fits a wall's edge that is sharper than the first, or lies along
 * another boundary that turns less than the second. The layers end there in a fan.
 */
const [SHARP_EDGE, LEAST_JUNCTION] = [-2.3, 0.6];

interface LayerColumn {
  /** Of unit length. */
  readonly direction: Point;
  depth: number;
}

/** The direction of the column at each wall node that has one, and the depth that its sides allow. */
export function columnsOf(
  { points, rims }: Triangulation,
  walls: readonly boolean[],
): Map<number, LayerColumn> {
  const sides = rims.flatMap(({ nodes }, rim) =>
    Array.from({ length: nodes.length >> 1 }, (_, k) => ({
      wall: walls[rim],
      from: nodes[2 * k],
      to: nodes[2 * k + 2],
      chord: difference(pointOf(points, nodes[2 * k + 2]), pointOf(points, nodes[2 * k])),
    })),
  );
  const leaving = new Map(sides.map((side) => [side.from, side]));
  const columns = new Map<number, LayerColumn>();
  for (const side of sides) {
    const next = leaving.get(side.to) ?? side;
    const turn = turnBetween(side.chord, next.chord);
    if (!(side.wall || next.wall) || turn < (side.wall && next.wall ? SHARP_EDGE : LEAST_JUNCTION)) continue;
    const [before, after] = [unitVector(side.chord), unitVector(next.chord)];
    const normal = unitVector([-before[1] - after[1], before[0] + after[0]]);
    columns.set(side.to, {
      direction: next.wall ? (side.wall ? normal : [-before[0], -before[1]]) : after,
      depth: (DEPTH.ofSides * (Math.hypot(...side.chord) + Math.hypot(...next.chord))) / 2,
    });
  }
  return columns;
}

/** Shortens the columns until every cell has room, and returns the nodes as they are then. */
export function pushedPoints(mesh: Triangulation, columns: ReadonlyMap<number, LayerColumn>): Float64Array {
  const { points, cells } = mesh;
  const touching = Array.from({ length: cells.length / 6 }, (_, cell) => [
    ...cells.subarray(6 * cell, 6 * cell + 6),
  ]).filter((nodes) => nodes.some((node) => columns.has(node)));
  const areaOf = (at: Float64Array, [a, b, c]: readonly number[]) =>
    cross(difference(pointOf(at, b), pointOf(at, a)), difference(pointOf(at, c), pointOf(at, a)));
  for (const nodes of touching) {
    for (let k = 0; k < 3; k++) {
      const column = columns.get(nodes[k]);
      const opposite = difference(pointOf(points, nodes[(k + 2) % 3]), pointOf(points, nodes[(k + 1) % 3]));
      const loss = column ? cross(column.direction, opposite) : 0;
      if (column && loss > 0)
        column.depth = Math.min(column.depth, (DEPTH.ofCells * areaOf(points, nodes)) / loss);
    }
  }

  const images = periodicImages(mesh);
  const shiftOf = (node: number, axis: number) => {
    const column = columns.get(node);
    return column ? column.depth * column.direction[axis] : 0;
  };
  for (;;) {
    const least = new Map<number, number>();
    for (const [node, { depth }] of columns)
      least.set(images[node], Math.min(depth, least.get(images[node]) ?? depth));
    for (const [node, column] of columns) column.depth = least.get(images[node]) ?? 0;
    const pushed = points.slice();
    for (const nodes of touching) {
      for (let slot = 0; slot < 6; slot++) {
        const [k, axis] = [slot >> 1, slot & 1];
        const [own, middle] = [2 * nodes[k] + axis, 2 * nodes[3 + k] + axis];
        pushed[own] = points[own] + shiftOf(nodes[k], axis);
        pushed[middle] = points[middle] + (shiftOf(nodes[k], axis) + shiftOf(nodes[(k + 1) % 3], axis)) / 2;
      }
    }
    const crushed = touching.filter((nodes) => areaOf(pushed, nodes) < LEAST_AREA * areaOf(points, nodes));
    if (crushed.length === 0) return pushed;
    for (const node of new Set(crushed.flat())) {
      const column = columns.get(node);
      if (column) column.depth *= 0.85;
    }
  }
}

/**
 * The pushed nodes, and the wall nodes that have a column. A refined mesh follows the one that it came from, since
 * layers whose depth changed with each split would wander across the flow.
 */
function pushedBack(
  mesh: Triangulation | Refined,
  walls: readonly boolean[],
): { pushed: Float64Array; columns: Set<number> } {
  if (!('coarser' in mesh)) {
    const columns = columnsOf(mesh, walls);
    return { pushed: pushedPoints(mesh, columns), columns: new Set(columns.keys()) };
  }
  const { coarser, origins, rims } = mesh;
  const before = pushedBack(coarser, walls);
  const pushed = mesh.points.slice();
  pushed.set(before.pushed);
  origins.forEach((origin, k) => {
    HALFWAY_WEIGHTS[origin % 36].forEach((weight, n) => {
      const from = 2 * coarser.cells[6 * Math.floor(origin / 36) + n];
      for (const axis of [0, 1])
        pushed[coarser.points.length + 2 * k + axis] +=
          weight * (before.pushed[from + axis] - coarser.points[from + axis]);
    });
  });
  const moved = (node: number) => distance(pointOf(pushed, node), pointOf(mesh.points, node)) > 0;
  const corners = rims.flatMap(({ nodes }, rim) => (walls[rim] ? nodes.filter((_, k) => k % 2 === 0) : []));
  return { pushed, columns: new Set(corners.filter(moved)) };
}

/** A corner of a patch in the layers: which end of its wall side, and which row. The tip of a fan is in no row. */
type LayerCorner = readonly [end: 0 | 1, row: number];

/** The two triangles of each row over one side, cut by the shorter diagonal, or the one of a fan. */
function rowsOver(rows: number, open: readonly boolean[], rising: boolean): LayerCorner[][] {
  return Array.from({ length: rows }, (_, row): LayerCorner[][] => {
    const [a, b, c, d]: LayerCorner[] = [
      [0, open[0] ? row : NaN],
      [1, open[1] ? row : NaN],
      [1, row + 1],
      [0, row + 1],
    ];
    if (!open[0] || !open[1]) return open[0] ? [[a, b, d]] : open[1] ? [[a, b, c]] : [];
    return [rising ? [a, b, c] : [a, b, d], rising ? [a, c, d] : [b, c, d]];
  }).flat();
}

/**
 * The mesh's cells as patches, with layers on the rims that are `walls`. Rows are about alike within `thinnest` of a
 * wall, which is given for each node. Periodic images must have the same.
 */
export function layered(
  mesh: Triangulation,
  walls: readonly boolean[],
  thinnest: ArrayLike<number>,
): Patches {
  const { points, cells } = mesh;
  const { pushed, columns } = pushedBack(mesh, walls);
  const core = { ...mesh, points: pushed };
  const plain = patchesOf(core);
  const growths = [...columns].map((node) =>
    Math.log1p(distance(pointOf(points, node), pointOf(pushed, node)) / thinnest[node]),
  );
  const rows = Math.max(1, Math.ceil(Math.max(0, ...growths) / Math.log(GROWTH)));
  const cornerOf = (node: number, row: number) =>
    columns.has(node) && row < rows ? ((row + 1) * points.length) / 2 + node : node;
  const [corners, owners] = [[...plain.corners], [...plain.owners]];
  const maps: ((xi: number, eta: number) => Point)[] = [];

  function addStrip(rim: number, side: number, slot: number): void {
    const cell = Math.floor(slot / 6);
    const ends = [cells[slot - 3], cells[6 * cell + ((slot + 1) % 3)]];
    const spans = new Map<number, Point[]>();
    /** The point on the wall and the one on the pushed cell, a fraction of the way along. */
    function spanAt(fraction: number): Point[] {
      const [xi, eta] = between(NODE_PLACES[slot % 3], NODE_PLACES[(slot + 1) % 3], fraction);
      const wall = placeInCell(mesh, cell, xi, eta);
      return [
        fraction % 1 === 0 ? wall : onBoundaryCurve(mesh.rims[rim], side, wall),
        placeInCell(core, cell, xi, eta),
      ];
    }
    const [[start, overStart], [end, overEnd]] = [spanAt(0), spanAt(1)];
    const [inStart, inEnd] = [between(start, overStart, 0.01), between(end, overEnd, 0.01)];
    const rising = distance(start, inEnd) < (1 + 1e-9) * distance(end, inStart);
    for (const places of rowsOver(
      rows,
      ends.map((node) => columns.has(node)),
      rising,
    )) {
      corners.push(...places.map(([k, row]) => cornerOf(ends[k], row)));
      owners.push(cell);
      maps.push((xi, eta) => {
        let [fraction, height, known] = [0, 0, 0];
        [1 - xi - eta, xi, eta].forEach((weight, k) => {
          fraction += weight * places[k][0];
          if (!Number.isNaN(places[k][1])) [height, known] = [height + weight * places[k][1], known + weight];
        });
        const key = Math.round(fraction * 2 ** 40) / 2 ** 40;
        const span = spans.get(key) ?? spanAt(key);
        spans.set(key, span);
        const growth = Math.log1p(
          distance(span[0], span[1]) / (thinnest[ends[0]] ** (1 - key) * thinnest[ends[1]] ** key),
        );
        return between(
          span[0],
          span[1],
          Math.expm1((growth * height) / known / rows) / Math.expm1(growth) || 0,
        );
      });
    }
  }

  const slots = new Map<number, number>();
  cells.forEach((node, slot) => slot % 6 >= 3 && slots.set(node, slot));
  const rims = plain.rims.map(({ rim, corners: chain, sides }, k) => {
    if (walls[k]) {
      for (const side of sides) addStrip(k, side, slots.get(rim.nodes[2 * side + 1]) ?? 0);
      return { rim, corners: chain.map((node) => cornerOf(node, 0)), sides };
    }
    const [first, last] = [chain[0], chain[chain.length - 1]].map((node) =>
      Array.from({ length: columns.has(node) ? rows : 0 }, (_, row) => cornerOf(node, row)),
    );
    return {
      rim,
      corners: [...first, ...chain, ...last.toReversed()],
      sides: [...first.map(() => 0), ...sides, ...last.map(() => sides.length - 1)],
    };
  });
  const own = plain.owners.length;
  return {
    corners: Int32Array.from(corners),
    rims,
    owners: Int32Array.from(owners),
    at: (patch, xi, eta) => (patch < own ? plain.at(patch, xi, eta) : maps[patch - own](xi, eta)),
  };
}
