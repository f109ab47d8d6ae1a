// The quantities that take a field or an expression of fields: probes, extremes, means, integrals and bulk values.
import type { Point, Quantity } from '../case/problem';
import { isOnWalls, placeOf, reachesSolids, type Subject, subjectOf, wallNamesOf } from '../case/subjects';
import type { FieldName } from '../case/types';
import { memoised } from '../memoised';
import type { Solution } from '../method/solution';
import { sumOf } from '../sums';
import { briefPoint } from '../wording';
import { breaksIn } from './discontinuities';
import { doubtNear, infiniteAt, orderNear, peaksAt, SHEARS, singularitiesFor } from './singular-points';
import { greatestOver, type Peak } from './greatest';
import { type FieldIntegrand, integrandOf, type MeasurementContext, sizeOf } from './integrand';
import { type Limit, type Measurement, tightest, withLeastScale } from './measurement';
import { scaleOf, valuesAt } from './point-values';
import {
  forEachPoint,
  localPart,
  normalVelocityOn,
  overRanks,
  pointOf,
  type QuadratureRule,
  ruleOver,
} from './rules';
import { typicalValue } from './typical';

/** The size of an integrand is taken from about this many points. */
const SIZE_SAMPLES = 61;
/** A net flow below this fraction of all that crosses a boundary, or of what the case suggests, is none. */
const NO_FLOW = { ofGross: 1e-5, ofTypical: 1e-10 };
/** An integral that converges more slowly than this power of the cells' size counts as infinite. */
const LEAST_ORDER = 0.15;
/** The sizes of vectors, which have a kink where they vanish. */
const SIZES: readonly FieldName[] = ['speed', ...SHEARS];

/** The size of a shear has a kink where the shear turns, and that is where it is least. */
const ofShear = ({ form }: Subject): Limit => ({ order: form === 'min' ? 1 : 2, erratic: true });

/** A subject on one solution. */
function prepared(context: MeasurementContext, solution: Solution, subject: Subject) {
  const of = integrandOf(context, subject, solution);
  const scales = of.fields.map((name) => scaleOf(context, solution, name));
  const typical = of.fields.map((name) => typicalValue(context.problem, name));
  const place = placeOf(context.problem, subject);
  const ruleOnce = memoised(() => ruleOver(context, solution, place, reachesSolids(subject)));
  const isField = !subject.expression && subject.name !== 'speed';
  return {
    of,
    place,
    scales,
    rule: () => ruleOnce(undefined),
    limit: of.fields.some((name) => SHEARS.includes(name)) ? ofShear(subject) : undefined,
    /** Its own size and the one that the case suggests, from what `size` makes of its fields' sizes. */
    sizes: (size: (ofFields: readonly number[]) => number) =>
      [scales, typical].map((ofFields) => (isField ? ofFields[0] : size(ofFields))),
  };
}

const undefinedAt = ({ name }: Subject, point: Point): Measurement['doubt'] => ({
  lasting: false,
  reason: `${name} has no finite value at ${briefPoint(point)}`,
});

export function probe(
  context: MeasurementContext,
  solution: Solution,
  subject: Subject,
  at: Point,
): Measurement {
  const { of, sizes, limit } = prepared(context, solution, subject);
  const values = valuesAt(context, solution, of, at);
  const value = of.at(at, values);
  const [scale, typical] = sizes((ofFields) => sizeOf(of, at, values, ofFields));
  if (Number.isFinite(value) || (of.bare && of.bare !== 'wallShear'))
    return withLeastScale(
      { value, scale, limit, doubt: doubtNear(context.problem, solution, of, at) },
      typical,
    );
  const offWall = Number.isNaN(values[of.fields.indexOf('wallShear')]);
  const reason = `${briefPoint(at)} lies on no wall, so there is no wallShear there`;
  return { value: NaN, scale, doubt: offWall ? { lasting: true, reason } : undefinedAt(subject, at) };
}

