// Meshes of a region, in its grid coordinates. A solid has the third coordinate z / depth.
import { cross, difference, distance, sumOf } from '@vcycle/core';
import type { Draws } from '../random-flows';
import { between, centroid, cornersOf, type Point, range, type Region } from './region';

/** Its corners, in Gmsh's order. */
export type Cell = readonly Point[];

export const PLANE_CELLS = ['triangles', 'quadrilaterals', 'mixed'] as const;
export const SOLID_CELLS = ['tetrahedra', 'hexahedra', 'prisms', 'pyramids', 'mixed'] as const;
export const FLAWS = ['regular', 'jittered', 'skewed', 'stretched', 'abrupt'] as const;
export type Cells = (typeof PLANE_CELLS)[number] | (typeof SOLID_CELLS)[number];
export type Flaw = (typeof FLAWS)[number];

/** Each layer of cells at a corner has this fraction of the size of the one before. */
const GRADING = 0.25;

/** The quadrilaterals of a tensor grid. `cuts` gives the lines from 0 to 1 in a column or row of blocks of that relative size. */
export function gridCells(region: Region, cuts: (size: number, axis: number) => readonly number[]): Cell[] {
  const { blocks, place } = region;
  const sizeOf = (block: Point, axis: number) =>
    distance(
      ...([0, 1].map((end) => place(block.map((at, k) => at + (k === axis ? end : 0.5)))) as [Point, Point]),
    );
  const strips = [0, 1].map((axis) =>
    [...new Set(blocks.map((block) => block[axis]))].map((line) => {
      const sizes = blocks.filter((block) => block[axis] === line).map((block) => sizeOf(block, axis));
      return { line, size: sumOf(sizes) / sizes.length };
    }),
  );
  const width = Math.min(...strips.map((own) => sumOf(own.map(({ size }) => size))));
  const lines = strips.map(
    (own, axis) => new Map(own.map(({ line, size }) => [line, cuts(size / width, axis)])),
  );
  return blocks.flatMap((block) => {
    const [s, t] = block.map((line, axis) => (lines[axis].get(line) ?? []).map((cut) => line + cut));
    return range(s.length - 1).flatMap((i) =>
      range(t.length - 1).map((j) => cornersOf([i, j]).map(([m, n]) => [s[m], t[n]])),
    );
  });
}

export const evenCuts = (count: number) => range(count + 1).map((k) => k / count);

/** Grades quadrilaterals geometrically towards the region's corners, of which each may have one. */
export function graded({ corners = [] }: Region, cells: readonly Cell[], layers: number): Cell[] {
  function split([apex, ...others]: Cell, count: number): Cell[] {
    if (count === 0) return [[apex, ...others]];
    const [a, b, c] = others.map((corner) => between(apex, corner, GRADING));
    return [[a, others[0], others[1], b], [b, others[1], others[2], c], ...split([apex, a, b, c], count - 1)];
  }
  return cells.flatMap((cell) => {
    for (const [s, t, fraction] of corners) {
      const k = cell.findIndex((corner) => corner[0] === s && corner[1] === t);
      if (k >= 0 && fraction > 0)
        return split([...cell.slice(k), ...cell.slice(0, k)], Math.ceil(fraction * layers));
    }
    return [cell];
  });
}

/** A value for each point, which is drawn when it is first asked for. */
function byPoint<Value>(
  { period = Infinity }: Region,
  draw: (point: Point) => Value,
): (point: Point) => Value {
  const known = new Map<string, Value>();
  return (point) => {
    const key = point.with(1, point[1] % period).join();
    const value = known.get(key) ?? draw(point);
    known.set(key, value);
    return value;
  };
}

export const liesOn = (point: Point, { from, to }: { from: Point; to: Point }) =>
  [0, 1].every((axis) => (point[axis] - from[axis]) * (point[axis] - to[axis]) <= 0);

function flawedCuts(draws: Draws, count: number, flaw: Flaw): number[] {
  const growth = draws.logBetween(3, 12) ** (draws.oneOf([1, -1]) / Math.max(count - 1, 1));
  const widths = range(count).map((k) =>
    flaw === 'stretched' ? growth ** k : flaw === 'abrupt' ? draws.oneOf([1, 1, 0.15]) : 1,
  );
  return range(count + 1).map((k) => sumOf(widths.slice(0, k)) / sumOf(widths));
}

/**
 * Jitter moves each inner vertex by up to a third of its shortest edge. Skew shears the rows of vertices to and fro, as in
 * Kershaw's meshes. Both are made as much weaker as keeps the cells convex.
 */
