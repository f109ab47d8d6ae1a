// How far a method's own outlet condition may move each quantity from its value under the case's condition.
//
// The solution leaves a residual r = μ ∂u/∂n − (p − pressure) n in the case's condition. Taking r away would shift the
// pressure everywhere by a mean of r, and disturb the flow by stresses of the size of r. That disturbance carries no
// net flow, so upstream it dies away exponentially over the duct's width (Saint-Venant's principle), but an eddy can
// carry it back. docs/outlets.md has the measurements.
import type { Point, Quantity } from '../case/problem';
import { isOnWalls, subjectOf } from '../case/subjects';
import type { FieldName } from '../case/types';
import type { PointValue } from '../method/own-estimate';
import type { Plan } from '../method/plan';
import type { BoundaryPoint, Solution } from '../method/solution';
import { conditionsOf } from '../model/conditions';
import { directDerivative } from '../quantities/derivatives';
import { integrandOf } from '../quantities/integrand';
import type { Measurement } from '../quantities/measurement';
import { pointOf, ruleOver, valueOn } from '../quantities/rules';
import { shearReversal } from '../quantities/wall-shear';
import { fromEachRank, sumOverRanks } from '../ranks/communicator';
import { sumOf } from '../sums';
import type { Course } from './marching';
import type { Reading } from './records';

const VELOCITY: readonly FieldName[] = ['u', 'v', 'w'];
const SAFETY = 2;
/** Of the wall shear that a pressure causes, over that pressure. Turbulent friction keeps it from falling further. */
const LEAST_SHEAR = 0.03;
/** The duct's width is that of the boundary within this many outlet widths. */
const REACH = 3;

const dot = (a: Point, b: Point) => a.reduce((sum, part, k) => sum + part * b[k], 0);
const plus = (a: Point, factor: number, b: Point) => a.map((part, k) => part + factor * b[k]);

interface Disturbance {
  /** The sizes of the shift in pressure, and of the disturbance's pressure, wall shear and velocity at the outlet. */
  readonly level: number;
  readonly stress: number;
  readonly shear: number;
  readonly velocity: number;
  /** The root mean square of the speed at the outlet. */
  readonly speed: number;
  /** The rate at which it fades in time. */
  readonly rate: number;
  /** The fraction of it that is left at a point, and on average. */
  readonly at: (point: Point) => number;
  readonly mean: number;
  readonly outlet: readonly BoundaryPoint[];
  /** The outlet's name, if there is only one. */
  readonly only: string | undefined;
}

function overRanks({ split }: Solution) {
  const sum = (values: ArrayLike<number>) => sumOverRanks(split?.communicator, sumOf(values));
  function max(values: readonly number[]): number {
    const own = values.reduce((a, b) => Math.max(a, b), -Infinity);
    return split ? Math.max(...fromEachRank(split.communicator, [own]).flat()) : own;
  }
  return { sum, max };
}