/** The least or the greatest value, and its place. Each wall is searched alone, since their shears differ where they meet. */
function extremeOf(
  context: MeasurementContext,
  solution: Solution,
  subject: Subject,
): Peak & Pick<Measurement, 'boundary'> {
  const { problem } = context;
  const of = integrandOf(context, subject, solution);
  const { form, over } = subject;
  const kind = form === 'min' ? 'min' : 'max';
  const kinked = !of.smooth || (kind === 'min' && subject.uses.some((name) => SIZES.includes(name)));
  if (of.bare && of.bare !== 'wallShear' && over === undefined && !kinked)
    return solution.field(of.bare).extremum(kind);
  const sign = kind === 'min' ? -1 : 1;
  const signed: FieldIntegrand = { ...of, at: (point, values) => sign * of.at(point, values) };
  const walls = isOnWalls(subject) ? (over === undefined ? wallNamesOf(problem) : [over]) : [];
  const peaks =
    walls.length > 0
      ? walls.map((boundary) => ({ ...greatestOver(context, solution, signed, { boundary }), boundary }))
      : [greatestOver(context, solution, signed, placeOf(problem, subject), kinked)];
  const best = peaks.reduce((a, b) => (b.value > a.value || Number.isNaN(a.value) ? b : a));
  return { ...best, value: sign * best.value };
}

/** Where a probe or an extreme is read. Undefined for any other quantity. */
export function pointOfQuantity(
  context: MeasurementContext,
  solution: Solution,
  quantity: Quantity,
): Point | undefined {
  if ('probe' in quantity) return quantity.at;
  const subject = subjectOf(quantity);
  return subject && ('min' in quantity || 'max' in quantity)
    ? extremeOf(context, solution, subject).at
    : undefined;
}

export function extreme(context: MeasurementContext, solution: Solution, subject: Subject): Measurement {
  const { of, sizes, scales, rule, limit } = prepared(context, solution, subject);
  const { value, at, boundary } = extremeOf(context, solution, subject);
  const [scale, typical] = sizes((ofFields) => sizeOf(of, at, valuesAt(context, solution, of, at), ofFields));
  if (!Number.isFinite(value) && (!of.bare || boundary))
    return { value: NaN, scale, doubt: undefinedAt(subject, at) };
  const sign = subject.form === 'min' ? -1 : 1;
  const singular = singularitiesFor(context.problem, solution, of, subject.over, rule).find((own) =>
    peaksAt(of, own, scales, sign, value),
  );
  const near = doubtNear(context.problem, solution, of, at);
  const doubt = infiniteAt(singular, subject.name) ?? (near && { ...near, lasting: false });
  const shear = of.fields.indexOf('wallShear');
  let quadrature: number | undefined;
  if (boundary !== undefined && shear >= 0 && solution.greatest) {
    // The shear vanishes where it turns, which a search for smooth functions does not quite find.
    const wall = ruleOver(context, solution, { boundary }, false);
    const gain = sign * (of.at(at, valuesAt(context, solution, of, at).with(shear, 0)) - value);
    if (gain > 0 && breaksIn(solution, undefined, of, wall, wall.weights).order) quadrature = gain;
  }
  return withLeastScale({ value, at, boundary, scale, doubt, limit, quadrature }, typical);
}

/** At each point of a boundary's rule: the outward velocity, and the density if that is a field. Mass is what flows. */
export function flowsOn({ fields }: MeasurementContext, solution: Solution, rule: QuadratureRule) {
  const velocities = Float64Array.from(rule.points ?? [], (point) => normalVelocityOn(solution, point));
  const densities = fields.includes('density') ? rule.values('density') : undefined;
  const flows = rule.weights.map((weight, k) => weight && weight * velocities[k] * (densities?.[k] ?? 1));
  return { velocities, densities, flows };
}

/** Σ weight × integrand, and the first point at which that is not finite. */
export function weightedSum(
  solution: Solution,
  of: FieldIntegrand,
  rule: QuadratureRule,
  weights: Float64Array,
) {
  let [sum, fault] = [0, -1];
  forEachPoint(rule, of.fields, (k, point, values) => {
    if (weights[k] !== 0) sum += weights[k] * of.at(point, values);
    if (fault < 0 && !Number.isFinite(sum)) fault = k;
  });
  return { sum: overRanks(solution, sum), fault };
}

