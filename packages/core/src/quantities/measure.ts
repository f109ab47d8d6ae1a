import type { Point, Problem, Quantity } from '../case/problem';
import type { FieldName } from '../case/types';
import type { Formula } from '../expression/compile';
import type { BoundaryPoint, Singularity, Solution } from '../method/solution';
import { distanceFrom } from '../model/singularities';
import { sumOverRanks } from '../ranks/communicator';
import { sumOf } from '../sums';
import { briefPoint } from '../wording';
import { liesAlongAxis, revolved } from './revolved';
import { hydrostaticOf, typicalSize } from './typical';
import { shearReversal } from './wall-shear';

/** A quantity on one grid. */
export interface Measurement {
  /** NaN if the quantity does not exist on this grid. */
  readonly value: number;
  /** A typical size of what it is made from, against which it may count as zero. */
  readonly scale: number;
  /** Where that nearly vanishes, `scale` is the size that the case suggests, and this is the one that was measured. */
  readonly ownScale?: number;
  readonly at?: Point;
  /**
   * Why this value says nothing about the exact one. `lasting` if no finer grid will mend that, and `passing` if one
   * that fits in memory will.
   */
  readonly doubt?: { readonly reason: string; readonly lasting: boolean; readonly passing?: boolean };
}

/** A scale below this fraction of the size that the case suggests may be made of error alone. */
const VANISHING = 0.01;
/** A pressure adds this fraction of its rounding to a load along a level or upright wall, whose normal is exact. */
const CROSSWISE = 1e-3;

export const withLeastScale = (measurement: Measurement, typical: number): Measurement =>
  measurement.scale < VANISHING * typical
    ? { ...measurement, scale: typical, ownScale: measurement.scale }
    : measurement;

const dot = (a: Point, b: Point) => a.reduce((sum, value, k) => sum + value * b[k], 0);

const liesOn = (singularity: Singularity, point: Point) =>
  distanceFrom(singularity, point) < 1e-6 * singularity.radius;

/** What the traction at a point is multiplied by: a force's direction, or for a torque, axis × (point − about). */
export function leverOf(
  quantity: Extract<Quantity, { force: string } | { torque: string }>,
): (point: Point) => Point {
  if ('force' in quantity) {
    const direction = quantity.direction.map((part) => part / Math.hypot(...quantity.direction));
    return () => direction;
  }
  const { about, axis = [0, 0, 1] } = quantity;
  const [a, b, c] = axis.map((part) => part / Math.hypot(...axis));
  return (point) => {
    const [x, y, z = 0] = about.map((part, k) => point[k] - part);
    return [b * z - c * y, c * x - a * z, a * y - b * x].slice(0, about.length);
  };
}

const placeOf = ({ at, to }: Singularity) =>
  to ? `the edge from ${briefPoint(at)} to ${briefPoint(to)}` : briefPoint(at);

function infiniteAt(singularity: Singularity | undefined, what: string): Measurement['doubt'] {
  return (
    singularity && {
      lasting: true,
      reason: `${what} is infinite at ${placeOf(singularity)}, where ${singularity.cause}`,
    }
  );
}

function doubtNear({ singularities = [] }: Solution, point: Point): Measurement['doubt'] {
  const near = singularities.find((singularity) => distanceFrom(singularity, point) < singularity.radius);
  return (
    near && {
      lasting: liesOn(near, point),
      reason: `it lies too close to ${placeOf(near)}, where ${near.cause}`,
    }
  );
}

/** Where ranks share a solution, each has the points of a boundary that lie on its own piece. */
const localPart = (solution: Solution) => solution.split?.piece ?? solution;

function totalled({ split }: Solution, sums: readonly number[]): Measurement {
  const [value, scale] = sums.map((sum) => sumOverRanks(split?.communicator, sum));
  return { value, scale };
}

function integral(
  solution: Solution,
  points: readonly BoundaryPoint[],
  integrand: (point: BoundaryPoint) => number,
): Measurement {
  let [value, scale] = [0, 0];
  for (const point of points) {
    const term = point.weight * integrand(point);
    value += term;
    scale += Math.abs(term);
  }
  return totalled(solution, [value, scale]);
}

