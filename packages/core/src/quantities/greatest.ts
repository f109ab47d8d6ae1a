// Where a function of the fields is greatest, for a method that has no search of its own. It climbs from the best points of a rule.
import { boxOf } from '../case/box';
import type { Curve, Point, Problem } from '../case/problem';
import { clamp } from '../clamp';
import type { BoundaryPoint, FieldFunction, Mesh, Subdomain, Solution } from '../method/solution';
import { curvesOf } from '../model/curves';
import { distanceFrom } from '../model/singularities';
import { difference, distance, dot } from '../plane';
import { fromEachRank } from '../ranks/communicator';
import type { MeasurementContext } from './integrand';
import { extentOf, nearestPoint } from './point-values';
import { forEachPoint, localPart, pointOf, type QuadratureRule, ruleOver } from './rules';
import { maximise } from './nelder-mead';
import { wallShearNear } from './wall-shear';

export interface Peak {
  readonly value: number;
  readonly at: Point;
}

/** Points within this fraction of the range from the best one, and this many cells from a better, may lie beside the true peak. */
const CANDIDATES = { fraction: 0.1, apart: 3, most: 4 };
/** Values that differ by less than this fraction are equal. */
const TIE = 1e-13;
/** A curve is scanned in this many steps, and all of a boundary's in that many. */
const SCAN = { curve: 32, curves: 1024 };
/** A climb that ends within this fraction of a cell from the boundary is left to the search along that. */
const MARGIN = 1e-3;

const beats = (a: Peak, b: Peak) =>
  a.value > b.value + (Number.isFinite(b.value) ? TIE * Math.abs(b.value) : 0);
const gap = (a: Point, b: Point) => distanceFrom({ at: a }, b);

/** The points of a rule from which to climb. Of equals, one that lies clear of the singular points comes first. */
function seedsOf(
  rule: QuadratureRule,
  of: FieldFunction,
  { singularities = [] }: Solution,
  cellAt: (k: number) => number,
) {
  const values = new Float64Array(rule.sizes.length).fill(NaN);
  let [least, most] = [Infinity, -Infinity];
  forEachPoint(rule, of.fields, (k, point, own) => {
    const value = (values[k] = of.at(point, own));
    if (value < least) least = value;
    if (value > most) most = value;
  });
  let candidates: number[] = [];
  const lowest = Number.isFinite(most - least) ? most - CANDIDATES.fraction * (most - least) : most;
  for (let k = 0; k < values.length; k++) if (values[k] >= lowest) candidates.push(k);
  const isClear = (k: number) =>
    singularities.every((own) => distanceFrom(own, pointOf(rule, k)) > own.radius);
  const seeds: number[] = [];
  while (candidates.length > 0 && seeds.length < CANDIDATES.most) {
    const top = candidates.reduce((best, k) => Math.max(best, values[k]), -Infinity);
    const equals = candidates.filter((k) => values[k] >= top - TIE * Math.abs(top) || values[k] === top);
    const middle = equals[equals.length >> 1];
    const seed = isClear(middle) ? middle : (equals.find(isClear) ?? middle);
    const [at, reach] = [pointOf(rule, seed), CANDIDATES.apart * cellAt(seed)];
    const { coordinates, dimensions } = rule;
    seeds.push(seed);
    candidates = candidates.filter((k) =>
      at.some((part, axis) => Math.abs(part - coordinates[dimensions * k + axis]) > reach),
    );
  }
  return seeds.map((index) => ({
    index,
    value: values[index],
    at: pointOf(rule, index),
    cell: cellAt(index),
  }));
}

/** Takes points near `origin` to the nearest point of these curves, by the Gauss-Newton method. */
function ontoCurves(curves: readonly Curve[], origin: Point, reach: number): (point: Point) => Point {
  const steps = clamp(Math.floor(SCAN.curves / curves.length), 1, SCAN.curve);
  const starts = curves.flatMap((curve) =>
    Array.from({ length: steps }, (_, k) => (k + 0.5) / steps).flatMap((t) =>
      distance(curve.at(t), origin) <= reach + Math.hypot(...curve.tangent(t)) / steps ? { curve, t } : [],
    ),
  );
  return (point) => {
    const feet = starts.map(({ curve, t }) => {
      for (let step = 0; step < 6; step++) {
        const tangent = curve.tangent(t);
        t = clamp(t + (dot(difference(point, curve.at(t)), tangent) / dot(tangent, tangent) || 0), 0, 1);
      }
      return curve.at(t);
    });
    return feet.reduce((a, b) => (distance(b, point) < distance(a, point) ? b : a), feet.at(0) ?? origin);
  };
}

/** Takes points to the nearest point of a boundary, near one of its rule. */
function ontoBoundary(
  { boundaries, shape }: Problem,
  name: string,
  seed: BoundaryPoint,
): (point: Point) => Point {
  const boundary = boundaries.get(name);
  if (seed.at.length === 2) {
    const curves = shape?.curves.filter(({ names }) => names.includes(name)) ?? [];
    const own = curves.length === 0 && boundary ? curvesOf(boundary) : curves;
    return ontoCurves(own, seed.at, CANDIDATES.apart * seed.weight);
  }
  const feet = (point: Point) =>
    (boundary?.patches ?? []).map(({ low, high }) => point.map((part, k) => clamp(part, low[k], high[k])));
  return (point) => feet(point).reduce((a, b) => (gap(b, point) < gap(a, point) ? b : a), seed.at);
}

