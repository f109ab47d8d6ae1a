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
import type { CurvilinearOptions } from '../../options';
import { type KEpsilonScales, turbulenceOf } from '../turbulence/scales';
import { both, type BlockChart, otherOf, type PerDirection } from './chart';
import { type ChartRegion, regionOf } from './region';
import { alongOf, isPeriodic, pointWithin } from './segments';

export interface HeatProperties {
  /** ρ c */
  readonly capacity: number;
  readonly conductivity: number;
  /** −ρ β g: the force per volume and degree above the reference. */
  readonly buoyancy: Point;
  readonly reference: number;
  /** A typical difference from that. */
  readonly range: number;
}

export interface CurvilinearCase extends ChartRegion {
  readonly problem: Problem;
  readonly model: FlowModel;
  readonly density: number;
  readonly viscosity: number;
  readonly force: readonly Datum[] | undefined;
  readonly heat: HeatProperties | undefined;
  readonly turbulence: KEpsilonScales | undefined;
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

export function curvilinearCase(
  problem: Problem,
  chart: BlockChart,
  options: CurvilinearOptions,
  scales?: Partial<Scales>,
): CurvilinearCase {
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
export function detailOf({ problem, chart, segments, breaks }: CurvilinearCase): PerDirection<number> {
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
    const onSides = segments
      .filter((segment) => segment.direction === otherOf(direction) && !isPeriodic(segment))
      .flatMap((segment) => {
        const point = (fraction: number) => pointWithin(chart, segment, fraction);
        const chord = (fraction: number, axis: number) =>
          point(0.9999 * fraction + 1e-4)[axis] - point(0.9999 * fraction)[axis];
        const slopes = chart.cartesian
          ? []
          : [0, 1].map((axis) => surveyLine((fraction) => chord(fraction, axis)));
        const data = boundaryFormulas(problem.boundaries.get(segment.name ?? ''))
          .filter(varies)
          .map(({ at }) => surveyLine((fraction) => at([...point(fraction), time])));
        const sloping = slopes.filter(
          (slope) => slope.largest > 1e-4 * Math.max(slopes[0].largest, slopes[1].largest),
        );
        const { from, to } = ranges[direction];
        return [...sloping, ...data].map(
          ({ waveNumber }) => (waveNumber * (to - from)) / (segment.to - segment.from),
        );
      });
    return largestMagnitude([...onSides, ...inside]);
  });
}
