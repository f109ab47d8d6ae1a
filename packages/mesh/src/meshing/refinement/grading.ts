// Geometric grading (Babuška and Guo): one layer of small cells round some vertices and edges.
import { memoised } from '@vcycle/core';
import { UnionFind } from '../../solid/matching';
import { boundsOf, minus, norm, pointAt, range } from '../../solid/vectors';
import { type CellMesh, edgesOf, SHAPES } from '../cell-mesh';
import { edgeKey } from '../mapped-cells';
import { CORNER_RATIO, layersThatFit } from '../spacing';
import { type RefinementCells, grouped, lengthBetween, type CellSplit, split, vertexCountOf } from './cells';
import { folds } from './folds';
import { gradingOf, isEdge } from './grading-patterns';
import { halved } from './halving';
import { periodicRings } from './images';
import type { SplitPattern } from './pattern';

/** A vertex, or the two ends of an edge. */
export type GradingTarget = readonly number[];

/** The same targets once some edges have been cut. */
export const afterSplit = (targets: readonly GradingTarget[], { vertexOn }: CellSplit): GradingTarget[] =>
  targets.flatMap((target) => {
    const cut = target.length === 2 ? vertexOn(target[0], target[1]) : -1;
    return cut < 0 ? [target] : target.map((end) => [end, cut]);
  });

const keysOf = (targets: readonly GradingTarget[]) =>
  new Set(targets.flatMap((ends) => (ends.length === 2 ? edgeKey(ends[0], ends[1]) : [])));

const verticesOf = ({ starts, vertices }: RefinementCells, cell: number) => [
  ...vertices.subarray(starts[cell], starts[cell + 1]),
];

const edgesOfCell = (cells: RefinementCells, cell: number) =>
  edgesOf(SHAPES[cells.shapes[cell]]).map((ends) => ends.map((k) => cells.vertices[cells.starts[cell] + k]));

/** The fraction of the way from a tip to another vertex at which their edge is cut. */
type Ratio = (tip: number, other: number) => number;

const patterns = new Map<string, SplitPattern>();

/** No cell may have more of the tips than one corner or the ends of one edge. */
export function layerPatterns(
  cells: RefinementCells,
  tips: ReadonlySet<number>,
  ratio: Ratio = () => CORNER_RATIO,
): (SplitPattern | undefined)[] {
  const { shapes, starts, vertices } = cells;
  const isTip = new Uint8Array(vertexCountOf(cells));
  for (const tip of tips) isTip[tip] = 1;
  return Array.from(shapes, (index, cell) => {
    let touches = 0;
    for (let at = starts[cell]; at < starts[cell + 1]; at++) touches |= isTip[vertices[at]];
    if (!touches) return undefined;
    const [shape, own] = [SHAPES[index], verticesOf(cells, cell)];
    const corners = range(own.length).filter((k) => isTip[own[k]]);
    const ratios = corners.map((tip) =>
      own.map((other, k) => (isEdge(shape, tip, k) ? ratio(own[tip], other) : 0)),
    );
    const key = [shape, corners, ratios].join();
    const pattern =
      patterns.get(key) ?? gradingOf(shape, corners, (tip, k) => ratios[corners.indexOf(tip)][k]);
    patterns.set(key, pattern);
    return pattern;
  });
}

/** For each vertex, itself and its periodic images. */
function imagesOf(cells: RefinementCells, periodic: CellMesh['periodic']): (vertex: number) => number[] {
  const count = vertexCountOf(cells);
  const joined = new UnionFind(count);
  for (const [ring, images] of periodicRings(cells, periodic))
    ring.forEach((vertex, k) => {
      joined.join(vertex, images[k]);
    });
  const members = grouped(count, (add) => {
    for (let vertex = 0; vertex < count; vertex++) add(joined.find(vertex), vertex);
  });
  return (vertex) => [...members(joined.find(vertex))];
}

/** Leaves out the tips of a cell that is too twisted to take a layer. */
function layered(
  cells: RefinementCells,
  given: ReadonlySet<number>,
  periodic: CellMesh['periodic'],
  ratio: Ratio,
): CellSplit {
  for (const tips = new Set(given); ;) {
    const own = layerPatterns(cells, tips, ratio);
    const twisted = range(cells.dimensions === 3 ? own.length : 0).filter(
      (cell) => own[cell] && folds(cells, cell, own[cell]),
    );
    if (twisted.length === 0) return split(cells, own);
    for (const tip of twisted.flatMap((cell) => verticesOf(cells, cell)).flatMap(imagesOf(cells, periodic)))
      tips.delete(tip);
  }
}