/** ∫ traction · lever, for a force or for a torque. A torque about a singular point itself is finite. */
function load(
  problem: Problem,
  solution: Solution,
  boundary: string,
  lever: (at: Point) => Point,
  isTorque = false,
): Measurement {
  let [value, scale] = [0, 0];
  for (const point of solution.boundary(boundary)) {
    const [traction, arm] = [solution.traction(point), lever(point.at)];
    value += point.weight * (dot(traction, arm) + dot(solution.hiddenLoad?.(point) ?? [], arm));
    // The pressure of rest may dwarf the friction, and counts in full only as far as it acts along the arm.
    const resting = hydrostaticOf(problem, point.at);
    const moving = Math.hypot(...traction.map((part, axis) => part - resting * point.normal[axis]));
    const crosswise = point.normal.filter(Boolean).length > 1 ? 1 : CROSSWISE;
    const pressed =
      Math.abs(resting) * Math.max(Math.abs(dot(point.normal, arm)), crosswise * Math.hypot(...arm));
    scale += point.weight * (moving * Math.hypot(...arm) + pressed);
  }
  const liesOnAxis = ({ at, to = at, radius }: Singularity) =>
    isTorque && [at, to].every((end) => Math.hypot(...lever(end)) < 1e-6 * radius);
  const singular = solution.singularities?.find(
    (singularity) => singularity.boundaries.includes(boundary) && !liesOnAxis(singularity),
  );
  return { ...totalled(solution, [value, scale]), doubt: infiniteAt(singular, 'the stress') };
}

function extremum(solution: Solution, name: FieldName, kind: 'min' | 'max'): Measurement {
  const field = solution.field(name);
  const { value, at } = field.extremum(kind);
  const singular = solution.singularities?.find(({ unbounded }) => unbounded.includes(name));
  const near = doubtNear(solution, at);
  return {
    value,
    at,
    scale: field.scale(),
    doubt: infiniteAt(singular, name) ?? (near && { ...near, lasting: false }),
  };
}

function mean(solution: Solution, name: FieldName, over: string | undefined): Measurement {
  const field = solution.field(name);
  if (over === undefined) return { value: field.mean(), scale: field.scale() };
  const points = solution.boundary(over);
  const singular = solution.singularities?.find(
    ({ unbounded, boundaries }) => unbounded.includes(name) && boundaries.includes(over),
  );
  const local = localPart(solution).field(name);
  const value =
    integral(solution, points, ({ at }) => local.at(at)).value / integral(solution, points, () => 1).value;
  return { value, scale: field.scale(), doubt: infiniteAt(singular, name) };
}

function flowRate(solution: Solution, boundary: string, dimensions: number): Measurement {
  const points = solution.boundary(boundary);
  const names = (['u', 'v', 'w'] as const).slice(0, dimensions);
  const velocity = names.map((name) => localPart(solution).field(name));
  const { value } = integral(
    solution,
    points,
    (point) =>
      solution.normalVelocity?.(point) ??
      dot(
        point.normal,
        velocity.map((field) => field.at(point.at)),
      ),
  );
  return {
    value,
    scale:
      integral(solution, points, () => 1).value *
      Math.hypot(...names.map((name) => solution.field(name).scale())),
  };
}

function heatFlow(solution: Solution, boundary: string): Measurement {
  const singular = solution.singularities?.find(({ heated }) => heated?.includes(boundary));
  const flow = integral(solution, solution.boundary(boundary), (point) => solution.heatFlux?.(point) ?? NaN);
  return { ...flow, doubt: infiniteAt(singular, 'the heat flux') };
}

/** Whether an axisymmetric case's quantity is taken over a boundary's whole surface, and not along its section. */
function isOverSurface(quantity: Quantity, solution: Solution): boolean {
  if ('mean' in quantity)
    return quantity.over !== undefined && !liesAlongAxis(solution.boundary(quantity.over));
  return 'force' in quantity || 'flowRate' in quantity || 'heatFlow' in quantity;
}

