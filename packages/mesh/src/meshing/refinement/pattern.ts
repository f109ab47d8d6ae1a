// A way to split a reference cell. Each child is the linear cell between some points of it.
import type { Point } from '@vcycle/core';
import { cross, dot, minus, range } from '../../solid/vectors';
import { type CellShape, SHAPES, topologyOf } from '../cell-mesh';

/** The corners of a cell, in the order of its topology or of the mirror image. */
export type Corners = readonly Point[];

export interface SplitPattern {
  /** The parent's corners, and then the new points. */
  readonly places: readonly Point[];
  /** At each place, the weights of the parent's corners. */
  readonly weights: readonly (readonly number[])[];
  /** For each place, the corners round the edge or the quadrilateral face that it is inside, or none. */
  readonly within: readonly (readonly number[])[];
  readonly children: readonly {
    /** Among the `SHAPES`. */
    readonly shape: number;
    readonly corners: readonly number[];
    /** The parent's face on which each of the child's lies, or −1. */
    readonly faces: readonly number[];
  }[];
}

/** The shape functions of degree 1. */
export function linearShapes(shape: CellShape, [x, y, z = 0]: Point): number[] {
  if (shape === 'tetrahedron') return [1 - x - y - z, x, y, z];
  if (shape === 'pyramid') {
    const [s, twist] = [1 - z, z < 1 ? (x * y) / (1 - z) : 0];
    return [s - x - y + twist, x - twist, y - twist, twist, z];
  }
  const base =
    shape === 'triangle' || shape === 'prism'
      ? [1 - x - y, x, y]
      : [(1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y];
  return shape === 'triangle' || shape === 'quadrilateral'
    ? base
    : [1 - z, z].flatMap((level) => base.map((weight) => level * weight));
}

export const towards = (from: Point, to: Point, fraction: number): Point =>
  from.map((x, axis) => x + fraction * (to[axis] - x));

export const shapeOf = (corners: Corners) =>
  SHAPES.filter((shape) => topologyOf(shape).corners[0].length === corners[0].length).find(
    (shape) => topologyOf(shape).corners.length === corners.length,
  ) ?? 'hexahedron';

/** Six times the volume of a tetrahedron, which is positive if it is right-handed. */
export const tripleProduct = (a: Point, b: Point, c: Point, d: Point) =>
  dot(cross(minus(b, a), minus(c, a)), minus(d, a));

export function rightHanded(corners: Corners): Corners {
  const places = topologyOf(shapeOf(corners)).corners;
  const [a, b, c] = corners.map(([x, y, z = 0]) => [x, y, z]);
  const above = corners[places.findIndex((place) => place[2] === 1)] ?? [0, 0, 1];
  if (tripleProduct(a, b, c, above) > 0) return corners;
  return places.map(
    ([x, y, z]) => corners[places.findIndex((other) => other[0] === y && other[1] === x && other[2] === z)],
  );
}

/** The cell with a triangle or a quadrilateral as its base, whose corners are given in turn, and this apex. */
export const cone = ([a, b, c, ...rest]: Corners, apex: Point): Corners => [a, b, ...rest, c, apex];

/** The cone of each polygon to the mean of their corners. */
export function conesToCentre(polygons: readonly Corners[]): Corners[] {
  const points = [...new Map(polygons.flat().map((point) => [point.join(), point])).values()];
  const centre = range(3).map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  return polygons.map((polygon) => cone(polygon, centre));
}

/** An edge or a face may have one new point inside it, and a triangle none. */
export function patternOf(shape: CellShape, cells: readonly Corners[]): SplitPattern {
  const { corners, faces } = topologyOf(shape);
  const oriented = cells.map(rightHanded);
  const distinct = new Map([...corners, ...oriented.flat()].map((place) => [place.join(), place]));
  const [keys, places] = [[...distinct.keys()], [...distinct.values()]];
  const weights = places.map((place) => linearShapes(shape, place).map((w) => (Math.abs(w) < 1e-12 ? 0 : w)));
  const supports = weights.map((row) => range(row.length).filter((k) => row[k] !== 0));
  const isOn = (ring: readonly number[], place: number) => supports[place].every((k) => ring.includes(k));
  return {
    places,
    weights,
    within: supports.map((own, place) =>
      own.length <= 2 ? own : (faces.find((ring) => isOn(ring, place)) ?? []),
    ),
    children: oriented.map((cell) => {
      const own = cell.map((place) => keys.indexOf(place.join()));
      return {
        shape: SHAPES.indexOf(shapeOf(cell)),
        corners: own,
        faces: topologyOf(shapeOf(cell)).faces.map((side) =>
          faces.findIndex((ring) => side.every((k) => isOn(ring, own[k]))),
        ),
      };
    }),
  };
}
