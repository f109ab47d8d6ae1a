// How a cell is split when some of its edges are halved. A face's pieces depend on its own edges alone, so neighbours agree.
import type { Point } from '@vcycle/core';
import { range } from '../../solid/vectors';
import { type CellShape, edgesOf, topologyOf } from '../cell-mesh';
import { ringOrder } from '../mapped-cells';
import { fillingsOf } from './filling';
import { cone, type Corners, type SplitPattern, patternOf, shapeOf, towards } from './pattern';

/** 0 unless the two are the ends of a marked edge. An edge of a higher rank is bisected sooner. */
type Rank = (from: Point, to: Point) => number;

const rankOf =
  (shape: CellShape, ranks: readonly number[]): Rank =>
  (from, to) => {
    const ends = [from, to].map((end) => topologyOf(shape).corners.indexOf(end));
    return ranks[edgesOf(shape).findIndex(([a, b]) => ends.includes(a) && ends.includes(b))] ?? 0;
  };

const middle = (from: Point, to: Point) => towards(from, to, 0.5);
const turned = (ring: Corners, by: number) => [...ring.slice(by), ...ring.slice(0, by)];

/** The pieces of a triangle or a quadrilateral. All have their corners in turn. */
function piecesOf(ring: Corners, rank: Rank): Corners[] {
  const ranks = ring.map((from, k) => rank(from, ring[(k + 1) % ring.length]));
  if (ranks.every((own) => own === 0)) return [ring];
  if (ranks.every((own) => own > 0)) {
    const [a, b, c, d] = ring;
    const [ab, bc, cd, da] = ring.map((from, k) => middle(from, ring[(k + 1) % ring.length]));
    if (ring.length === 3)
      return [
        [a, ab, cd],
        [ab, b, bc],
        [cd, bc, c],
        [bc, cd, ab],
      ];
    const centre = middle(ab, cd);
    return [
      [a, ab, centre, da],
      [ab, b, bc, centre],
      [da, centre, cd, d],
      [centre, bc, c, cd],
    ];
  }
  const further = (...parts: Corners[]) => parts.flatMap((part) => piecesOf(part, rank));
  if (ring.length === 3) {
    const [a, b, c] = turned(ring, ranks.indexOf(Math.max(...ranks)));
    return further([a, middle(a, b), c], [middle(a, b), b, c]);
  }
  const across = [0, 1].find((k) => ranks[k] > 0 && ranks[k + 2] > 0);
  const first = across ?? ranks.findIndex((own, k) => own > 0 && ranks[(k + 3) % 4] === 0);
  const [a, b, c, d] = turned(ring, first);
  const [ab, bc, cd] = [middle(a, b), middle(b, c), middle(c, d)];
  if (across !== undefined) return further([a, ab, cd, d], [ab, b, c, cd]);
  // Triangles end a sheet.
  return rank(b, c) > 0
    ? further([a, ab, d], [ab, b, bc], [ab, bc, d], [bc, c, d])
    : further([a, ab, d], [ab, b, c], [ab, c, d]);
}

function surfaceOf(shape: CellShape, rank: Rank): Corners[] {
  const { corners, faces } = topologyOf(shape);
  return faces.flatMap((ring) =>
    piecesOf(
      ring.map((k) => corners[k]),
      rank,
    ),
  );
}

function childrenOf(shape: CellShape, rank: Rank): (readonly Corners[])[] {
  const { corners } = topologyOf(shape);
  if (shape === 'triangle' || shape === 'quadrilateral')
    return [piecesOf(ringOrder(corners), rank).map(ringOrder)];
  if (shape === 'prism' || shape === 'hexahedron') {
    const half = corners.length / 2;
    const bases = piecesOf(ringOrder(corners.slice(0, half)), rank).map(ringOrder);
    const layers = rank(corners[0], corners[half]) > 0 ? 2 : 1;
    return [
      range(layers).flatMap((layer) =>
        bases.map((base) =>
          [layer, layer + 1].flatMap((level) => base.map(([x, y]) => [x, y, level / layers])),
        ),
      ),
    ];
  }
  return fillingsOf(shape, surfaceOf(shape, rank));
}

export interface Halving extends SplitPattern {
  /** The new edges inside the cell, each as the difference of the weights at its ends. */
  readonly diagonals: readonly (readonly number[])[];
}

/**
 * The ways to split a cell whose edges have these ranks, which are 0 for those that stay whole. In a solid, opposite
 * edges of a quadrilateral must have the same.
 */
export function halvingsOf(shape: CellShape, ranks: readonly number[]): Halving[] {
  const { corners, faces } = topologyOf(shape);
  return childrenOf(shape, rankOf(shape, ranks)).map((cells, _, { length }) => {
    const pattern = patternOf(shape, cells);
    const { weights, children } = pattern;
    const inner = new Map<number, number[]>();
    if (length > 1)
      children.forEach(({ corners: own }, child) => {
        for (const ends of edgesOf(shapeOf(cells[child]))) {
          const [a, b] = ends.map((k) => own[k]).sort((m, n) => m - n);
          const touched = range(corners.length).filter((k) => weights[a][k] + weights[b][k] > 0);
          if (faces.some((ring) => touched.every((k) => ring.includes(k)))) continue;
          inner.set(
            a * weights.length + b,
            weights[a].map((weight, k) => weight - weights[b][k]),
          );
        }
      });
    return { ...pattern, diagonals: [...inner.values()] };
  });
}

/** Cones to a point on a pyramid's axis, so far below the apex. From near enough to that, all of any base is seen. */
export const pyramidFromInside = (ranks: readonly number[], depth: number): SplitPattern =>
  patternOf(
    'pyramid',
    surfaceOf('pyramid', rankOf('pyramid', ranks)).map((base) =>
      cone(base, [depth / 2, depth / 2, 1 - depth]),
    ),
  );