function derived(formula: Formula, names: string[], earlier: Measurement[]): Measurement {
  const values = earlier.map(({ value }) => value);
  const value = formula.at(values);
  const inputs = formula.uses.map((name) => names.indexOf(name));
  /** The change when each input moves by its size: to first order, unless a jump would pass for a slope. */
  function changeBy(sizes: readonly number[]): number {
    const slope = (k: number, step: number) =>
      Math.abs((formula.at(values.with(k, values[k] + step * sizes[k])) - value) / step);
    const eitherWay = (k: number, step: number) => Math.max(slope(k, step) || 0, slope(k, -step) || 0);
    const changes = inputs.map((k) =>
      formula.smooth ? slope(k, 1e-6) : Math.min(eitherWay(k, 0.01), eitherWay(k, 1)),
    );
    return sumOf(changes.filter(Number.isFinite));
  }
  const doubts = inputs.flatMap((k) => earlier[k].doubt ?? []);
  return {
    value: Number.isFinite(value) ? value : NaN,
    scale: changeBy(earlier.map(({ scale }) => scale)),
    ownScale: changeBy(earlier.map(({ scale, ownScale = scale }) => ownScale)),
    doubt: doubts.find(({ lasting }) => lasting) ?? doubts.at(0),
  };
}

function direct(
  quantity: Exclude<Quantity, { formula: Formula }>,
  solution: Solution,
  problem: Problem,
): Measurement {
  const { dimensions } = problem;
  if ('probe' in quantity) {
    const field = solution.field(quantity.probe);
    return { value: field.at(quantity.at), scale: field.scale(), doubt: doubtNear(solution, quantity.at) };
  }
  if ('min' in quantity) return extremum(solution, quantity.min, 'min');
  if ('max' in quantity) return extremum(solution, quantity.max, 'max');
  if ('mean' in quantity) return mean(solution, quantity.mean, quantity.over);
  if ('force' in quantity) return load(problem, solution, quantity.force, leverOf(quantity));
  if ('torque' in quantity) return load(problem, solution, quantity.torque, leverOf(quantity), true);
  if ('coefficient' in quantity)
    return { value: solution.coefficient?.(quantity.coefficient, quantity.over) ?? NaN, scale: 1 };
  if ('flowRate' in quantity) return flowRate(solution, quantity.flowRate, dimensions);
  if ('heatFlow' in quantity) return heatFlow(solution, quantity.heatFlow);
  if ('integral' in quantity || 'bulk' in quantity) return { value: NaN, scale: 0 };
  const [kind, boundary] =
    'separation' in quantity
      ? (['separation', quantity.separation] as const)
      : (['reattachment', quantity.reattachment] as const);
  const value = shearReversal(solution, boundary, kind);
  const doubt = Number.isNaN(value)
    ? { lasting: false, reason: `the flow has no ${kind} on ${boundary}` }
    : undefined;
  return { value, scale: integral(solution, solution.boundary(boundary), () => 1).value, doubt };
}

/** Every quantity of the problem, in order. */
export function measureQuantities(problem: Problem, solution: Solution): Measurement[] {
  const { quantities, physics } = problem;
  const axisymmetric = 'axisymmetric' in physics && physics.axisymmetric;
  const names = [...quantities.keys()];
  const measurements: Measurement[] = [];
  for (const quantity of quantities.values()) {
    const whole = axisymmetric && isOverSurface(quantity, solution) ? revolved(solution) : solution;
    const areaOf = (boundary: string) => integral(whole, whole.boundary(boundary), () => 1).value;
    const raw =
      'formula' in quantity
        ? derived(quantity.formula, names, measurements)
        : withLeastScale(direct(quantity, whole, problem), typicalSize(problem, quantity, areaOf));
    const factor = quantity.scale ?? 1;
    const [scale, ownScale] = [raw.scale, raw.ownScale ?? raw.scale].map((size) => Math.abs(factor) * size);
    measurements.push({ ...raw, value: factor * raw.value, scale, ownScale });
  }
  return measurements;
}