function disturbanceOf({ problem, fields }: Plan, solution: Solution): Disturbance | undefined {
  const { physics, boundaries, dimensions } = problem;
  const outlets = [...conditionsOf(problem).values()].filter(({ pressure }) => pressure);
  if (physics.model !== 'incompressible' || outlets.length === 0) return undefined;
  const { sum, max } = overRanks(solution);
  const local = solution.split?.piece ?? solution;
  const axes = [0, 1, 2].slice(0, dimensions);
  const boxOf = (points: readonly Point[]) =>
    axes.map((axis) => [-1, 1].map((sign) => sign * max(points.map((point) => sign * point[axis]))));
  function widthOf(points: readonly Point[]): number {
    const sides = boxOf(points).map(([low, high]) => high - low);
    return dimensions === 2 ? Math.hypot(...sides) : Math.max(...sides);
  }

  const outlet = outlets.flatMap(({ name, pressure }) =>
    solution.boundary(name).map((point) => ({ ...point, pressure: pressure?.at(point.at) ?? 0 })),
  );
  const area = sum(outlet.map(({ weight }) => weight));
  const meanOf = (values: readonly number[]) =>
    sum(values.map((value, k) => value * outlet[k].weight)) / area;
  const rms = (values: readonly number[]) => Math.sqrt(meanOf(values.map((value) => value ** 2)));
  const box = boxOf(outlet.map(({ at }) => at));
  const span = Math.max(widthOf(outlet.map(({ at }) => at)), dimensions === 2 ? area : Math.sqrt(area));
  const distanceTo = (point: Point) =>
    Math.hypot(...box.map(([low, high], axis) => Math.max(0, low - point[axis], point[axis] - high)));

  const step = 1e-5 * span;
  const velocityAt = (point: Point) => axes.map((axis) => local.field(VELOCITY[axis]).at(point));
  const flow = outlet.map(({ at, normal, pressure }) => {
    const [velocity, inside] = [velocityAt(at), plus(at, -2 * step, normal)];
    const viscosity =
      physics.viscosity + (fields.includes('eddyViscosity') ? local.field('eddyViscosity').at(at) : 0);
    const base = velocityAt(inside);
    const slopes = axes.map((axis) =>
      plus(velocityAt(inside.with(axis, inside[axis] + step)), -1, base).map((change) => change / step),
    );
    // Less the divergence, the normal part has only slopes along the outlet, which vanish in developed flow on any grid.
    const divergence =
      sumOf(axes.map((axis) => slopes[axis][axis])) + (physics.axisymmetric ? base[1] / inside[1] : 0);
    const viscous = axes.map(
      (part) =>
        viscosity *
          (dot(
            normal,
            slopes.map((slope) => slope[part]),
          ) -
            divergence * normal[part]) || 0,
    );
    const residual = Math.hypot(...plus(viscous, pressure - local.field('p').at(at), normal));
    return { residual, viscosity, outflow: dot(velocity, normal), speed: Math.hypot(...velocity) };
  });
  const speed = rms(flow.map((point) => point.speed));
  const greatest = max(flow.map(({ residual }) => residual));

  const mean = axes.map((axis) => meanOf(outlet.map(({ normal }) => normal[axis])));
  const downstream = mean.map((part) => part / Math.hypot(...mean) || 0);
  const sides = [...boundaries].flatMap(([name, { condition }]) =>
    solution.boundary(name).map((point) => ({ point, type: condition.type, distance: distanceTo(point.at) })),
  );
  const near = sides.flatMap(({ point, distance }) => (distance <= REACH * span ? [point.at] : []));
  const width = Math.max(span, widthOf(near.map((at) => plus(at, -dot(at, downstream), downstream))));
  const friction = (Math.PI * meanOf(flow.map(({ viscosity }) => viscosity))) / span;
  const reynolds = 1 + (physics.density * speed) / friction;
  // Creeping flow forgets it faster than this. In fast flow it reaches upstream as Re^(1/7).
  const length = (width / Math.PI) * reynolds ** (1 / 7);
  // Where the duct is far wider than the outlet, the disturbance first falls as a dipole's does.
  const decayOver = (distance: number) =>
    Math.exp(-distance / length) * Math.min(1, (span / distance) ** 2 + span / width);

  function isReversed(point: BoundaryPoint): boolean {
    const traction = solution.traction(point);
    const shear = plus(traction, -dot(traction, point.normal), point.normal);
    return dot(shear, downstream) < -0.5 * Math.hypot(...shear) - 1e-6 * Math.hypot(...traction);
  }
  const toEddy = -max(
    sides.flatMap(({ point, type, distance }) => (type === 'wall' && isReversed(point) ? -distance : [])),
  );
  // Between two outlets it may carry a net flow.
  const spreads = outlets.length > 1 || max(flow.map(({ outflow }) => -outflow)) > 1e-3 * speed;
  const carried = spreads ? 1 : decayOver(toEddy);

  // A stress moves the fluid against friction and inertia. Beside a wall it acts in a layer Re^(−1/3) of the width thick, where the flow is as much slower.
  const layer = (1 + (physics.density * speed * span) / (Math.PI * physics.viscosity)) ** (-1 / 3);
  const impedance = friction * reynolds ** (2 / 3);
  return {
    level: SAFETY * rms(flow.map(({ residual }) => residual)),
    stress: SAFETY * greatest,
    shear: SAFETY * greatest * Math.max(LEAST_SHEAR, layer),
    velocity: (SAFETY * greatest) / impedance,
    speed,
    rate: impedance / (physics.density * width),
    at: (point) => Math.max(carried, decayOver(distanceTo(point))),
    mean: Math.min(1, carried + length / max(sides.map(({ distance }) => distance))),
    outlet,
    only: outlets.length === 1 ? outlets[0].name : undefined,
  };
}

/** What the shift in pressure does to a quantity, which has a sign, and the most that the rest can do. */
type Effect = readonly [shift: number, rest: number];