function distorted(
  draws: Draws,
  region: Region,
  cells: readonly Cell[],
  flaw: Flaw,
  amount = 1,
): readonly Cell[] {
  if (flaw !== 'jittered' && flaw !== 'skewed') return cells;
  const rows = [...new Set(cells.flat().map(([, t]) => t))].sort((a, b) => a - b);
  const shift = byPoint(region, (point) => {
    if (region.sides.some((side) => liesOn(point, side))) return [0, 0];
    if (flaw === 'skewed')
      return [0.25 * amount * (-1) ** rows.indexOf(point[1]) * Math.sin(Math.PI * (point[0] % 1)), 0];
    const touching = cells.filter((cell) => cell.some((corner) => distance(corner, point) === 0));
    return point.map((line, axis) => {
      const room = Math.min(...touching.map((cell) => Math.abs(cell[2][axis] - cell[0][axis])));
      // The map of curved blocks has kinks between them, which no cell should straddle. So have zones.
      return (region.order === 2 || region.zones) && line % 1 === 0
        ? 0
        : (room * draws.between(-amount, amount)) / 3;
    });
  });
  const moved = cells.map((cell) =>
    cell.map((point) => point.map((line, axis) => line + shift(point)[axis])),
  );
  const isConvex = (cell: Cell) =>
    cell.map(region.place).every((corner, k, all) => {
      const [next, last] = [1, 3].map((step) => difference(all[(k + step) % 4], corner));
      return cross(next, last) > 0.1 * Math.hypot(...next) * Math.hypot(...last);
    });
  return moved.every(isConvex) || amount < 0.05 ? moved : distorted(draws, region, cells, flaw, 0.8 * amount);
}

/** About `across` cells span the region's width. */
export function planeMesh(draws: Draws, region: Region, kind: Cells, flaw: Flaw, across: number): Cell[] {
  const crowded = flaw === 'stretched' ? draws.oneOf([0, 1]) : undefined;
  const grid = gridCells(region, (size, axis) => {
    const count = across * size ** 0.7 * (crowded === undefined ? 1 : axis === crowded ? 1.5 : 0.7);
    return flawedCuts(draws, Math.max(region.blocks.length > 2 ? 1 : 2, Math.round(count)), flaw);
  });
  const isCornered = (cell: Cell, k: number) =>
    [0, 2].every((other) => region.sides.some((side) => liesOn(cell[k], side) && liesOn(cell[other], side)));
  const halved = kind === 'mixed' ? 0.5 : Number(['triangles', 'tetrahedra', 'prisms'].includes(kind));
  return distorted(draws, region, grid, flaw).flatMap((cell) => {
    if (draws.between(0, 1) >= halved) return [cell];
    const ways = [cell, [...cell.slice(1), cell[0]]];
    // A tetrahedron with three faces on the boundary leaves the pressure at their corner undetermined.
    const sound = ways.filter((way) => kind !== 'tetrahedra' || !(isCornered(way, 1) || isCornered(way, 3)));
    const [a, b, c, d] = draws.oneOf(sound.length > 0 ? sound : ways);
    return [
      [a, b, c],
      [a, c, d],
    ];
  });
}

/** Three tetrahedra. Each side's diagonal rises from the corner of lower rank, so that neighbours agree. */
function tetrahedraOf(prism: Cell, ranks: readonly number[]): Cell[] {
  const [a, b, c] = range(3).sort((m, n) => ranks[m] - ranks[n]);
  const isEven = (b - a + 3) % 3 === 1;
  return [
    [a, b, c, c + 3],
    [a, b, c + 3, b + 3],
    [a, a + 3, b + 3, c + 3],
  ].map(([p, q, r, s]) => (isEven ? [p, q, r, s] : [q, p, r, s]).map((k) => prism[k]));
}

/** Joins each face of a prism or a hexahedron to its centre, which gives pyramids and tetrahedra. */
function conesOf(cell: Cell): Cell[] {
  const count = cell.length / 2;
  const [bottom, top] = [cell.slice(0, count), cell.slice(count)];
  const sides = range(count).map((k) => [bottom[k], top[k], top[(k + 1) % count], bottom[(k + 1) % count]]);
  return [bottom, top.toReversed(), ...sides].map((face) => [...face, centroid(cell)]);
}

export function solidMesh(
  draws: Draws,
  region: Region,
  kind: Cells,
  flaw: Flaw,
  [across, layers]: readonly number[],
): Cell[] {
  const cuts = flawedCuts(draws, layers, flaw);
  const rankOf = byPoint(region, () => draws.between(0, 1));
  const heightsAt = byPoint(region, () =>
    cuts.map((cut) => cut + (flaw === 'jittered' && cut % 1 ? draws.between(-0.2, 0.2) / layers : 0)),
  );
  return planeMesh(draws, region, kind, flaw, across).flatMap((base) =>
    range(layers).flatMap((layer) => {
      const cell = [layer, layer + 1].flatMap((k) => base.map((point) => [...point, heightsAt(point)[k]]));
      if (kind === 'tetrahedra') return tetrahedraOf(cell, base.map(rankOf));
      return kind === 'pyramids' || (kind === 'mixed' && draws.between(0, 1) < 0.3) ? conesOf(cell) : [cell];
    }),
  );
}
