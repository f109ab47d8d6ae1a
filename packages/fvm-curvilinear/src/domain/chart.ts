// A domain as the image of a rectangle of parameters (ξ, η), parts of which may be blocked.
import { briefPoint, distance, InputError, type Point, type Problem } from '@vcycle/core';

export type Pair<T> = readonly [T, T];
export type Direction = 0 | 1;
export const DIRECTIONS = [0, 1] as const;

export function both<T>(make: (direction: Direction) => T): Pair<T> {
  return [make(0), make(1)];
}

export const otherOf = (direction: Direction): Direction => (direction === 0 ? 1 : 0);

/** A line on which the parameter of `direction` is `level`, with the outside towards `sign`. */
export interface Side {
  readonly direction: Direction;
  readonly sign: 1 | -1;
  readonly level: number;
}

export interface Chart {
  /** It is right-handed. */
  at(xi: number, eta: number): Point;
  /** The values of each parameter at which the shape has a side, increasing. They cut the rectangle into patches. */
  readonly cuts: Pair<readonly number[]>;
  isFluid(xi: number, eta: number): boolean;
  /** The boundary's name before `parts` apply; undefined along a seam, where the chart closes on itself. */
  nameAt(side: Side, along: number): string | undefined;
  /** Typical lengths of a whole grid line in each direction. */
  readonly lengths: Pair<number>;
  /** Set where the parameters are the coordinates. */
  readonly cartesian?: boolean;
  /** Set where the sides may have corners between the cuts. */
  readonly kinked?: boolean;
  /** Set where the parameters count the cells of a given grid, whose boundaries are named edge by edge. */
  readonly given?: boolean;
}

export function pointOnSide(chart: Chart, { direction, level }: Side, along: number): Point {
  return direction === 0 ? chart.at(level, along) : chart.at(along, level);
}

/** The names of a rectangle's sides. `mirrored` is for one whose ξ has been reversed. */
export function sideName({ direction, sign }: Side, mirrored = false): string {
  if (direction === 1) return sign > 0 ? 'top' : 'bottom';
  return sign > 0 !== mirrored ? 'right' : 'left';
}

export function boxChart(size: Point, origin: Point = [0, 0]): Chart {
  return {
    at: (x, y) => [x, y],
    cuts: both((axis) => [origin[axis], origin[axis] + size[axis]]),
    isFluid: () => true,
    nameAt: (side) => sideName(side),
    lengths: [size[0], size[1]],
    cartesian: true,
  };
}

/** ξ runs clockwise from the x axis, and η outwards, with radii in geometric progression. */
export function annulusChart(inner: number, outer: number, offset: number): Chart {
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
    nameAt: ({ direction, sign }) => (direction === 0 ? undefined : sign > 0 ? 'outer' : 'inner'),
    lengths: [(2 * Math.PI * gap) / growth, gap],
  };
}

const SURVEY_CELLS = 64;

/** A left-handed mapping is mended by reversing ξ. One that folds, or squeezes a side to a point, is refused. */
export function mappedChart(
  { diagnose }: Problem,
  { x, y }: Extract<Problem['domain'], { shape: 'mapped' }>,
): Chart {
  const map = (xi: number, eta: number): Point => [x.at([xi, eta]), y.at([xi, eta])];
  const count = SURVEY_CELLS;
  const nodes = Array.from({ length: count + 1 }, (_, j) =>
    Array.from({ length: count + 1 }, (_, i) => map(i / count, j / count)),
  );
  const lengths = [0, 0];
  const cells: { area: number; at: Point }[] = [];
  for (let j = 0; j < count; j++) {
    for (let i = 0; i < count; i++) {
      const [a, b, c, d] = [nodes[j][i], nodes[j][i + 1], nodes[j + 1][i + 1], nodes[j + 1][i]];
      const area = (c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0]);
      cells.push({ area, at: [(i + 0.5) / count, (j + 0.5) / count] });
      lengths[0] += (distance(a, b) + distance(d, c)) / (2 * count);
      lengths[1] += (distance(a, d) + distance(b, c)) / (2 * count);
    }
  }
  const total = cells.reduce((sum, { area }) => sum + area, 0);
  const mirrored = total < 0;
  const folded = cells.find(({ area }) => !(area * total > 0));
  if (folded) {
    throw new InputError(
      diagnose(
        ['domain'],
        `the mapping folds over at (xi, eta) = ${briefPoint(folded.at)}, the point ${briefPoint(map(folded.at[0], folded.at[1]))}`,
        'x and y must take each (xi, eta) in the unit square to a point of its own.',
      ),
    );
  }
  const sides = {
    left: nodes.map((row) => row[0]),
    right: nodes.map((row) => row[count]),
    bottom: nodes[0],
    top: nodes[count],
  };
  for (const [name, points] of Object.entries(sides)) {
    const pinched = points.find(
      (point, k) => k > 0 && distance(point, points[k - 1]) <= 1e-13 * Math.min(...lengths),
    );
    if (!pinched) continue;
    throw new InputError(
      diagnose(
        ['domain'],
        `the mapping squeezes the ${name} side into the point ${briefPoint(pinched)}`,
        'curvilinear needs four sides of some length. Cut off the tip, or give the domain as an outline or a mesh.',
      ),
    );
  }
  return {
    at: mirrored ? (xi, eta) => map(1 - xi, eta) : map,
    cuts: both(() => [0, 1]),
    isFluid: () => true,
    nameAt: (side) => sideName(side, mirrored),
    lengths: [lengths[0], lengths[1]],
    kinked: !x.smooth || !y.smooth,
  };
}