/** For each value that a quantity of fields reads: the sum of its slopes, of their sizes, and of those times what is left of the disturbance. */
function sensitivities(
  plan: Plan,
  solution: Solution,
  quantity: Quantity,
  found: Measurement,
  left: Disturbance,
) {
  const derivative = directDerivative(plan, solution, quantity, found);
  const slope = (name: PointValue, net: number, fraction: number) => ({
    name,
    net,
    whole: Math.abs(net),
    left: Math.abs(net) * fraction,
  });
  if (derivative?.kind === 'value')
    return [...derivative.weights].map(([name, weight]) => slope(name, weight, left.at(derivative.at)));
  if (derivative?.kind === 'mean') return [slope(derivative.field, derivative.weight, left.mean)];
  if (derivative?.kind !== 'integral') return [];
  const { sum } = overRanks(solution);
  const rule = ruleOver(plan, solution, derivative.over, true);
  return [...derivative.weights(solution)].map(([name, weights]) => {
    const sizes = weights.map(Math.abs);
    const remaining = sizes.map((size, k) => size && size * left.at(pointOf(rule, k)));
    return { name, net: sum(weights), whole: sum(sizes), left: sum(remaining) };
  });
}

function effectOn(
  quantity: Quantity,
  measurement: Measurement,
  plan: Plan,
  solution: Solution,
  disturbance: Disturbance,
): Effect {
  const { value, scale, at } = measurement;
  const { physics, boundaries } = plan.problem;
  const { level, stress, shear, velocity, speed, outlet, only } = disturbance;
  const { sum, max } = overRanks(solution);
  const fraction = velocity && Math.min(1, velocity / speed);
  const radial = 'axisymmetric' in physics && physics.axisymmetric;
  const integral = (name: string, of: (point: BoundaryPoint) => number) =>
    sum(
      solution
        .boundary(name)
        .map((point) => point.weight * (radial ? 2 * Math.PI * point.at[1] : 1) * of(point)),
    );
  const remaining = (point: BoundaryPoint) => disturbance.at(point.at);
  function onField(name: PointValue, weight: number): Effect {
    if (name === 'p') return [level, weight * stress];
    if (name === 'normalVelocity' || VELOCITY.some((own) => own === name)) return [0, weight * velocity];
    if (name === 'wallShear') return [0, weight * shear];
    if (name === 'vorticity' && physics.model === 'incompressible')
      return [0, (weight * shear) / physics.viscosity];
    const [least, most] = (['min', 'max'] as const).map(
      (kind) => solution.field(name as FieldName).extremum(kind).value,
    );
    return [0, weight * fraction * (most - least)];
  }
  const onLoad = (name: string, lever: (at: Point) => Point): Effect => [
    level * integral(name, (point) => dot(point.normal, lever(point.at))),
    integral(name, (point) => {
      const arm = lever(point.at);
      return remaining(point) * (stress * Math.abs(dot(point.normal, arm)) + shear * Math.hypot(...arm));
    }),
  ];

  const subject = subjectOf(quantity);
  if (subject) {
    const { form, name, over } = subject;
    // The mean of ∂u/∂n across a duct is 0, so that of p is the case's.
    const isSum = form === 'mean' || form === 'integral';
    if (Number.isNaN(value) || (isSum && over !== undefined && over === only && name === 'p')) return [0, 0];
    const slopes = sensitivities(plan, solution, { ...quantity, scale: 1 }, measurement, disturbance);
    const effectBy = (size: 'whole' | 'left'): Effect => [
      sumOf(slopes.map((slope) => slope.net * onField(slope.name, 0)[0])),
      sumOf(slopes.map((slope) => onField(slope.name, slope[size])[1])),
    ];
    const [shift, rest] = effectBy('left');
    if (!at || isOnWalls(subject) || over !== undefined) return [shift, rest];
    // An extreme may move to the outlet.
    const [of, sign] = [integrandOf(plan, subject), form === 'min' ? -1 : 1];
    const fields = of.fields.map((own) => valueOn(plan, solution, own));
    const atOutlet = outlet.map(
      (point) =>
        sign *
        of.at(
          point.at,
          fields.map((read) => read(point)),
        ),
    );
    const lead = (sign * value) / (quantity.scale ?? 1) - max(atOutlet);
    return [shift, Math.max(rest, effectBy('whole')[1] - Math.max(0, lead))];
  }
  if ('force' in quantity)
    return onLoad(quantity.force, () =>
      quantity.direction.map((part) => part / Math.hypot(...quantity.direction)),
    );
  if ('torque' in quantity)
    return onLoad(quantity.torque, ([x, y]) => [quantity.about[1] - y, x - quantity.about[0], 0]);
  if ('flowRate' in quantity) {
    const type = boundaries.get(quantity.flowRate)?.condition.type;
    const free = type === 'periodic' || (type === 'outlet' && only === undefined);
    return [0, free ? velocity * integral(quantity.flowRate, remaining) : 0];
  }
  if ('heatFlow' in quantity) {
    const condition = boundaries.get(quantity.heatFlow)?.condition;
    const flux = (point: BoundaryPoint) => remaining(point) * Math.abs(solution.heatFlux?.(point) ?? 0);
    return [0, condition && 'temperature' in condition ? fraction * integral(quantity.heatFlow, flux) : 0];
  }
  if ('separation' in quantity || 'reattachment' in quantity) {
    const [kind, name] =
      'separation' in quantity
        ? (['separation', quantity.separation] as const)
        : (['reattachment', quantity.reattachment] as const);
    const [back, own, forth] = [-shear, 0, shear].map((added) => {
      const traction = (point: BoundaryPoint) =>
        plus(solution.traction(point), added * remaining(point), [1, 0, 0]);
      return shearReversal(Object.assign(Object.create(solution) as Solution, { traction }), name, kind);
    });
    return [0, Math.max(Math.abs(back - own), Math.abs(forth - own))];
  }
  return [0, (fraction * scale) / Math.abs(quantity.scale ?? 1)];
}

