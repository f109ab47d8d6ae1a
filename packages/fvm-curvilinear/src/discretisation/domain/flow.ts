// The physics of a case, with the typical sizes by which grids are graded and residuals are weighed.
import {
  boundaryFormulas,
  largestMagnitude,
  type Point,
  type Problem,
  surveyLine,
  surveyPlane,
} from '@vcycle/core';
import {
  type BoundaryCondition,
  type Datum,
  flowModel,
  type FlowModel,
  type Scales,
  velocityAt,
} from '@vcycle/core/model';
import type { Options } from '../../options';
import { type Turbulence, turbulenceOf } from '../turbulence/scales';
import { both, type Chart, otherOf, type Pair } from './chart';
import { type Region, regionOf } from './region';
import { alongOf, isPeriodic, pointWithin } from './segments';

export interface Heat {
  /** ρ c */
  readonly capacity: number;
  readonly conductivity: number;
  /** −ρ β g: the force per volume and degree above the reference. */
  readonly buoyancy: Point;
  readonly reference: number;
  /** A typical difference from that. */
  readonly range: number;
}

export interface FlowCase extends Region {
  readonly problem: Problem;
  readonly model: FlowModel;
  readonly density: number;
  readonly viscosity: number;
  readonly force: readonly Datum[] | undefined;
  readonly heat: Heat | undefined;
  readonly turbulence: Turbulence | undefined;
  readonly length: number;
  readonly speed: number;
  /** The greater of the Reynolds and Péclet numbers of these. */
  readonly peclet: number;
}

export const givenVelocity = (
  { condition = {} }: { condition?: Pick<BoundaryCondition, 'velocity'> },
  point: Point,
  time: number,
) => velocityAt(condition, point, time);

export function flowCase(
  problem: Problem,
  chart: Chart,
  options: Options,
  scales?: Partial<Scales>,
): FlowCase {
  const model = flowModel(problem, { length: Math.min(...chart.lengths), ...scales });
  const { density, viscosity, conductivity, specificHeat, buoyancy } = model.fluid;
  const { length, temperature: reference, span: range } = model.scales;
  const region = regionOf(model, chart);
  const heat = model.heated
    ? { capacity: density * specificHeat, conductivity, buoyancy, reference, range }
    : undefined;
  const turbulence = turbulenceOf(model, region.periods.some(Boolean), options.yPlus);
  const speed = turbulence?.speed ?? model.scales.speed;
  const peclet = (model.peclet * speed) / model.scales.speed;
  return {
    ...region,
    problem,
    model,
    density,
    viscosity,
    force: model.force,
    heat,
    turbulence,
    length,
    speed,
    peclet,
  };
}

/**
 * The greatest wave number of the data and of the boundary's slope, over each parameter's whole range. Grids that
 * all miss a narrow feature would agree with each other, and so give a small error bar round a wrong value.
 */
export function detailOf({ problem, chart, stretches, breaks }: FlowCase): Pair<number> {
  const force = ('bodyForce' in problem.physics && problem.physics.bodyForce) || [];
  const ranges = breaks.map((ends) => ({ from: ends[0], to: ends[ends.length - 1] }));
  const time = 0.71 * (problem.time?.end ?? 0);
  const varies = ({ uses }: Datum) => uses.some((name) => name !== 't');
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
        const data = boundaryFormulas(problem.boundaries.get(stretch.name ?? ''))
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
    return largestMagnitude([...onSides, ...inside]);
  });
}
