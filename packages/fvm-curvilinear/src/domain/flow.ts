// The physics of a case, with the typical sizes by which grids are graded and residuals are weighed.
import {
  boundaryFormulas,
  type Formula,
  type Point,
  type Problem,
  surveyLine,
  surveyPlane,
} from '@vcycle/core';
import type { Options } from '../options';
import { type Turbulence, turbulenceOf } from '../turbulence/scales';
import { both, type Chart, otherOf, type Pair } from './chart';
import { type Region, regionOf } from './region';
import { alongOf, isPeriodic, pointWithin, sticks, type Stretch } from './stretches';

export interface Heat {
  /** ρ c */
  readonly capacity: number;
  readonly conductivity: number;
  /** −ρ β g: the force per volume and degree above the reference. */
  readonly buoyancy: Point;
  readonly reference: number;
  /** The temperature of the fluid at rest, and a typical difference from it. */
  readonly resting: number;
  readonly range: number;
}

export interface FlowCase extends Region {
  readonly problem: Problem;
  readonly density: number;
  readonly viscosity: number;
  readonly force: readonly Formula[] | undefined;
  readonly heat: Heat | undefined;
  readonly turbulence: Turbulence | undefined;
  readonly length: number;
  readonly speed: number;
  /** The greater of the Reynolds and Péclet numbers of these. */
  readonly peclet: number;
}

/** A turbulent duct runs at about this many times its friction velocity. */
const DUCT_SPEED = 22;

const SHARES = Array.from({ length: 33 }, (_, k) => k / 32);

/** The velocity that a wall or an inlet prescribes. It is 0 for a developed profile, which depends on the grid. */
export function givenVelocity(
  { domain }: Problem,
  { boundary, sign }: Stretch,
  [x, y]: Point,
  time: number,
): Point {
  const condition = boundary?.condition;
  if (condition?.type === 'wall' && condition.rotation !== undefined) {
    const centre = domain.shape === 'annulus' && sign > 0 ? (domain.offset ?? 0) : 0;
    return [-condition.rotation * y, condition.rotation * (x - centre)];
  }
  return condition && 'velocity' in condition && condition.velocity
    ? condition.velocity.map(({ at }) => at([x, y, time]))
    : [0, 0];
}

export function givenTemperature({ boundary }: Stretch): Formula | undefined {
  return boundary && 'temperature' in boundary.condition ? boundary.condition.temperature : undefined;
}

export function givenHeatFlux({ boundary }: Stretch): Formula | undefined {
  return boundary?.condition.type === 'wall' ? boundary.condition.heatFlux : undefined;
}

function interiorPoints({ chart, breaks }: Region): Point[] {
  const [columns, rows] = breaks.map((ends) =>
    SHARES.slice(1).map((share) => alongOf({ from: ends[0], to: ends[ends.length - 1] }, share - 1 / 64)),
  );
  return rows.flatMap((eta) => columns.filter((xi) => chart.isFluid(xi, eta)).map((xi) => chart.at(xi, eta)));
}

/** Times at which to look at the data. They are spaced unevenly, so that no period hides a wave from them all. */
const surveyTimes = ({ time }: Problem) =>
  time ? [0, 0.13, 0.37, 0.71, 1].map((share) => share * time.end) : [0];