function boundsOf(
  plan: Plan,
  solution: Solution,
  readings: readonly Reading[],
  disturbance: Disturbance,
): number[] {
  const values = readings.map(({ value }) => value);
  const effects: Effect[] = [];
  for (const [index, quantity] of [...plan.problem.quantities.values()].entries()) {
    let effect: Effect;
    if ('formula' in quantity) {
      const change = (moved: number[]) => quantity.formula.at(moved) - quantity.formula.at(values);
      const each = effects.map(([, rest], k) =>
        Math.max(...[-rest, rest].map((step) => Math.abs(change(values.with(k, values[k] + step))))),
      );
      const [up, down] = [1, -1].map((sign) =>
        change(values.map((value, k) => value + sign * (effects.at(k)?.[0] ?? 0))),
      );
      effect = [Math.abs(up) >= Math.abs(down) ? up : -down, sumOf(each)];
    } else effect = effectOn(quantity, readings[index], plan, solution, disturbance);
    const { scale = 1 } = quantity;
    effects.push([scale * effect[0], Math.abs(scale) * effect[1]]);
  }
  const fraction = disturbance.velocity && disturbance.velocity / disturbance.speed;
  return readings.map(({ extra, scale }, k) => {
    const [shift, rest] = effects.at(k) ?? [0, extra === undefined ? 0 : fraction * scale];
    return Math.abs(shift) + rest;
  });
}

/**
 * A bound for each of a solution's readings, or NaN where there is none. In a transient run, what the outlet did at
 * the earlier `frames` counts too, as far as it has not faded. All ranks must call this together.
 */
export function outletErrors(
  plan: Plan,
  solution: Solution,
  readings: readonly Reading[],
  frames: Course['frames'] = [],
): number[] {
  const needed = [...VELOCITY.slice(0, plan.problem.dimensions), 'p' as const];
  if (!needed.every((name) => plan.fields.includes(name))) return readings.map(() => NaN);
  const last = disturbanceOf(plan, solution);
  if (!last) return [];
  let [worst, weight, fading, gathered] = [last, 1, 1, last.velocity];
  // The start has no pressure yet.
  for (let k = frames.length - 2; k > 0; k--) {
    const earlier = disturbanceOf(plan, plan.discretisation.restore(frames[k].snapshot)) ?? last;
    const decay = earlier.rate * (frames[k + 1].time - frames[k].time);
    fading *= Math.exp(-decay);
    // A brief stress has no time to give the fluid its steady velocity.
    gathered += fading * Math.min(1, Math.PI * decay) * earlier.velocity;
    if (fading * earlier.velocity > weight * worst.velocity) [worst, weight] = [earlier, fading];
  }
  const now = boundsOf(plan, solution, readings, last);
  if (worst === last) return now;
  weight = Math.min(weight, gathered / worst.velocity);
  const [level, stress, shear, velocity] = [worst.level, worst.stress, worst.shear, worst.velocity].map(
    (size) => weight * size,
  );
  const before = boundsOf(plan, solution, readings, { ...worst, level, stress, shear, velocity });
  return now.map((bound, k) => Math.max(bound, before[k]));
}