/** The targets in an order that follows each chain of edges. */
function chained(targets: readonly GradingTarget[]): Set<GradingTarget> {
  const touching = memoised<number, GradingTarget[]>(() => []);
  for (const target of targets) for (const end of target) touching(end).push(target);
  const found = new Set<GradingTarget>();
  const waiting = targets.toReversed();
  for (let target; (target = waiting.pop());) {
    if (!found.has(target)) waiting.push(...target.flatMap(touching));
    found.add(target);
  }
  return found;
}

/**
 * Adds the layer. The targets are sorted into groups, none of which has more than a corner or an edge in any one cell,
 * and the groups get their layers in turn. So hexahedra stay hexahedra where singular edges meet.
 */
export function graded(
  given: RefinementCells,
  targets: readonly GradingTarget[],
  periodic: CellMesh['periodic'],
): RefinementCells {
  const { shapes, starts, vertices, points } = given;
  const images = imagesOf(given, periodic);
  const cellsAt = grouped(vertexCountOf(given), (add) => {
    for (let cell = 0; cell < shapes.length; cell++)
      for (let at = starts[cell]; at < starts[cell + 1]; at++) add(vertices[at], cell);
  });
  const around = (tips: readonly number[]) => tips.flatMap((tip) => [...cellsAt(tip)]);
  const uncut = keysOf(targets);
  const isSimple = (cell: number, isTip: (vertex: number) => boolean) => {
    const own = verticesOf(given, cell).filter(isTip);
    return own.length === 1 || (own.length === 2 && uncut.has(edgeKey(own[0], own[1])));
  };
  const [low, high] = boundsOf(points);
  // A place in a root is rounded in proportion to the root, which may be as large as the mesh.
  const hasRoom = memoised((tip: number) => {
    const edges = around([tip]).flatMap((cell) =>
      edgesOfCell(given, cell).filter((ends) => ends.includes(tip)),
    );
    const size = Math.min(...edges.map(([a, b]) => lengthBetween(given, a, b)));
    return layersThatFit(1, size, [norm(pointAt(points, tip)) + norm(minus(high, low))]) > 0;
  });

  const groups: { tips: Set<number>; targets: GradingTarget[] }[] = [];
  const crowded: number[] = [];
  for (const target of chained(targets)) {
    const tips = target.flatMap(images);
    if (!tips.every(hasRoom)) continue;
    const touched = around(tips);
    crowded.push(...touched.filter((cell) => !isSimple(cell, (vertex) => tips.includes(vertex))));
    const open = groups.filter((group) =>
      touched.every((cell) => isSimple(cell, (vertex) => tips.includes(vertex) || group.tips.has(vertex))),
    );
    const group = open.find((each) => tips.some((tip) => each.tips.has(tip))) ??
      open.at(0) ?? { tips: new Set(), targets: [] };
    if (open.length === 0) groups.push(group);
    for (const tip of tips) group.tips.add(tip);
    group.targets.push(target);
  }
  if (crowded.length > 0) {
    // These cells reach from a target to its own periodic image.
    const finer = halved(given, crowded.flatMap((cell) => edgesOfCell(given, cell)).flat(), periodic);
    return graded(finer.cells, afterSplit(targets, finer), periodic);
  }

  let cells = given;
  for (const { tips } of groups) {
    const kept = keysOf(groups.flatMap((group) => group.targets));
    // An edge that several groups cut comes to the same length as one that is cut once.
    const layer = layered(cells, tips, periodic, (tip, other) => {
      const cuts =
        groups.filter((group) => group.tips.has(tip)).length - Number(kept.has(edgeKey(tip, other)));
      return CORNER_RATIO ** (1 / Math.max(1, cuts));
    });
    for (const group of groups) {
      group.targets = afterSplit(group.targets, layer);
      for (const tip of group.targets.flat()) group.tips.add(tip);
    }
    ({ cells } = layer);
  }
  return cells;
}
