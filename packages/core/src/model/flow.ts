// An incompressible or low-Mach case as a method should solve it: with the state of rest taken out, and with the scales
// that make what is left about 1.
import type { Curve, Point, Problem } from '../case/problem';
import { narrowFeatures } from '../features/survey';
import { InputError } from '../input-error';
import { oncePerObject } from '../memoised';
import { sumOf } from '../sums';
import { type BoundaryCondition, conditionAlong, conditionsOf, surveyTimes, velocityAt } from './conditions';
import { type Fluid, fluidAt } from './fluid';
import { along, heldPart, inner, meanForce, periodsOf, type Rest, stratificationOf } from './hydrostatics';
import { boundarySamples, extentOf, interiorSamples, rangeOf } from './samples';
import { constantDatum, type Datum } from './walls';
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
/** The greatest speed in a turbulent duct, over the mean. */
const TURBULENT_PEAK = 1.2;
/** A difference below this fraction of what it is a difference of is rounding. */
const ROUNDING = 1e-11;

const largest = (values: readonly number[]) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

const referenceOf = ({ physics }: Problem) => ('heat' in physics && physics.heat?.referenceTemperature) || 0;

/** The sizes of what the boundary, and in a transient case the start, prescribe. */
export const surveyOf = oncePerObject((problem: Problem) => {
  const { physics, time, initial = {} } = problem;
  const found = { sliding: 0, streaming: 0, crossing: 0, heatFlux: 0 };
  const temperatures: number[] = [];
  let outflow = 0;
  for (const sample of boundarySamples(problem)) {
    const { at, normal, condition } = sample;
    const { type, permeable, openings, temperature = condition.backflowTemperature, heatFlux } = condition;
    for (const t of surveyTimes(problem)) {
      const velocity = velocityAt(sample, at, t);
      const blunt = 'turbulence' in physics && openings.length > 0;
      const speed = blunt ? TURBULENT_PEAK * Math.abs(openings[0].meanVelocity) : Math.hypot(...velocity);
      const kind = type === 'wall' ? 'sliding' : 'streaming';
      found[kind] = Math.max(found[kind], speed);
      found.crossing = Math.max(found.crossing, permeable ? Math.abs(inner(velocity, normal)) : 0);
      outflow += t === 0 ? sample.weight * inner(velocity, normal) : 0;
      found.heatFlux = Math.max(found.heatFlux, Math.abs(heatFlux?.at([...at, t]) ?? 0));
      if (temperature) temperatures.push(temperature.at([...at, t]));
    }
  }
  // What flows in must leave through the outlets, however small they are.
  const area = sumOf(
    boundarySamples(problem).map(({ condition, weight }) => (condition.pressure ? weight : 0)),
  );
  if (problem.dimensions === 3 && area > 0)
    found.streaming = Math.max(found.streaming, Math.abs(outflow) / area);
  const jets = narrowFeatures(problem).filter(({ path }) => path.at(-1) === 'velocity');
  const atStart = (datum: Datum | undefined) =>
    time && datum ? interiorSamples(problem).map((point) => datum.at([...point, 0])) : [];
  const jet = largest(jets.map(({ value }) => value));
  if (jet > found.sliding) found.streaming = Math.max(found.streaming, jet);
  found.streaming = largest([found.streaming, ...[initial.u, initial.v, initial.w].flatMap(atStart)]);
  const starting = atStart(initial.T ?? constantDatum(referenceOf(problem)));
  return { ...found, temperatures: rangeOf(temperatures.concat(starting)) };
});

/** The datum less a function, which is a constant 0 if nothing but rounding is left at these points. */
function reduced(datum: Datum, less: (point: Point) => number, points: readonly Point[], uses: string[]) {
  const at = (point: Point) => datum.at(point) - less(point);
  const size = largest(points.map(at));
  const vanishes = size <= ROUNDING * (largest(points.map(less)) + largest(points.map(datum.at)));
  const left: Datum = { at, smooth: datum.smooth, uses: [...new Set([...datum.uses, ...uses])] };
  return { size: vanishes ? 0 : size, datum: vanishes && datum.smooth ? constantDatum(0) : left };
}