function meanMagnitude(
  solution: Solution,
  of: FieldIntegrand,
  rule: QuadratureRule,
  ofFields: readonly number[],
): number {
  let [sum, total] = [0, 0];
  const visit = (k: number, point: Point, values: number[]) => {
    sum += Math.abs(rule.weights[k]) * sizeOf(of, point, values, ofFields);
    total += Math.abs(rule.weights[k]);
  };
  forEachPoint(rule, of.fields, visit, Math.floor(rule.sizes.length / SIZE_SAMPLES) | 1);
  return overRanks(solution, sum) / overRanks(solution, total) || 0;
}

function hasNetFlow(
  { problem, fields }: MeasurementContext,
  solution: Solution,
  rule: QuadratureRule,
  flows: Float64Array,
): boolean {
  const [net, gross, area] = [flows, flows.map(Math.abs), rule.weights].map((own) =>
    overRanks(solution, sumOf(own)),
  );
  const density = fields.includes('density') ? solution.field('density').scale() : 1;
  const typical = density * typicalValue(problem, 'u') * area;
  return Math.abs(net) > Math.max(NO_FLOW.ofGross * gross, NO_FLOW.ofTypical * typical);
}

/** A mean, an integral or a bulk value. */
export function integral(context: MeasurementContext, solution: Solution, subject: Subject): Measurement {
  const { form, name, over, expression } = subject;
  const { of, place, sizes, scales, rule: ruleOf, limit } = prepared(context, solution, subject);
  const [scale, typical] = sizes((ofFields) => meanMagnitude(solution, of, ruleOf(), ofFields));
  const mean = of.bare && over === undefined ? solution.field(of.bare).mean() : undefined;
  if (mean !== undefined && form === 'mean') return withLeastScale({ value: mean, scale }, typical);

  const rule = ruleOf();
  const weights = form === 'bulk' ? flowsOn(context, solution, rule).flows : rule.weights;
  const total = overRanks(solution, sumOf(weights));
  const none = (reason: string) => ({ value: NaN, scale, doubt: { lasting: true, reason } });
  if (form === 'bulk' && !hasNetFlow(context, solution, rule, weights))
    return none(`no net flow passes through ${over}`);
  if (total === 0) return none(`no fluid touches ${over}`);
  const { sum, fault } =
    mean === undefined ? weightedSum(solution, of, rule, weights) : { sum: mean * total, fault: -1 };
  if (!Number.isFinite(sum)) {
    const located = fault >= 0 && !solution.split;
    const doubt = { lasting: false, reason: `${name} has no finite value somewhere` };
    return { value: NaN, scale, doubt: located ? undefinedAt(subject, pointOf(rule, fault)) : doubt };
  }

  const onBoundary = 'boundary' in place;
  const singular = singularitiesFor(context.problem, solution, of, over, ruleOf).map((own) => ({
    own,
    order: orderNear(of, own, scales, onBoundary ? 1 : 2),
  }));
  const infinite = singular.find(({ order }) => order < LEAST_ORDER)?.own;
  const breaks = breaksIn(solution, expression, of, rule, weights);
  const [correction, error] = [breaks.correction, breaks.error].map((own) => overRanks(solution, own));
  const broken = [1, 2].find((order) => overRanks(solution, Number(breaks.order === order)) > 0);
  const [size, divisor] = form === 'integral' ? [total, 1] : [1, total];
  const limits = [
    limit,
    onBoundary || localPart(solution).interior ? undefined : { order: 2 },
    broken ? { order: broken, erratic: true } : undefined,
    // A method knows how its own fields converge.
    ...(of.bare ? [] : singular.map(({ order }) => ({ order }))),
  ];
  const measurement = {
    value: (sum + correction) / divisor,
    scale: size * scale,
    doubt: infiniteAt(infinite, name),
    limit: tightest(limits),
    quadrature: error / Math.abs(divisor) || undefined,
  };
  return withLeastScale(measurement, size * typical);
}