/** The box that the solution fills, if it is one. Where ranks share it, that is this rank's piece. */
function rangesOf({ domain }: Problem, solution: Solution): number[][] | undefined {
  const box = boxOf(domain);
  const axes = solution.split?.piece?.mesh().axes;
  return (
    axes?.map((nodes) => [nodes[0], nodes[nodes.length - 1]]) ??
    box?.origin.map((low, axis) => [low, low + box.size[axis]])
  );
}

/** A ray from a point inside crosses the outline an odd number of times. */
function encloses({ points, outline }: Mesh, [x, y]: Point): boolean {
  let inside = false;
  for (let k = 0; k < outline.length; k += 2) {
    const a = 2 * outline[k];
    const b = 2 * outline[k + 1];
    if (points[a + 1] > y === points[b + 1] > y) continue;
    const fraction = (y - points[a + 1]) / (points[b + 1] - points[a + 1]);
    if (points[a] + fraction * (points[b] - points[a]) > x) inside = !inside;
  }
  return inside;
}

function peaksOver(
  context: MeasurementContext,
  solution: Solution,
  of: FieldFunction,
  place: Subdomain,
): Peak[] {
  const { problem, fields } = context;
  const local = localPart(solution);
  const rule = ruleOver(
    context,
    solution,
    place,
    of.fields.every((name) => name === 'T'),
  );
  const { points, dimensions, sizes } = rule;
  const ranges = rangesOf(problem, solution);
  const clamped = (point: Point) =>
    ranges?.map(([low, high], axis) => clamp(point[axis], low, high)) ?? point;
  const mesh = ranges || points || dimensions === 3 ? undefined : local.mesh();
  const isInside = (point: Point) => !mesh || encloses(mesh, point);
  const valueAt = (point: Point) =>
    of.at(
      point,
      of.fields.map((name) =>
        fields.includes(name) || !points
          ? local.field(name).at(point)
          : wallShearNear(local, points, nearestPoint(points, point).index, point),
      ),
    );
  const cellAt = (k: number) => (points ? extentOf(points[k]) : Math.abs(sizes[k]) ** (1 / dimensions));

  return seedsOf(rule, of, solution, cellAt).flatMap((seed) => {
    const on = points?.[seed.index];
    const axes = seed.at.map((_, axis) => seed.at.map((__, k) => Number(k === axis)));
    const directions = !on
      ? axes
      : dimensions === 2
        ? [[-on.normal[1], on.normal[0]]]
        : axes.filter((_, axis) => on.normal[axis] === 0);
    const onto = on && 'boundary' in place ? ontoBoundary(problem, place.boundary, on) : undefined;
    const placeAt = (steps: Point) => {
      const moved = seed.at.map((part, axis) =>
        steps.reduce((sum, step, k) => sum + (step * seed.cell * directions[k][axis]) / 2, part),
      );
      return clamped(onto?.(moved) ?? moved);
    };
    const found = maximise((steps) => {
      const point = placeAt(steps);
      const value = on || isInside(point) ? valueAt(point) : NaN;
      return Number.isNaN(value) ? -Infinity : value;
    }, directions.length);
    const at = placeAt(found.at);
    const around = axes.flatMap((_, k) =>
      [-1, 1].map((sign) => at.with(k, at[k] + sign * MARGIN * seed.cell)),
    );
    return on || around.every(isInside) ? [seed, { value: found.value, at }] : [seed];
  });
}

/**
 * The value is NaN if the function has none there. A method's own search may take it for smooth, so if it is `kinked`, this
 * one runs too. All ranks must call this together.
 */
export function greatestOver(
  context: MeasurementContext,
  solution: Solution,
  of: FieldFunction,
  place: Subdomain,
  kinked = false,
): Peak {
  const { problem } = context;
  // A climb inside cannot follow a curved boundary.
  const sides = 'boundary' in place || boxOf(problem.domain) ? [] : [...problem.boundaries.keys()];
  const climbed = (where: Subdomain) => peaksOver(context, solution, of, where);
  const region = 'region' in place && problem.shape?.regions?.get(place.region ?? '');
  const isWithin = ({ at }: Peak) =>
    'boundary' in place ||
    (region ? region.contains(at) : problem.dimensions === 2 || !problem.shape?.whyOutside(at));
  const found = solution.greatest?.(of, place);
  const peaks = found
    ? [found, ...(kinked ? climbed(place).filter(isWithin) : [])]
    : [place, ...sides.map((boundary) => ({ boundary }))].flatMap(climbed);
  const none = { value: -Infinity, at: Array.from({ length: problem.dimensions }, () => 0) };
  const bestOf = (all: readonly Peak[]) =>
    all.reduce((best, next) => (beats(next, best) ? next : best), none);
  const own = bestOf(peaks);
  const { value, at } = solution.split
    ? bestOf(
        fromEachRank(solution.split.communicator, [own.value, ...own.at]).map(([top, ...where]) => ({
          value: top,
          at: where,
        })),
      )
    : own;
  return { value: value > -Infinity ? value : NaN, at };
}