function modelOf(problem: Problem, given: Partial<Scales>): FlowModel {
  const { physics, dimensions } = problem;
  const { sliding, streaming, crossing, heatFlux, temperatures } = surveyOf(problem);
  const [extent, axes] = [extentOf(problem), ['x', 'y', 'z'].slice(0, dimensions)];
  const [coldest, hottest] = temperatures;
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
  const { density, viscosity, conductivity, specificHeat, buoyancy } = fluid;
  const contrast = Math.max(hottest - coldest, heatFlux && (heatFlux * length) / conductivity / 4, 0);
  const { span = contrast || Math.abs(temperature) || 1 } = given;

  const layered = stratificationOf(problem, fluid, { origin, length, span });
  const { restTemperature = temperature, stratification = origin.map(() => 0) } = { ...layered, ...given };
  const uniform = meanForce(problem).map(
    (part, axis) => part + fluid.weight[axis] + buoyancy[axis] * (restTemperature - temperature),
  );
  const { weight = heldPart(uniform, periodsOf(problem)) } = given;
  const head = (point: Point) =>
    along(weight, point, origin) +
    (along(buoyancy, point, origin) * along(stratification, point, origin)) / 2;
  const atOutlets = boundarySamples(problem).filter(({ condition }) => condition.pressure);
  const first = atOutlets.at(0);
  const { level = first ? (first.condition.pressure?.at(first.at) ?? 0) - head(first.at) : 0 } = given;
  const hydrostatic = (point: Point) => level + head(point);

  const drives = { sliding, streaming, force: 0, pressure: 0 };
  const conditions = new Map(
    [...conditionsOf(problem)].map(([name, condition]) => {
      if (!condition.pressure) return [name, condition];
      const points = atOutlets.flatMap((sample) => (sample.condition === condition ? [sample.at] : []));
      // The weight is the size of the rounding where the outlet's own pressure is 0.
      const noise = ROUNDING * Math.hypot(...weight) * (length + 1e-4 * Math.hypot(...origin));
      const { size, datum } = reduced(condition.pressure, hydrostatic, points, axes);
      drives.pressure = Math.max(drives.pressure, size > noise ? size : 0);
      return [name, { ...condition, pressure: size > noise ? datum : constantDatum(0) }];
    }),
  );

  const layers = stratification.some(Boolean);
  const forces = weight.map((held, axis) => {
    const own = (physics.model === 'incompressible' && physics.bodyForce?.[axis]) || constantDatum(0);
    const less = (point: Point) =>
      held - fluid.weight[axis] + buoyancy[axis] * along(stratification, point, origin);
    const times = own.uses.includes('t') ? surveyTimes(problem) : [0];
    const inside = own.constant === undefined ? interiorSamples(problem) : [origin];
    const points = times.flatMap((t) => inside.map((point) => [...point, t]));
    // What the buoyancy of the stratification cancels moves nothing.
    const cancelled = buoyancy[axis] * (restTemperature - temperature);
    const { size } = reduced(own, () => less(origin) - cancelled, points, []);
    const constant = own.constant !== undefined && !layers;
    const at = (point: Point) => own.at(point) - less(point);
    const varying: Datum = { at, smooth: own.smooth, uses: layers ? axes : own.uses };
    return { size, datum: constant ? constantDatum(size && at(origin)) : varying };
  });
  drives.force = Math.hypot(...forces.map(({ size }) => size));

  const stirring = layers && layered ? 2 * layered.departure : contrast && span;
  const drive = length * (stirring * Math.hypot(...buoyancy) + drives.force) + drives.pressure;
  // The root of ρU² + drag × U = drive.
  const drag = (WALL_DRAG * viscosity) / length;
  const driven = (2 * drive) / (drag + Math.sqrt(drag * drag + 4 * density * drive));
  const { speed = Math.max(sliding, streaming, driven) || viscosity / (length * (density || 1)) } = given;
  const reynolds = (density * speed * length) / viscosity;
  return {
    problem,
    scales: { origin, length, speed, temperature, span, level, weight, restTemperature, stratification },
    fluid,
    heated: conductivity > 0,
    stress: density * speed ** 2 + (viscosity * speed) / length,
    reynolds,
    peclet: reynolds * Math.max(1, conductivity && (viscosity * specificHeat) / conductivity),
    conditions,
    conditionAlong: (curve) => conditionAlong(problem, curve, conditions),
    hydrostatic,
    temperatureAtStart: (point) =>
      problem.time ? referenceOf(problem) : restTemperature + along(stratification, point, origin),
    force: forces.some(({ datum }) => datum.constant !== 0) ? forces.map(({ datum }) => datum) : undefined,
    drives,
    temperatures,
    dragged: [...conditions.values()].some(({ dragged }) => dragged),
    closed: !first,
    sealed: !first && crossing <= 1e-4 * Math.max(sliding, streaming),
  };
}

/**
 * The problem needs its shape, unless its domain is a box. A method may fix some of the scales: the length that its grids
 * are graded by, or all of those of a checkpoint. Throws an InputError if the case has no one solution.
 */
export function flowModel(problem: Problem, given: Partial<Scales> = {}): FlowModel {
  const fault = illPosed(problem);
  if (fault) throw new InputError(fault);
  return modelOf(problem, given);
}
