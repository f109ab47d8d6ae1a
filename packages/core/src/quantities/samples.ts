import { whyOutside } from '../case/extent';
import type { Point, Sample } from '../case/problem';
import type { FieldName } from '../case/types';
import type { Plan } from '../method/plan';
import type { BoundaryPoint, Solution } from '../method/solution';
import { fieldAt } from '../ranks/pieces';

/** Fields along a line or a boundary, on one grid. */
export interface SampledCurve {
  readonly name: string;
  /** Along the curve, from its start. */
  readonly distance: readonly number[];
  readonly points: readonly Point[];
  readonly values: ReadonlyMap<FieldName, readonly number[]>;
}

const DEFAULT_POINTS = 201;

type Curve = Pick<SampledCurve, 'distance' | 'points'>;

function line(from: Point, to: Point, count: number): Curve {
  const shares = Array.from({ length: count }, (_, k) => k / (count - 1));
  const length = Math.hypot(...from.map((start, axis) => to[axis] - start));
  return {
    distance: shares.map((share) => share * length),
    points: shares.map((share) =>
      from.map((start, axis) => (share === 1 ? to[axis] : start + share * (to[axis] - start))),
    ),
  };
}

export function distancesAlong(boundary: readonly BoundaryPoint[]): number[] {
  const distance = [boundary[0].weight / 2];
  for (let k = 1; k < boundary.length; k++) {
    const gap = Math.hypot(...boundary[k].at.map((value, axis) => value - boundary[k - 1].at[axis]));
    const weights = boundary[k].weight + boundary[k - 1].weight;
    // Where the boundary goes on somewhere else, the leap is no part of its length.
    distance.push(distance[k - 1] + (gap < 2 * weights ? gap : weights / 2));
  }
  return distance;
}

/** Up to `count` of the boundary's quadrature points, which are densest where the grid is. */
function along(boundary: readonly BoundaryPoint[], count: number): Curve {
  const distance = distancesAlong(boundary);
  const kept = Math.min(count, boundary.length);
  const chosen = Array.from({ length: kept }, (_, k) => Math.round((k * (boundary.length - 1)) / (kept - 1)));
  return { distance: chosen.map((k) => distance[k]), points: chosen.map((k) => boundary[k].at) };
}

function curveOf(sample: Sample, solution: Solution): Curve {
  const count = sample.points ?? DEFAULT_POINTS;
  return 'along' in sample
    ? along(solution.boundary(sample.along), count)
    : line(sample.from, sample.to, count);
}

export function sampleCurves({ problem, discretisation }: Plan, solution: Solution): SampledCurve[] {
  const samples = new Map([...Object.entries(discretisation.samples ?? {}), ...problem.samples]);
  return [...samples].map(([name, sample]) => {
    const curve = curveOf(sample, solution);
    // A line may cross a body, where a method would extrapolate.
    const outside = curve.points.map(
      (point) =>
        'from' in sample && !!(whyOutside(problem.domain, point) ?? problem.shape?.whyOutside(point)),
    );
    const values = sample.fields.map(
      (field) =>
        [
          field,
          Array.from(fieldAt(solution, field, curve.points), (value, k) => (outside[k] ? NaN : value)),
        ] as const,
    );
    return { name, ...curve, values: new Map(values) };
  });
}