const largest = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function flowCase(problem: Problem, chart: Chart, options: Options): FlowCase {
  const { physics, initial = {} } = problem;
  if (physics.model !== 'incompressible') throw new TypeError('curvilinear solves incompressible flow only.');
  const { density, viscosity, bodyForce: force } = physics;
  const region = regionOf(problem, chart);
  const length = Math.min(...chart.lengths);
  const times = surveyTimes(problem);
  const onBoundary = (value: (stretch: Stretch, point: Point, time: number) => number | undefined) =>
    region.stretches.flatMap((stretch) =>
      times.flatMap((time) =>
        SHARES.flatMap((share) => value(stretch, pointWithin(chart, stretch, share), time) ?? []),
      ),
    );
  const inside = (formula: Formula | undefined, when = [0]): number[] => {
    if (formula?.constant !== undefined) return [formula.constant];
    return formula
      ? interiorPoints(region).flatMap((point) => when.map((time) => formula.at([...point, time])))
      : [];
  };

  function heatOf(given: NonNullable<Extract<typeof physics, { model: 'incompressible' }>['heat']>): Heat {
    const {
      conductivity,
      specificHeat,
      expansion = 0,
      referenceTemperature: reference = 0,
      gravity = [0, 0],
    } = given;
    const known = [
      ...onBoundary((stretch, point, time) => givenTemperature(stretch)?.at([...point, time])),
      ...inside(initial.T),
    ];
    if (problem.time && !initial.T) known.push(reference);
    const [least, most] = [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
    const flux = largest(onBoundary((stretch, point, time) => givenHeatFlux(stretch)?.at([...point, time])));
    return {
      capacity: density * specificHeat,
      conductivity,
      buoyancy: gravity.map((part) => -density * expansion * part),
      reference,
      resting: problem.time ? reference : (least + most) / 2,
      range: Math.max(most - least, (0.25 * flux * length) / conductivity) || Math.abs(most) || 1,
    };
  }
  const heat = physics.heat && heatOf(physics.heat);

  const forced = largest((force ?? []).flatMap((part) => inside(part, times)));
  const pushed = forced + (heat ? 0.25 * heat.range * Math.hypot(...heat.buoyancy) : 0);
  const speedsOn = (walls: boolean) =>
    onBoundary((stretch, point, time) =>
      sticks(stretch) === walls ? Math.hypot(...givenVelocity(problem, stretch, point, time)) : undefined,
    );
  const peaking = physics.turbulence ? 1.2 : 1.5;
  const streaming = largest([
    ...speedsOn(false),
    ...region.stretches.map(({ boundary }) =>
      boundary?.condition.type === 'inlet' ? peaking * (boundary.condition.meanVelocity ?? 0) : 0,
    ),
    // The wall cells are sized by this, and a steady answer must not depend on its first guess.
    ...(physics.turbulence && !problem.time
      ? []
      : [...inside(initial.u), ...inside(initial.v), Math.sqrt(largest(inside(initial.k)))]),
    // A force is held by friction or by inertia, whichever comes first.
    pushed && Math.min((pushed * length ** 2) / (12 * viscosity), Math.sqrt((pushed * length) / density)),
  ]);
  const sliding = largest(speedsOn(true));
  // Along a periodic duct, the walls hold all of the force.
  const ducted = physics.turbulence && region.periods.some((period) => period);
  const holding = ducted ? Math.sqrt((forced * length) / (2 * density)) : 0;
  const speed = Math.max(streaming, sliding, DUCT_SPEED * holding) || viscosity / ((density || 1) * length);
  const passing = Math.max(streaming, sliding / 2) || speed;
  const turbulence = turbulenceOf(problem, { speed, length, passing, holding }, options.yPlus);
  const peclet = speed * length * Math.max(density / viscosity, heat ? heat.capacity / heat.conductivity : 0);
  return { ...region, problem, density, viscosity, force, heat, turbulence, length, speed, peclet };
}

/**
 * The greatest wave number of the data and of the boundary's slope, over each parameter's whole range. Grids that
 * all miss a narrow feature would agree with each other, and so give a small error bar round a wrong value.
 */
export function detailOf({ problem, chart, stretches, breaks, force = [] }: FlowCase): Pair<number> {
  const ranges = breaks.map((ends) => ({ from: ends[0], to: ends[ends.length - 1] }));
  const time = surveyTimes(problem).at(-2) ?? 0;
  const varies = ({ uses }: Formula) => uses.some((name) => name !== 't');
  const fields = [...force, ...(problem.time ? Object.values(problem.initial ?? {}) : [])].filter(
    (formula) => varies(formula) && formula.smooth,
  );
  const inside = fields.map(({ at }) => {
    const value = (a: number, b: number) => {
      const [xi, eta] = [alongOf(ranges[0], a), alongOf(ranges[1], b)];
      return at([...chart.at(xi, eta), time]);
    };
    return surveyPlane(value, [1, 1]).waveNumber;
  });
  return both((direction) => {
    const onSides = stretches
      .filter((stretch) => stretch.direction === otherOf(direction) && !isPeriodic(stretch))
      .flatMap((stretch) => {
        const point = (share: number) => pointWithin(chart, stretch, share);
        const chord = (share: number, axis: number) =>
          point(0.9999 * share + 1e-4)[axis] - point(0.9999 * share)[axis];
        const slopes = chart.cartesian ? [] : [0, 1].map((axis) => surveyLine((share) => chord(share, axis)));
        const data = boundaryFormulas(stretch.boundary)
          .filter(varies)
          .map(({ at }) => surveyLine((share) => at([...point(share), time])));
        const sloping = slopes.filter(
          (slope) => slope.largest > 1e-4 * Math.max(slopes[0].largest, slopes[1].largest),
        );
        const { from, to } = ranges[direction];
        return [...sloping, ...data].map(
          ({ waveNumber }) => (waveNumber * (to - from)) / (stretch.to - stretch.from),
        );
      });
    return largest([...onSides, ...inside]);
  });
}
