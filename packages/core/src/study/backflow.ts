// Fluid that enters through an outlet of a case with heat or scalars.
import { type Curve, type Problem, scalarsOf } from '../case/problem';
import type { BoundaryPoint, Singularity, Solution } from '../method/solution';
import { cornerBetween } from '../model/corners';
import { linksOf } from '../model/curves';
import type { FlowModel } from '../model/flow';
import { distance } from '../plane';
import { areaAt, normalVelocityOn } from '../quantities/rules';
import { typicalValue } from '../quantities/typical';
import { sumOf } from '../sums';
import { listOf, roughly } from '../wording';

/** Slower flow than this fraction of the typical speed is the scheme's noise. */
const NOISE = 1e-6;

/** The points of an outlet, each with the speed at which fluid enters there. That is negative where it leaves. */
function inflowsOf(solution: Solution, name: string): (BoundaryPoint & { inflow: number })[] {
  return solution.boundary(name).map((point) => ({ ...point, inflow: -normalVelocityOn(solution, point) }));
}

/**
 * Gives a solution the singular points that an outlet's temperature brings: where the flow through it turns, and where
 * fluid enters beside a boundary at another temperature.
 */
export function withBackflowSingularities<S extends Solution>(model: FlowModel, solution: S, time = 0): S {
  const outlets = [...model.conditions.values()].filter(({ backflowTemperature }) => backflowTemperature);
  if (outlets.length === 0 || model.problem.dimensions === 3) return solution;
  const { next, previous } = linksOf(model.problem);
  const segmentOf = (curve: Curve) => {
    const own = model.conditionAlong(curve);
    return { ...curve, condition: { ...own, temperature: own.temperature ?? own.backflowTemperature } };
  };
  const found = outlets.flatMap(({ name, curves }) => {
    const points = inflowsOf(solution, name);
    const enters = ({ inflow }: (typeof points)[number]) => inflow > NOISE * model.scales.speed;
    const turns = points.slice(1).flatMap((point, k): Singularity[] => {
      const radius = point.weight + points[k].weight;
      if (enters(point) === enters(points[k]) || distance(point.at, points[k].at) > radius) return [];
      const at = point.at.map((part, axis) => (part + points[k].at[axis]) / 2);
      return [
        { at, radius, unbounded: ['nusselt'], boundaries: [], cause: 'the flow through the outlet turns' },
      ];
    });
    const corners = curves
      .flatMap((curve) => [
        [previous.get(curve), curve],
        [curve, next.get(curve)],
      ])
      .flatMap(([before, after]) => {
        const corner = before && after && cornerBetween(model, segmentOf(before), segmentOf(after), time);
        if (!corner?.temperatureJumps) return [];
        const nearest = points.reduce((a, b) =>
          distance(b.at, corner.at) < distance(a.at, corner.at) ? b : a,
        );
        return enters(nearest) ? [{ ...corner, radius: 2 * nearest.weight }] : [];
      });
    return [...corners, ...turns];
  });
  return Object.defineProperty(solution, 'singularities', {
    value: [...(solution.singularities ?? []), ...found],
  });
}

/** For each outlet that lets fluid in, and does not give its temperature or its scalars. */
export function backflowWarnings(problem: Problem, solution: Solution | undefined): string[] {
  const { physics, boundaries } = problem;
  const heated = physics.model === 'low-mach' || (physics.model === 'incompressible' && !!physics.heat);
  return [...boundaries].flatMap(([name, { condition }]) => {
    if (!solution || condition.type !== 'outlet') return [];
    const cold = heated && !condition.temperature;
    const scalars = scalarsOf(problem).flatMap(([own]) =>
      Object.hasOwn(condition.scalars ?? {}, own) ? [] : own,
    );
    if (!cold && scalars.length === 0) return [];
    const points = inflowsOf(solution, name);
    const least = NOISE * typicalValue(problem, 'u');
    const total = (speed: (inflow: number) => number) =>
      sumOf(points.map((point) => speed(point.inflow) * areaAt(problem, point)));
    const entering = total((inflow) => (inflow > least ? inflow : 0));
    if (!(entering > 0)) return [];
    const both = (ofHeat: string, ofScalars: string) =>
      listOf([...(cold ? [ofHeat] : []), ...(scalars.length > 0 ? [ofScalars] : [])]);
    const unknown = both(
      'how warm that fluid is',
      `how much ${listOf(scalars)} ${cold ? 'it' : 'that fluid'} holds`,
    );
    return `Fluid enters through the outlet ${name}${problem.time ? ' at the last time' : ''}, at a flow rate of ${roughly(entering)}, which is ${roughly((100 * entering) / total(Math.abs))} % of all that crosses it. The case does not say ${unknown}, so it takes the ${both('temperature', 'scalars')} of the fluid just inside. Give the outlet ${both('a temperature', 'scalars')}.`;
  });
}
