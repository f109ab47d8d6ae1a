// What a solution's singular points mean for its quantities.
import type { Point, Problem } from '../case/problem';
import type { FieldName } from '../case/types';
import type { Singularity, Solution } from '../method/solution';
import { distanceFrom } from '../model/singularities';
import { briefPoint } from '../wording';
import type { FieldIntegrand } from './integrand';
import type { Measurement } from './measurement';
import { forEachPoint, overRanks, pointOf, type QuadratureRule } from './rules';

type SingularDoubt = Measurement['doubt'];

/** These are infinite where the vorticity is, and never negative. */
export const SHEARS: readonly FieldName[] = ['shearRate', 'wallShear'];
/** A rule reaches a singular point if one of its own is within this many of their lengths. */
const REACH = { boundary: 0.75, volume: 1.5 };
/** A field stands for an infinite one at this multiple of its typical size. */
const HUGE = 1e8;
/** With no jump, a velocity goes as r^λ with at least this λ, which is that at the tip of a plate. */
const LEAST_EXPONENT = 0.5;

const placeOf = ({ at, to }: Singularity) =>
  to ? `the edge from ${briefPoint(at)} to ${briefPoint(to)}` : briefPoint(at);

export function infiniteAt(singularity: Singularity | undefined, what: string): SingularDoubt {
  return (
    singularity && {
      lasting: true,
      reason: `${what} is infinite at ${placeOf(singularity)}, where ${singularity.cause}`,
    }
  );
}

/** Of a value at a point. The temperature is finite and continuous at the corner of a solid, where it is often most extreme. */
export function doubtNear(
  { regions }: Problem,
  { singularities = [] }: Solution,
  { bare }: FieldIntegrand,
  point: Point,
): SingularDoubt {
  const matters = ({ heated }: Singularity) => !regions || bare !== 'T' || !!heated?.length;
  const near = singularities.find((own) => matters(own) && distanceFrom(own, point) < own.radius);
  return (
    near && {
      lasting: distanceFrom(near, point) < 1e-6 * near.radius,
      reason: `it lies too close to ${placeOf(near)}, where ${near.cause}`,
    }
  );
}

const isUnbounded = ({ unbounded }: Singularity, name: FieldName) =>
  unbounded.includes(name) || (SHEARS.includes(name) && unbounded.includes('vorticity'));

function reaches(solution: Solution, rule: QuadratureRule, singularity: Singularity): boolean {
  const [reach, power] = rule.points
    ? [REACH.boundary, 1 / (rule.dimensions - 1)]
    : [REACH.volume, 1 / rule.dimensions];
  const { at, to = at } = singularity;
  let count = 0;
  forEachPoint(rule, [], (k, point) => {
    if (count > 0) return;
    const length = reach * Math.abs(rule.sizes[k]) ** power;
    for (let axis = 0; axis < point.length; axis++)
      if (
        point[axis] < Math.min(at[axis], to[axis]) - length ||
        point[axis] > Math.max(at[axis], to[axis]) + length
      )
        return;
    if (distanceFrom(singularity, pointOf(rule, k)) <= length) count++;
  });
  return overRanks(solution, count) > 0;
}

/** The singular points at which one of these fields is infinite, in all of the domain or `over` a boundary or a region. */
export function singularitiesFor(
  { boundaries }: Problem,
  solution: Solution,
  { fields }: FieldIntegrand,
  over: string | undefined,
  rule: () => QuadratureRule,
): Singularity[] {
  return (solution.singularities ?? []).filter((own) => {
    if (!fields.some((name) => isUnbounded(own, name))) return false;
    if (over === undefined) return true;
    const touched = [...own.boundaries, ...(own.heated ?? [])];
    return touched.length > 0 && boundaries.has(over)
      ? touched.includes(over)
      : reaches(solution, rule(), own);
  });
}

/** An integrand at a singular point, with the infinite fields at a multiple of their `sizes`, and the others at those. */
function towards(
  of: FieldIntegrand,
  singularity: Singularity,
  sizes: readonly number[],
  multiple: number,
): number {
  const { at, to = at } = singularity;
  const values = of.fields.map((name, k) => {
    const factor = SHEARS.includes(name) ? Math.abs(multiple) : multiple;
    return (sizes[k] || 1) * (isUnbounded(singularity, name) ? factor : 1);
  });
  return of.at(
    at.map((part, axis) => (part + to[axis]) / 2),
    values,
  );
}

/** Whether sign × an integrand passes `found` at a singular point. */
export const peaksAt = (
  of: FieldIntegrand,
  at: Singularity,
  sizes: readonly number[],
  sign: number,
  found: number,
) => [HUGE, -HUGE].some((multiple) => sign * towards(of, at, sizes, multiple) > sign * found);

/**
 * The power of the distance with which the integral near a singular point vanishes. It is infinite unless that is above 0.
 * The fields go as r^(λ − 1), with λ = 0 at a jump, and the integrand as some power of those. `codimension` is 1 on a
 * boundary and 2 in a volume.
 */
export function orderNear(
  of: FieldIntegrand,
  at: Singularity,
  sizes: readonly number[],
  codimension: number,
): number {
  const growths = [HUGE, -HUGE].map((multiple) => {
    const [near, nearer] = [multiple, 2 * multiple].map((own) => Math.abs(towards(of, at, sizes, own)));
    return nearer === Infinity ? Infinity : Math.log2(nearer / near) || 0;
  });
  const jumps = at.boundaries.length > 0 || (!!at.heated?.length && of.fields.includes('nusselt'));
  const exponent = jumps ? 0 : Math.min(0.9, at.exponent ?? LEAST_EXPONENT);
  return codimension - Math.max(0, ...growths) * (1 - exponent);
}
