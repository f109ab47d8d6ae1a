// Fields at any point, with those that core derives.
import type { Point } from '../case/problem';
import { wallNamesOf } from '../case/subjects';
import type { FieldName } from '../case/types';
import type { BoundaryPoint, Solution } from '../method/solution';
import { fromEachRank } from '../ranks/communicator';
import { fieldAt } from '../ranks/pieces';
import { type FieldIntegrand, integrandOfField, type MeasurementContext } from './integrand';
import { forEachPoint, localPart, overRanks, ruleOver } from './rules';
import { wallShearNear } from './wall-shear';

/** The length of wall that a point of a rule stands for, along each direction. */
export const extentOf = ({ at, weight }: BoundaryPoint) => (at.length === 2 ? weight : Math.sqrt(weight));

/** The index of the point of a rule that is nearest to a place, outside solids, and its distance. */
export function nearestPoint(points: readonly BoundaryPoint[], place: Point) {
  let [index, least] = [-1, Infinity];
  for (let k = 0; k < points.length; k++) {
    const { at, solid } = points[k];
    let squared = 0;
    for (let axis = 0; axis < at.length; axis++) squared += (at[axis] - place[axis]) ** 2;
    if (squared < least && !solid) [index, least] = [k, squared];
  }
  return { index, distance: Math.sqrt(least) };
}

/** NaN at a point that lies farther from every wall than the wall's cells are long. */
function wallShearAt(
  { problem, fields }: MeasurementContext,
  solution: Solution,
  places: readonly Point[],
): Float64Array {
  const walls = wallNamesOf(problem).map((name) => solution.boundary(name));
  return Float64Array.from(places, (place) => {
    let best = [Infinity, NaN];
    for (const points of walls) {
      const { index, distance } = nearestPoint(points, place);
      if (!(distance < best[0])) continue;
      const { at, normal } = points[index];
      const height = Math.abs(normal.reduce((sum, part, axis) => sum + part * (place[axis] - at[axis]), 0));
      const reach = extentOf(points[index]);
      const isOnWall = height <= reach / 2 && (at.length === 3 || distance <= 2 * reach);
      const shear = () =>
        fields.includes('wallShear')
          ? solution.field('wallShear').at(place)
          : wallShearNear(localPart(solution), points, index, place);
      best = [distance, isOnWall ? shear() : NaN];
    }
    const all = solution.split ? fromEachRank(solution.split.communicator, best) : [best];
    return all.reduce((a, b) => (b[0] < a[0] ? b : a))[1];
  });
}

/** For each of these fields, its values at the points. All ranks must call this together. */
export const columnsAt = (
  context: MeasurementContext,
  solution: Solution,
  fields: readonly FieldName[],
  points: readonly Point[],
) =>
  fields.map((name) =>
    name === 'wallShear' ? wallShearAt(context, solution, points) : fieldAt(solution, name, points),
  );

export const valuesAt = (
  context: MeasurementContext,
  solution: Solution,
  { fields }: FieldIntegrand,
  point: Point,
) => columnsAt(context, solution, fields, [point]).map(([value]) => value);

/** An integrand at some points, from the values of its fields there. */
export const evaluated = (
  of: FieldIntegrand,
  points: readonly Point[],
  columns: readonly ArrayLike<number>[],
) =>
  Float64Array.from(points, (point, k) =>
    of.at(
      point,
      columns.map((column) => column[k]),
    ),
  );

/** One of a method's fields at some points, or one that core derives from those, such as `speed`. */
export function sampleField(
  context: MeasurementContext,
  solution: Solution,
  name: FieldName,
  points: readonly Point[],
) {
  const of = integrandOfField(context, name);
  return evaluated(of, points, columnsAt(context, solution, of.fields, points));
}

/** A typical size of a field on this grid. */
export function scaleOf(context: MeasurementContext, solution: Solution, name: FieldName): number {
  if (context.fields.includes(name)) return solution.field(name).scale();
  let [squares, area] = [0, 0];
  for (const boundary of wallNamesOf(context.problem)) {
    const rule = ruleOver(context, solution, { boundary }, false);
    forEachPoint(rule, [name], (k, _, [value]) => {
      squares += rule.sizes[k] * value * value;
      area += rule.sizes[k];
    });
  }
  return Math.sqrt(overRanks(solution, squares) / overRanks(solution, area)) || 0;
}
