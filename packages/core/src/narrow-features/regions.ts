// The parts of a domain on which a case gives data, each as the image of a unit cube.
import { boxOf, curveOf } from '../case/box';
import type { Boundary, Curve, Point, Problem } from '../case/problem';
import { quadratureOn } from '../case/surface';
import type { Interval } from '../expression/bounds';
import { cellAt } from '../grids/stencils';
import { difference, distance } from '../plane';
import type { Bump, UnitPoint } from './bump';

export interface SearchRegion {
  /** For each of its axes, the names of the variables that change along it. */
  readonly varying: readonly (readonly string[])[];
  /** The values of the variables, which but for a mapping's are the coordinates. */
  variablesAt(place: UnitPoint): Point;
  variablesOn(box: readonly Interval[]): Interval[];
  /** Where it holds more than the boundary that it stands for: the places of a bump on that, in place of those given. */
  placesOn?(bump: Bump, places: readonly UnitPoint[]): UnitPoint[];
}

export const COORDINATES = ['x', 'y', 'z'];
/** A boundary is followed in at least so many straight steps. */
const BOUNDARY_STEPS = 256;
/** Up to this many steps' length, a stretch of it is bounded by a few of its points. */
const FEW_STEPS = 2;
const LINES = { perCurve: 3, most: 24 };

export function boxRegion(low: Point, high: Point, names: readonly string[] = COORDINATES): SearchRegion {
  const along = (axis: number, fraction: number) => low[axis] + fraction * (high[axis] - low[axis]);
  return {
    varying: low.map((start, axis) => (start < high[axis] ? [names[axis]] : [])),
    variablesAt: (place) => low.map((_, axis) => along(axis, place[axis])),
    variablesOn: (box) => low.map((_, axis) => [along(axis, box[axis][0]), along(axis, box[axis][1])]),
  };
}

export const boxOver = (ranges: readonly Interval[]) =>
  boxRegion(
    ranges.map(([low]) => low),
    ranges.map(([, high]) => high),
  );

function boxRound(points: readonly Point[], margin = 0): Interval[] {
  return points[0].map((_, axis) => [
    points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - margin,
    points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + margin,
  ]);
}

/** Curves that follow one another, by their length. */
function chainRegion(chain: readonly Curve[]): SearchRegion {
  const each = Math.ceil(BOUNDARY_STEPS / chain.length);
  const pointAt = (step: number) => {
    const number = Math.min(Math.floor(step / each), chain.length - 1);
    return chain[number].at(step / each - number);
  };
  const points = Array.from({ length: each * chain.length + 1 }, (_, step) => pointAt(step));
  let length = 0;
  const lengths = Float64Array.from(
    points,
    (point, k) => (length += distance(point, points[Math.max(0, k - 1)])),
  );
  function stepAt(fraction: number): number {
    const step = cellAt(lengths, fraction * length);
    return step + ((fraction * length - lengths[step]) / (lengths[step + 1] - lengths[step]) || 0);
  }
  return {
    varying: [COORDINATES],
    variablesAt: ([fraction]) => pointAt(stepAt(fraction)),
    variablesOn([fractions]) {
      const [from, to] = fractions.map(stepAt);
      const [start, middle, end] = [from, (from + to) / 2, to].map(pointAt);
      const sag = distance(middle, [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2]);
      const between = points.slice(Math.ceil(from), Math.ceil(to));
      return boxRound([start, middle, end, ...between], to - from <= FEW_STEPS ? sag : 0);
    },
  };
}

/** A mesh's edges come in any order. */
function chainsOf(curves: readonly Curve[]): Curve[][] {
  const starting = new Map(curves.map((curve) => [curve.at(0).join(), curve]));
  const ends = new Set(curves.map((curve) => curve.at(1).join()));
  const left = new Set(curves);
  const heads = curves.filter((curve) => !ends.has(curve.at(0).join()));
  return [...heads, ...curves]
    .map((head) => {
      const chain: Curve[] = [];
      for (
        let next: Curve | undefined = head;
        next && left.delete(next);
        next = starting.get(next.at(1).join())
      )
        chain.push(next);
      return chain;
    })
    .filter(({ length }) => length > 0);
}

export function boundaryRegions({ patches, pieces, curves }: Boundary): SearchRegion[] {
  if (patches) return patches.map(({ low, high }) => boxRegion(low, high));
  return chainsOf(pieces.length > 0 ? pieces.map(curveOf) : (curves ?? [])).map(chainRegion);
}

/** The smallest box that holds the domain, if its geometry is known. */
export function enclosingRegion({ domain, shape }: Problem): SearchRegion | undefined {
  const box = boxOf(domain);
  if (box)
    return boxRegion(
      box.origin,
      box.origin.map((start, axis) => start + box.size[axis]),
    );
  if (shape?.surface) return boxOver(shape.surface.extent);
  if (domain.shape === 'annulus') {
    const { outerRadius, offset = 0 } = domain;
    return boxRegion([offset - outerRadius, -outerRadius], [offset + outerRadius, outerRadius]);
  }
  if (!shape) return undefined;
  const each = Math.ceil(BOUNDARY_STEPS / shape.curves.length);
  const [xs, ys] = boxRound(
    shape.curves.flatMap((curve) => Array.from({ length: each + 1 }, (_, k) => curve.at(k / each))),
  );
  return boxRegion([xs[0], ys[0]], [xs[1], ys[1]]);
}

function lineRegion(from: Point, step: Point): SearchRegion {
  const variablesAt = ([fraction]: UnitPoint) => from.map((start, axis) => start + fraction * step[axis]);
  return {
    varying: [COORDINATES],
    variablesAt,
    variablesOn: ([fractions]) => boxRound(fractions.map((fraction) => variablesAt([fraction]))),
  };
}

/** Some lines that lead straight from the boundary of a domain into it, unless it is a box. */
export function linesFromWalls({ domain, shape }: Problem, enclosing: SearchRegion): SearchRegion[] {
  if (domain.shape === 'box' || !shape) return [];
  if (shape.surface) {
    const { faces, extent } = shape.surface;
    const depth = Math.min(...extent.map(([low, high]) => high - low)) / 2;
    const chosen = faces.filter((_, k) => k % Math.ceil(faces.length / LINES.most) === 0);
    return Array.from(quadratureOn(chosen, 1), ({ at, normal }) =>
      lineRegion(
        at,
        normal.map((part) => -depth * part),
      ),
    );
  }
  const length = Math.min(...difference(enclosing.variablesAt([1, 1]), enclosing.variablesAt([0, 0]))) / 2;
  const count = Math.min(LINES.most, LINES.perCurve * shape.curves.length);
  return Array.from({ length: count }, (_, k) => {
    const place = ((k + 0.4) * shape.curves.length) / count;
    const curve = shape.curves[Math.floor(place)];
    const [x, y] = curve.tangent(place % 1);
    const scale = length / Math.hypot(x, y);
    return lineRegion(curve.at(place % 1), [-scale * y, scale * x]);
  });
}

/** A region through the case's time, which becomes its last axis and variable. */
export function throughTime(region: SearchRegion, end: number): SearchRegion {
  const last = region.varying.length;
  return {
    varying: [...region.varying, ['t']],
    variablesAt: (place) => [...region.variablesAt(place), end * place[last]],
    variablesOn: (box) => [...region.variablesOn(box), [end * box[last][0], end * box[last][1]]],
  };
}
