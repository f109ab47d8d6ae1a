// Fills a tetrahedron or a pyramid whose faces have been split, with no new point inside it. Right-handed cells whose
// outer faces are just those pieces cannot overlap, so that is all that need be checked.
import type { Point } from '@vcycle/core';
import { minus, norm } from '../../solid/vectors';
import { type CellShape, edgesOf, topologyOf } from '../cell-mesh';
import { cone, type Corners, rightHanded, shapeOf, tripleProduct } from './pattern';

/** Ways that are this fraction as good as the best are kept, since the true cell has another shape than the regular one. */
const NEARLY_BEST = 0.95;

/** Some cells, and the polygons round what they leave, counter-clockwise as seen from outside that. */
interface FillFront {
  readonly cells: readonly Corners[];
  readonly polygons: readonly Corners[];
}

/** Coordinates are 0, ½ or 1. */
const numberOf = ([x, y, z]: Point) => 2 * x + 6 * y + 18 * z;
const keyOf = (points: Corners) => points.reduce((bits, point) => bits | (1 << numberOf(point)), 0);
const pointsOf = (polygons: readonly Corners[]) => [
  ...new Map(polygons.flat().map((point) => [numberOf(point), point])).values(),
];
const has = (polygon: Corners, point: Point) => (keyOf(polygon) & keyOf([point])) !== 0;
const sees = (apex: Point, [a, b, c]: Corners) => tripleProduct(a, c, b, apex) > 0;

function without({ cells, polygons }: FillFront, cell: Corners): FillFront {
  const own = rightHanded(cell);
  const left = new Map(polygons.map((polygon) => [keyOf(polygon), polygon]));
  for (const ring of topologyOf(shapeOf(own)).faces) {
    const polygon = ring.map((k) => own[k]).reverse();
    if (!left.delete(keyOf(polygon))) left.set(keyOf(polygon), polygon);
  }
  return { cells: [...cells, own], polygons: [...left.values()] };
}

/** Each way to put a pyramid on every quadrilateral. There are no others, so that sheets do not run on inside. */
function withPyramids(front: FillFront): FillFront[] {
  const base = front.polygons.find(({ length }) => length === 4);
  if (!base) return [front];
  const [x, y] = [0, 1].map((axis) => base.map((point) => point[axis]));
  const above = pointsOf(front.polygons).filter((point) => point[2] > 0);
  // The middle of the edge that rises from the corner (ξ, η) is at (ξ, η, 1) / 2.
  const own = above.filter(([i, j, k]) => k < 1 && x.includes(2 * i) && y.includes(2 * j));
  return (own.length > 0 ? own : above).flatMap((apex) => withPyramids(without(front, cone(base, apex))));
}

/** Takes away a tetrahedron at each vertex that has three triangles round it, for as long as there is one. */
function peeled(front: FillFront): FillFront {
  for (const tip of pointsOf(front.polygons)) {
    const around = front.polygons.filter((polygon) => has(polygon, tip));
    const apex = around.length === 3 && pointsOf(around).find((point) => !has(around[0], point));
    if (apex && sees(apex, around[0])) return peeled(without(front, cone(around[0], apex)));
  }
  return front;
}

/** Each way to fill the rest by cones to one vertex. */
function coned({ cells, polygons }: FillFront): (readonly Corners[])[] {
  if (polygons.length === 0) return [cells];
  return pointsOf(polygons).flatMap((apex) => {
    const bases = polygons.filter((polygon) => !has(polygon, apex));
    return bases.every((base) => sees(apex, base))
      ? [[...cells, ...bases.map((base) => cone(base, apex))]]
      : [];
  });
}

/** The least volume for its longest edge of any tetrahedron, when the parent has edges of one length. */
function qualityOf(shape: CellShape, cells: readonly Corners[]): number {
  const regular = ([x, y, z]: Point) =>
    shape === 'pyramid' ? [x + z / 2, y + z / 2, z * Math.SQRT1_2] : [y + z, z + x, x + y];
  return Math.min(
    ...cells.map((cell) => {
      const own = cell.map(regular);
      const longest = Math.max(...edgesOf(shapeOf(own)).map(([a, b]) => norm(minus(own[a], own[b]))));
      return Math.abs(tripleProduct(own[0], own[1], own[2], own[own.length - 1])) / longest ** 3;
    }),
  );
}

/** The best ways. There is always one. */
export function fillingsOf(shape: CellShape, polygons: readonly Corners[]): (readonly Corners[])[] {
  const ways = withPyramids({ cells: [], polygons }).flatMap((front) =>
    [front, peeled(front)].flatMap(coned),
  );
  const distinct = [...new Map(ways.map((cells) => [cells.map(keyOf).sort().join(), cells])).values()];
  const qualities = distinct.map((cells) => qualityOf(shape, cells));
  return distinct.filter((_, k) => qualities[k] >= NEARLY_BEST * Math.max(...qualities));
}
