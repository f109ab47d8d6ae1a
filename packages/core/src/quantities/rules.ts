// Quadrature rules on boundaries and in volumes, in one form.
import type { Point, Problem } from '../case/problem';
import { isAxisymmetric } from '../case/subjects';
import type { FieldName } from '../case/types';
import { memoised } from '../memoised';
import type { BoundaryPoint, Subdomain, Solution, VolumeRule } from '../method/solution';
import { sumOverRanks } from '../ranks/communicator';
import { sumOf } from '../sums';
import type { MeasurementContext } from './integrand';
import { nodalRule } from './nodal-rule';
import { wallShearOn } from './wall-shear';

export interface QuadratureRule extends VolumeRule {
  readonly dimensions: number;
  /** The length, area or volume that each point stands for before it is turned about the axis. It is 0 where the point does not count. */
  readonly sizes: Float64Array;
  /** On a boundary. */
  readonly points?: readonly BoundaryPoint[];
}

/** A boundary whose radii are below this fraction of its length lies on the axis. */
const ON_AXIS = 1e-9;
const NO_POINTS = new Float64Array();

/** Where ranks share a solution, each has the points that lie on its own piece. */
export const localPart = (solution: Solution) => solution.split?.piece ?? solution;

export const overRanks = ({ split }: Solution, value: number) => sumOverRanks(split?.communicator, value);

/** What a point stands for. In axisymmetric flow that is a whole ring round the axis, y = 0. */
export const areaAt = (problem: Problem, { at, weight }: BoundaryPoint) =>
  isAxisymmetric(problem) ? 2 * Math.PI * at[1] * weight : weight;

export function valueOn({ fields }: MeasurementContext, solution: Solution, name: FieldName) {
  const local = localPart(solution);
  if (!fields.includes(name)) return (point: BoundaryPoint) => wallShearOn(local, point);
  if (local.valueOn) return local.valueOn.bind(local, name);
  const field = local.field(name);
  return ({ at }: BoundaryPoint) => field.at(at);
}

/** Outwards. */
export function normalVelocityOn(solution: Solution, point: BoundaryPoint): number {
  if (point.solid) return 0;
  const along = (part: number, axis: number) =>
    part &&
    part *
      localPart(solution)
        .field((['u', 'v', 'w'] as const)[axis])
        .at(point.at);
  return solution.normalVelocity?.(point) ?? sumOf(point.normal.map(along));
}

function boundaryRule(
  context: MeasurementContext,
  solution: Solution,
  name: string,
  solids: boolean,
): QuadratureRule {
  const { problem } = context;
  const { dimensions } = problem;
  const points = solution.boundary(name);
  const coordinates = new Float64Array(dimensions * points.length);
  points.forEach(({ at }, k) => {
    coordinates.set(at, dimensions * k);
  });
  const sizes = Float64Array.from(points, ({ weight, solid }) => (solid && !solids ? 0 : weight));
  const length = sumOf(sizes);
  const revolved = isAxisymmetric(problem) && points.some(({ at }) => at[1] > ON_AXIS * length);
  const weights = revolved ? sizes.map((size, k) => size && areaAt(problem, points[k])) : sizes;
  const values = memoised((field: FieldName) => {
    const read = valueOn(context, solution, field);
    return sizes.map((size, k) => size && read(points[k]));
  });
  return { dimensions, points, coordinates, sizes, weights, values };
}

/** Its weights are those of the body of revolution, except along the axis itself. `solids` is whether their outsides count. */
export function ruleOver(
  context: MeasurementContext,
  solution: Solution,
  place: Subdomain,
  solids: boolean,
): QuadratureRule {
  if ('boundary' in place) return boundaryRule(context, solution, place.boundary, solids);
  const { problem } = context;
  const { dimensions } = problem;
  const local = solution.split ? solution.split.piece : solution;
  const rule = local
    ? (local.interior?.(place) ?? nodalRule(local))
    : { coordinates: NO_POINTS, weights: NO_POINTS, values: () => NO_POINTS };
  const { coordinates, weights: sizes } = rule;
  const weights = isAxisymmetric(problem)
    ? sizes.map((size, k) => 2 * Math.PI * coordinates[2 * k + 1] * size)
    : sizes;
  return { dimensions, coordinates, sizes, weights, values: memoised((field) => rule.values(field)) };
}

export const pointOf = ({ coordinates, dimensions }: QuadratureRule, k: number): Point => [
  ...coordinates.subarray(dimensions * k, dimensions * (k + 1)),
];

/** Visits every `stride`th point that counts, with these fields' values there. The two lists are reused. */
export function forEachPoint(
  rule: QuadratureRule,
  fields: readonly FieldName[],
  visit: (k: number, point: Point, values: number[]) => void,
  stride = 1,
): void {
  const { coordinates, dimensions, sizes } = rule;
  const columns = fields.map((name) => rule.values(name));
  const [point, values] = [dimensions, fields.length].map((length) => Array.from({ length }, () => 0.5));
  for (let k = stride >> 1; k < sizes.length; k += stride) {
    if (sizes[k] === 0) continue;
    for (let axis = 0; axis < dimensions; axis++) point[axis] = coordinates[dimensions * k + axis];
    for (let n = 0; n < columns.length; n++) values[n] = columns[n][k];
    visit(k, point, values);
  }
}
