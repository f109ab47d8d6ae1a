import { whyOutside } from '../case/extent';
import type { Point, Sample } from '../case/problem';
import type { FieldName } from '../case/types';
import type { Plan } from '../method/plan';
import type { BoundaryPoint, Solution } from '../method/solution';
import { integrandOfField } from './integrand';
import { evaluated, sampleField } from './point-values';
import { valueOn } from './rules';

/** Fields along a line or a boundary, on one grid. */
export interface SampledCurve {
  readonly name: string;
  /** Along the curve, from its start. */
  readonly distance: readonly number[];
  readonly points: readonly Point[];
  readonly values: ReadonlyMap<FieldName, readonly number[]>;
}

const DEFAULT_POINTS = 201;

type SamplePath = Pick<SampledCurve, 'distance' | 'points'> & { readonly rule?: readonly BoundaryPoint[] };

function line(from: Point, to: Point, count: number): SamplePath {
  const fractions = Array.from({ length: count }, (_, k) => k / (count - 1));
  const length = Math.hypot(...from.map((start, axis) => to[axis] - start));
  return {
    distance: fractions.map((fraction) => fraction * length),
    points: fractions.map((fraction) =>
      from.map((start, axis) => (fraction === 1 ? to[axis] : start + fraction * (to[axis] - start))),
    ),
  };
}

export function distancesAlong(boundary: readonly BoundaryPoint[]): number[] {
  const distance = [boundary[0].weight / 2];
  for (let k = 1; k < boundary.length; k++) {
    const gap = Math.hypot(...boundary[k].at.map((value, axis) => value - boundary[k - 1].at[axis]));
    const weights = boundary[k].weight + boundary[k - 1].weight;
    // Where the boundary goes on somewhere else, the gap is no part of its length.
    distance.push(distance[k - 1] + (gap < 2 * weights ? gap : weights / 2));
  }
  return distance;
}

/** Up to `count` of the boundary's quadrature points, which are densest where the grid is. */
function along(boundary: readonly BoundaryPoint[], count: number): SamplePath {
  const distance = distancesAlong(boundary);
  const kept = Math.min(count, boundary.length);
  const chosen = Array.from({ length: kept }, (_, k) => Math.round((k * (boundary.length - 1)) / (kept - 1)));
  const rule = chosen.map((k) => boundary[k]);
  return { distance: chosen.map((k) => distance[k]), points: rule.map(({ at }) => at), rule };
}

function curveOf(sample: Sample, solution: Solution): SamplePath {
  const count = sample.points ?? DEFAULT_POINTS;
  return 'along' in sample
    ? along(solution.boundary(sample.along), count)
    : line(sample.from, sample.to, count);
}

function fieldAlong(
  plan: Plan,
  solution: Solution,
  name: FieldName,
  { points, rule }: SamplePath,
): Float64Array {
  if (!rule) return sampleField(plan, solution, name, points);
  const of = integrandOfField(plan, name);
  const columns = of.fields.map((field) => {
    const read = valueOn(plan, solution, field);
    return rule.map((point) => (point.solid && field !== 'T' ? NaN : read(point)));
  });
  return evaluated(of, points, columns);
}

export function sampleCurves(plan: Plan, solution: Solution): SampledCurve[] {
  const { problem, discretisation } = plan;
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
          Array.from(fieldAlong(plan, solution, field, curve), (value, k) => (outside[k] ? NaN : value)),
        ] as const,
    );
    return { name, distance: curve.distance, points: curve.points, values: new Map(values) };
  });
}
