// What a case states that is allowed, but is seldom what its author means.
import type { Problem } from '../case/problem';
import { clamp } from '../clamp';
import { rangeOf } from '../ranges';
import { inner } from '../vectors';
import { brief, briefPoint, roughly } from '../wording';
import { conditionsOf } from './conditions';
import { flowModel } from './flow';
import { fluidAt } from './fluid';
import { hydrostaticPart, meanForce, periodsOf } from './hydrostatics';
import { strongestHeatSingularity } from './junctions';
import { boundarySamples } from './samples';
import { surveyOf } from './survey';

/** With T as r to a power below this, each tenfold smaller cell leaves over half of the error. */
const SLOW_EXPONENT = 0.15;

/** A point through which much heat passes, and which no mesh resolves. */
export function contactWarnings(problem: Problem): string[] {
  const steepest =
    problem.regions && problem.shape?.junctions?.().length && strongestHeatSingularity(flowModel(problem));
  if (!steepest || steepest.exponent > SLOW_EXPONENT) return [];
  const { at, exponent, held } = steepest;
  const [cause, advice] =
    held === undefined
      ? ['Good conductors touch', 'Let them share an edge, or leave a gap']
      : [
          `The given temperature of ${held} touches a good conductor`,
          `Leave an insulated length of wall between the two, or give the conductor's end a temperature too`,
        ];
  return [
    `${cause} at ${briefPoint(at)}. Heat passes through that one place, where T goes as r^${roughly(exponent)}, so temperatures converge very slowly and may not be those of a real device. ${advice}.`,
  ];
}

/** An outlet with one pressure all over it, across which the fluid at rest has not. */
export function outletWarnings(problem: Problem): string[] {
  const { physics, boundaries, dimensions } = problem;
  if (physics.model !== 'incompressible' || !(physics.bodyForce ?? physics.heat?.gravity)) return [];
  if ([...boundaries.values()].every(({ condition }) => condition.type !== 'outlet')) return [];
  // Fluid at the reference temperature weighs nothing, if the case has any.
  const [coldest, hottest] = surveyOf(problem).temperatures;
  const reference = physics.heat?.referenceTemperature ?? 0;
  const { weight } = fluidAt(
    physics,
    hottest >= coldest ? clamp(reference, coldest, hottest) : reference,
    dimensions,
  );
  const uniform = physics.bodyForce?.every(({ constant }) => constant !== undefined)
    ? meanForce(problem, 'bodyForce' in problem.physics ? problem.physics.bodyForce : undefined)
    : [];
  const force = hydrostaticPart(
    weight.map((part, axis) => part + (uniform.at(axis) ?? 0)),
    periodsOf(problem),
  );
  const formula = force.flatMap((part, axis) => (part ? `${brief(part)}*${'xyz'[axis]}` : [])).join(' + ');
  return [...conditionsOf(problem).values()].flatMap((condition) => {
    if (condition.pressure?.constant === undefined) return [];
    const own = boundarySamples(problem).filter((sample) => sample.condition === condition);
    const [least, most] = rangeOf(own.map(({ at }) => inner(force, at) - inner(force, own[0].at)));
    const size = Math.hypot(...own[0].at.map((part, axis) => part - own[own.length - 1].at[axis]));
    if (!(most - least > 1e-6 * Math.hypot(...force) * size)) return [];
    return `The outlet ${condition.name} has one pressure all over it, but the hydrostatic pressure varies by ${roughly(most - least)} across it, and the difference drives a flow of its own. If more of the same fluid lies beyond, give pressure: "${formula.replaceAll('+ -', '- ')}".`;
  });
}
