// A case without dimensions: its units, and the coefficients of the equations in kernels/point.ts.
import {
  brief,
  briefPoint,
  difference,
  distance,
  InputError,
  integrate,
  type Point,
  type Problem,
} from '@vcycle/core';
import { type Block, lengthOf, tangentOf } from './blocks';
import { checked, placeOn, type Wall } from './walls';

export interface Units {
  readonly origin: Point;
  readonly length: number;
  readonly velocity: number;
  readonly stress: number;
  /** T = temperature + span × θ */
  readonly temperature: number;
  readonly span: number;
  readonly heatFlux: number;
}

export interface Coefficients {
  readonly inertia: number;
  readonly viscosity: number;
  readonly capacity: number;
  readonly conductivity: number;
  readonly gravity: Point;
  readonly expansion: number;
  readonly sutherland: number;
}

export interface Flow {
  readonly units: Units;
  readonly coefficients: Coefficients;
  readonly heated: boolean;
  /** Set for a gas: the density and the pressure of its mass at the unit temperature. */
  readonly gas?: { readonly density: number; readonly pressure: number };
  /** The conductivity that Nusselt numbers refer to. */
  readonly restConductivity: number;
  /** The weight of fluid at θ = 0, which the equations leave out: it adds this gradient, times P, to p. */
  readonly hydrostatic: Point;
  /** That of one outlet, or 0. The equations leave it out too. */
  readonly outletPressure: number;
  /** With no outlet, the pressure has no level of its own. */
  readonly closed: boolean;
  /** Whether no fluid crosses the boundary. */
  readonly sealed: boolean;
  /** The greater of the Reynolds and Péclet numbers. */
  readonly convection: number;
  /** The least and the greatest temperature that the walls prescribe. */
  readonly wallTemperatures: readonly [number, number];
  /** Per volume, in the case's units. */
  readonly bodyForce?: (at: Point) => Point;
}

/** Each border's data are looked at in up to this many places, and all of them in about `ALL_SAMPLES`. */
const SAMPLES = 64;
const ALL_SAMPLES = 4096;
/** Stokes flow in a box moves about this many times slower than its drive over its viscosity. */
const WALL_DRAG = 30;

function surveyWalls(problem: Problem, walls: readonly Wall[]) {
  const found = { speed: 0, through: 0, flux: 0, coldest: Infinity, hottest: -Infinity };
  let leakiest = walls[0];
  const steps = Math.min(SAMPLES, Math.ceil(ALL_SAMPLES / walls.length));
  for (const wall of walls) {
    for (let k = 0; k <= steps; k++) {
      const at = placeOn(wall, k / steps);
      const [u, v] = wall.velocity(at);
      found.speed = Math.max(found.speed, Math.hypot(u, v));
      found.flux = Math.max(found.flux, Math.abs(wall.heatFlux(at)));
      const [alongX, alongY] = u || v ? tangentOf(wall, k / steps) : [0, 0];
      const through = Math.abs(u * alongY - v * alongX);
      if (through > found.through) [found.through, leakiest] = [through, wall];
      if (!wall.fixes[2]) continue;
      const temperature = wall.temperature(at);
      found.coldest = Math.min(found.coldest, temperature);
      found.hottest = Math.max(found.hottest, temperature);
      if (temperature > 0 || problem.physics.model !== 'low-mach') continue;
      throw new InputError(
        problem.diagnose(
          [...wall.boundary.path, 'temperature'],
          `must be above zero, but is ${brief(temperature)} at ${briefPoint(at)}`,
          'Give an absolute temperature, as in kelvin.',
        ),
      );
    }
  }
  return { ...found, leakiest };
}

/** Sutherland's law, with its constant, the temperature and the result as shares of those at one temperature. */
export function viscosityAt(sutherland: number, temperature: number): number {
  return sutherland < 0 ? 1 : (temperature ** 1.5 * (1 + sutherland)) / (temperature + sutherland);
}

/** The properties of the fluid at a temperature, in the case's units. */
function fluidOf({ physics }: Problem, temperature: number) {
  if (physics.model === 'incompressible') {
    const { density, viscosity, heat } = physics;
    const { expansion = 0, referenceTemperature = 0, gravity = [0, 0], conductivity = 1 } = heat ?? {};
    const excess = -expansion * (temperature - referenceTemperature);
    return {
      density,
      viscosity,
      conductivity,
      capacity: heat?.specificHeat ?? 0,
      expansion,
      gravity,
      excess,
    };
  }
  if (physics.model !== 'low-mach') throw new TypeError(`There is no fluid for ${physics.model}.`);
  const law = physics.viscosity;
  const viscosity =
    typeof law === 'number'
      ? law
      : law.sutherland.reference *
        viscosityAt(
          law.sutherland.constant / law.sutherland.temperature,
          temperature / law.sutherland.temperature,
        );
  return {
    density: physics.pressure / (physics.gasConstant * physics.temperature),
    viscosity,
    conductivity: (physics.specificHeat * viscosity) / physics.prandtl,
    capacity: physics.specificHeat,
    expansion: 1 / temperature,
    gravity: physics.gravity ?? [0, 0],
    excess: 1,
  };
}

