// A domain as the image of a rectangle of parameters (ξ, η), parts of which may be blocked.
import { type Curve, distance, type Point } from '@vcycle/core';
import type { Geometry } from '@vcycle/mesh';

type CurveGeometry = Extract<Geometry, { loops: unknown }>;

export type PerDirection<T> = readonly [T, T];
export type Direction = 0 | 1;
export const DIRECTIONS = [0, 1] as const;

export function both<T>(make: (direction: Direction) => T): PerDirection<T> {
  return [make(0), make(1)];
}

export const otherOf = (direction: Direction): Direction => (direction === 0 ? 1 : 0);

/** A line on which the parameter of `direction` is `level`, with the outside towards `sign`. */
export interface ChartLine {
  readonly direction: Direction;
  readonly sign: 1 | -1;
  readonly level: number;
}

export interface BlockChart {
  /** It is right-handed. */
  at(xi: number, eta: number): Point;
  /** The values of each parameter at which the shape has a side, increasing. They cut the rectangle into patches. */
  readonly cuts: PerDirection<readonly number[]>;
  isFluid(xi: number, eta: number): boolean;
  /** The parameters of the ends of a curve of the boundary. */
  endsOf(curve: Curve): readonly Point[];
  /** Typical lengths of a whole grid line in each direction. */
  readonly lengths: PerDirection<number>;
  /** Set where the parameters are the coordinates. */
  readonly cartesian?: boolean;
  /** Set where the parameters count the cells of a given grid. */
  readonly given?: boolean;
}

export function pointOnSide(chart: BlockChart, { direction, level }: ChartLine, along: number): Point {
  return direction === 0 ? chart.at(level, along) : chart.at(along, level);
}

export const endsOfCurve = (curve: Curve) => [curve.at(0), curve.at(1)];

/** On the unit square of the case's own chart, whose ξ this one may reverse. */
const endsOnSquare = (curve: Curve, reversed: boolean) =>
  (curve as CurveGeometry['curves'][number]).onChart?.map(([xi, eta]) => [reversed ? 1 - xi : xi, eta]) ?? [];

export function boxChart(size: Point, origin: Point = [0, 0]): BlockChart {
  return {
    at: (x, y) => [x, y],
    cuts: both((axis) => [origin[axis], origin[axis] + size[axis]]),
    isFluid: () => true,
    endsOf: endsOfCurve,
    lengths: [size[0], size[1]],
    cartesian: true,
  };
}

/** ξ runs clockwise from the x axis, and η outwards, with radii in geometric progression. */
export function annulusChart(inner: number, outer: number, offset: number): BlockChart {
  const growth = Math.log(outer / inner);
  const gap = outer - inner;
  return {
    at(xi, eta) {
      const rise = inner * Math.expm1(growth * eta);
      const angle = -2 * Math.PI * xi;
      return [(offset * rise) / gap + (inner + rise) * Math.cos(angle), (inner + rise) * Math.sin(angle)];
    },
    cuts: both(() => [0, 1]),
    isFluid: () => true,
    endsOf: (curve) => endsOnSquare(curve, true),
    lengths: [(2 * Math.PI * gap) / growth, gap],
  };
}

const SURVEY_CELLS = 64;

/** A left-handed mapping is made right-handed by reversing ξ. */
export function mappedChart({ at, mirrored }: NonNullable<CurveGeometry['chart']>): BlockChart {
  const count = SURVEY_CELLS;
  const lengths = both((direction) => {
    const node = (along: number, across: number) =>
      at([across / count, across / count].with(direction, along / count));
    let sum = 0;
    for (let line = 0; line <= count; line++)
      for (let k = 0; k < count; k++)
        sum += (line % count ? 1 : 0.5) * distance(node(k, line), node(k + 1, line));
    return sum / count;
  });
  return {
    at: (xi, eta) => at([mirrored ? 1 - xi : xi, eta]),
    cuts: both(() => [0, 1]),
    isFluid: () => true,
    endsOf: (curve) => endsOnSquare(curve, mirrored),
    lengths,
  };
}
