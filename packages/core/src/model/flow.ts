// An incompressible or low-Mach case as a method should solve it: with the state of rest taken out, and with the scales
// that make what is left about 1.
import type { Curve, Point, Problem } from '../case/problem';
import { InputError } from '../input-error';
import { type BoundaryCondition, conditionAlong, conditionsOf } from './conditions';
import { type Fluid, fluidAt } from './fluid';
import { along, heldPart, meanForce, periodsOf, type Rest, stratificationOf } from './hydrostatics';
import { hydrostaticPressure, reducedForce, reducedPressure } from './reduced';
import { boundarySamples, extentOf, largest } from './samples';
import { referenceOf, surveyOf } from './survey';
import type { Datum } from './walls';
import { illPosed } from './well-posed';

/** Plain numbers, which a checkpoint stores. */
export interface Scales extends Rest {
  readonly length: number;
  readonly speed: number;
  /** The middle of the temperatures that the case gives, and a typical difference between temperatures. */
  readonly temperature: number;
  readonly span: number;
}

export interface FlowModel {
  readonly problem: Problem;
  readonly scales: Scales;
  /** At `scales.temperature`. */
  readonly fluid: Fluid;
  readonly heated: boolean;
  /** ρU² + μU/L, which suits creeping and fast flow alike. */
  readonly stress: number;
  readonly reynolds: number;
  /** The greater of the Reynolds and Péclet numbers. */
  readonly peclet: number;
  /** By name. Each outlet's pressure is less `hydrostatic`. */
  readonly conditions: ReadonlyMap<string, BoundaryCondition>;
  readonly conditionAlong: (curve: Curve) => BoundaryCondition;
  /** The pressure that is taken out. Add it to the pressure and the tractions that are solved for. */
  readonly hydrostatic: (point: Point) => number;
  /** Where the case has no initial T: that of rest, or in a transient case the reference. */
  readonly temperatureAtStart: (point: Point) => number;
  /** The force per volume that is left, if any, besides `fluid.buoyancy` × (T − `scales.temperature`). */
  readonly force: readonly Datum[] | undefined;
  /** The greatest speed of a wall and of an inlet, and the greatest force and outlet pressure that are left. */
  readonly drives: Readonly<Record<'sliding' | 'streaming' | 'force' | 'pressure', number>>;
  /** The least and the greatest temperature that the case gives. */
  readonly temperatures: readonly [number, number];
  /** Whether a developed inlet lies beside a wall that moves along the flow. */
  readonly dragged: boolean;
  /** With no outlet, the pressure has no level of its own. */
  readonly closed: boolean;
  /** Whether no fluid crosses the boundary. */
  readonly sealed: boolean;
}

/** Stokes flow in a box moves about this many times slower than its drive over its viscosity. */
const WALL_DRAG = 30;

/** All of the scales but the speed; and the difference of temperature that can stir the fluid. */
function restOf(problem: Problem, given: Partial<Scales>) {
  const { physics, dimensions } = problem;
  const {
    heatFlux,
    temperatures: [coldest, hottest],
  } = surveyOf(problem);
  const extent = extentOf(problem);
  const {
    origin = extent.map(([low, high]) => (low + high) / 2),
    length = Math.min(...extent.map(([low, high]) => high - low)),
    temperature = hottest >= coldest
      ? (coldest + hottest) / 2
      : 'temperature' in physics
        ? physics.temperature
        : 0,
  } = given;
  const fluid = fluidAt(physics, temperature, dimensions);
  const contrast = Math.max(hottest - coldest, heatFlux && (heatFlux * length) / fluid.conductivity / 4, 0);
  const { span = contrast || Math.abs(temperature) || 1 } = given;

  const found = stratificationOf(problem, fluid, { origin, length, span });
  const layered = given.stratification?.some(Boolean) === false ? undefined : found;
  const { restTemperature = temperature, stratification = origin.map(() => 0) } = { ...layered, ...given };
  const uniform = meanForce(problem).map(
    (part, axis) => part + fluid.weight[axis] + fluid.buoyancy[axis] * (restTemperature - temperature),
  );
  const { weight = heldPart(uniform, periodsOf(problem)) } = given;
  const rest = { origin, level: 0, weight, restTemperature, stratification };
  // The level makes the pressure of rest that of the first outlet, at one of its points.
  const outlet = boundarySamples(problem).find(({ condition }) => condition.pressure);
  const {
    level = outlet?.condition.pressure
      ? outlet.condition.pressure.at(outlet.at) - hydrostaticPressure(rest, fluid.buoyancy)(outlet.at)
      : 0,
  } = given;
  const stirring = layered ? 2 * layered.departure : contrast && span;
  return { rest: { ...rest, level, length, temperature, span }, fluid, stirring };
}

/**
 * The problem needs its shape, unless its domain is a box. A method may fix some of the scales: the length that its grids
 * are graded by, or all of those of a checkpoint. Throws an InputError if the case has no one solution.
 */
export function flowModel(problem: Problem, given: Partial<Scales> = {}): FlowModel {
  const fault = illPosed(problem);
  if (fault) throw new InputError(fault);
  const { sliding, streaming, crossing, temperatures } = surveyOf(problem);
  const { rest, fluid, stirring } = restOf(problem, given);
  const [{ density, viscosity, conductivity, specificHeat, buoyancy }, { origin, length }] = [fluid, rest];
  const stated = [...conditionsOf(problem).values()];
  const pressures = stated.map((own) => own.pressure && reducedPressure(problem, rest, buoyancy, own));
  const conditions = new Map(stated.map((own, k) => [own.name, { ...own, pressure: pressures[k]?.datum }]));
  const forces = origin.map((_, axis) => reducedForce(problem, rest, fluid, axis));
  const force = Math.hypot(...forces.map(({ size }) => size));
  const pressure = largest(pressures.map((own) => own?.size ?? 0));

  // The root of ρU² + drag × U = drive.
  const drive = length * (stirring * Math.hypot(...buoyancy) + force) + pressure;
  const drag = (WALL_DRAG * viscosity) / length;
  const driven = (2 * drive) / (drag + Math.sqrt(drag * drag + 4 * density * drive));
  const { speed = Math.max(sliding, streaming, driven) || viscosity / (length * (density || 1)) } = given;
  const reynolds = (density * speed * length) / viscosity;
  const closed = !pressures.some(Boolean);
  return {
    problem,
    scales: { ...rest, speed },
    fluid,
    heated: conductivity > 0,
    stress: density * speed ** 2 + (viscosity * speed) / length,
    reynolds,
    peclet: reynolds * Math.max(1, conductivity && (viscosity * specificHeat) / conductivity),
    conditions,
    conditionAlong: (curve) => conditionAlong(problem, curve, conditions),
    hydrostatic: hydrostaticPressure(rest, buoyancy),
    temperatureAtStart: (point) =>
      problem.time ? referenceOf(problem) : rest.restTemperature + along(rest.stratification, point, origin),
    force: forces.some(({ datum }) => datum.constant !== 0) ? forces.map(({ datum }) => datum) : undefined,
    drives: { sliding, streaming, force, pressure },
    temperatures,
    dragged: stated.some(({ dragged }) => dragged),
    closed,
    sealed: closed && crossing <= 1e-4 * Math.max(sliding, streaming),
  };
}