function bodyForceOf(problem: Problem): Flow['bodyForce'] {
  const given = problem.physics.model === 'incompressible' ? problem.physics.bodyForce : undefined;
  if (!given) return undefined;
  const [x, y] = given.map((formula, axis) => checked(problem, ['physics', 'bodyForce', axis], formula));
  return (at) => [x(at), y(at)];
}

function largestForce(force: (at: Point) => Point, blocks: readonly Block[]): number {
  const steps = Math.ceil(32 / Math.sqrt(blocks.length));
  let largest = 0;
  for (const block of blocks) {
    for (let k = 0; k < steps * steps; k++) {
      const at = block.at(((k % steps) + 0.5) / steps, (Math.floor(k / steps) + 0.5) / steps);
      largest = Math.max(largest, Math.hypot(...force(at)));
    }
  }
  return largest;
}

/** `length` is the width of the domain where it is typical. */
export function flowOf(
  problem: Problem,
  blocks: readonly Block[],
  walls: readonly Wall[],
  length: number,
): Flow {
  const { physics } = problem;
  const gas = physics.model === 'low-mach' ? physics : undefined;
  const heated = !!gas || (physics.model === 'incompressible' && !!physics.heat);
  const { speed, through, flux, coldest, hottest, leakiest } = surveyWalls(problem, walls);
  const closed = walls.every(({ kind }) => kind !== 'open');
  const sealed = closed && through <= 1e-4 * speed;
  if (gas && !sealed)
    throw new InputError(
      problem.diagnose(
        [...leakiest.boundary.path, 'velocity'],
        'crosses the wall, but the gas of low-mach flow is enclosed',
        'Let the wall slide along itself.',
      ),
    );

  const temperature = hottest >= coldest ? (coldest + hottest) / 2 : (gas?.temperature ?? 0);
  const { density, viscosity, conductivity, capacity, expansion, gravity, excess } = fluidOf(
    problem,
    temperature,
  );
  const span =
    Math.max(hottest - coldest, (flux * length) / conductivity / 4, 0) || Math.abs(temperature) || 1;
  const stirred = hottest > coldest || flux > 0;
  const buoyancy = gravity.map((part) => density * expansion * span * part);
  const wholeForce = bodyForceOf(problem);
  // In a sealed vessel, only the pressure feels the uniform part of a force.
  const uniform = wholeForce && sealed ? wholeForce(blocks[0].at(0.5, 0.5)) : [0, 0];
  const bodyForce = wholeForce && ((at: Point) => difference(wholeForce(at), uniform));
  const pressures = walls.filter(({ kind }) => kind === 'open').map(({ pressure }) => pressure);
  const drive =
    length * ((stirred ? Math.hypot(...buoyancy) : 0) + (bodyForce ? largestForce(bodyForce, blocks) : 0)) +
    pressures.reduce((most, pressure) => Math.max(most, Math.abs(pressure - pressures[0])), 0);
  // The root of ρU² + drag × U = drive.
  const drag = (WALL_DRAG * viscosity) / length;
  const driven = (2 * drive) / (drag + Math.sqrt(drag * drag + 4 * density * drive));
  const velocity = Math.max(speed, driven) || viscosity / (length * (density || 1));
  const stress = density * velocity ** 2 + (viscosity * velocity) / length;
  const heatFlux = span * (density * capacity * velocity + conductivity / length);
  const law = gas?.viscosity;

  return {
    units: { origin: blocks[0].at(0, 0), length, velocity, stress, temperature, span, heatFlux },
    coefficients: {
      inertia: (density * velocity ** 2) / stress,
      viscosity: (viscosity * velocity) / length / stress,
      capacity: (density * capacity * velocity * span) / heatFlux,
      conductivity: (conductivity * span) / length / heatFlux,
      gravity: buoyancy.map((part) => (part * length) / stress),
      expansion: gas ? span / temperature : 0,
      sutherland: typeof law === 'object' ? law.sutherland.constant / temperature : -1,
    },
    heated,
    gas: gas && { density, pressure: density * gas.gasConstant * temperature },
    restConductivity: fluidOf(problem, gas?.temperature ?? 0).conductivity,
    hydrostatic: gravity.map((part, axis) => ((density * excess * part + uniform[axis]) * length) / stress),
    outletPressure: pressures.at(0) ?? 0,
    closed,
    sealed,
    convection: density * velocity * length * Math.max(1 / viscosity, capacity / conductivity),
    wallTemperatures: [coldest, hottest],
    bodyForce,
  };
}

/** The net heat that the walls' fluxes bring in, and the sum of their sizes. */
export function heatInput(walls: readonly Wall[]): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  for (const wall of walls) {
    const pace = (share: number) => {
      const [low, high] = [Math.max(0, share - 1e-5), Math.min(1, share + 1e-5)];
      return distance(wall.at(low), wall.at(high)) / (high - low);
    };
    const flux = (share: number) => wall.heatFlux(placeOn(wall, share));
    const size =
      lengthOf((share) => wall.at(share)) * integrate((at) => Math.abs(flux(at)), 0, 1, Infinity, 8);
    net += integrate((share) => flux(share) * pace(share), 0, 1, 1e-9 * size, 8);
    gross += size;
  }
  return { net, gross };
}
