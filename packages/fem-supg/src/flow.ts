// A case without dimensions, in which lengths, speeds and pressures are about 1. Single precision needs that.
import { type Formula, type Point, type Problem } from '@vcycle/core';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';
import { type Developed, type RimCondition, rimConditions } from './boundary/conditions';

export interface Flow {
  readonly problem: Problem;
  /** What 1 stands for. A pressure of 0 stands for `level`. */
  readonly units: {
    readonly length: number;
    readonly speed: number;
    readonly pressure: number;
    readonly level: number;
  };
  /** In those units. They add up to 1, and their ratio is a Reynolds number. */
  readonly density: number;
  readonly viscosity: number;
  /** In those units, at a point in the case's. */
  readonly force?: readonly Pick<Formula, 'at' | 'constant'>[];
  /** For each rim, in the case's units. Refinement keeps the rims in their order. */
  readonly conditions: readonly RimCondition[];
  /** With no outlet, the pressure has no level of its own. */
  readonly enclosed: boolean;
}

const MOST_SAMPLES = 4096;
/** ρU² of turbulent flow in a duct, over the pressure difference that drives it, or over its width times the force. */
const TURBULENT_INERTIA = { pressure: 4, force: 100 };

function measure({ points, rims }: Triangulation): { area: number; perimeter: number } {
  let [area, perimeter] = [0, 0];
  for (const { nodes } of rims) {
    for (let k = 1; k < nodes.length; k++) {
      const [a, b] = [pointOf(points, nodes[k - 1]), pointOf(points, nodes[k])];
      area += ((a[0] + b[0]) / 2 - points[0]) * (b[1] - a[1]);
      perimeter += Math.hypot(b[0] - a[0], b[1] - a[1]);
    }
  }
  return { area, perimeter };
}

function fastestBoundary({ points, rims }: Triangulation, conditions: readonly RimCondition[]): number {
  let fastest = 0;
  conditions.forEach((condition, rim) => {
    if (condition.kind !== 'velocity') return;
    const { nodes } = rims[rim];
    for (let k = 1; k < nodes.length; k++) {
      const [a, b] = [pointOf(points, nodes[k - 1]), pointOf(points, nodes[k])];
      for (const t of [0.1, 0.3, 0.5, 0.7, 0.9])
        fastest = Math.max(
          fastest,
          Math.hypot(...condition.at([a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])])),
        );
    }
  });
  return fastest;
}

/** The greatest body force, or in a closed vessel, where a uniform one moves nothing, its greatest variation. */
function strongestForce(
  { points, cells }: Triangulation,
  force: readonly Formula[],
  closed: boolean,
): number {
  const step = 6 * Math.ceil(cells.length / 6 / MOST_SAMPLES);
  const samples: Point[] = [];
  for (let first = 0; first < cells.length; first += step) {
    const corners = [0, 1, 2].map((k) => pointOf(points, cells[first + k]));
    const centre = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis] / 3, 0));
    samples.push(force.map(({ at }) => at(centre)));
  }
  const [x, y] = closed ? samples[0] : [0, 0];
  return Math.max(...samples.map((sample) => Math.hypot(sample[0] - x, sample[1] - y)));
}

/** `problem` has its geometry, and `mesh` is its coarsest. Throws an InputError for a condition that does not fit. */
export function flowOf(problem: Problem, mesh: Triangulation, developed?: Developed): Flow {
  const { physics } = problem;
  if (physics.model !== 'incompressible') throw new TypeError('supg solves only incompressible flow.');
  const { density, viscosity, bodyForce } = physics;
  const conditions = rimConditions(problem, mesh, developed);
  const { area, perimeter } = measure(mesh);
  const length = (4 * area) / perimeter;
  const pressures = conditions.flatMap((condition) =>
    condition.kind === 'outlet' ? condition.pressure : [],
  );
  const level = pressures.at(0) ?? 0;
  const closed = conditions.every(({ kind }) => kind === 'velocity' || kind === 'slip');

  // A pressure difference is balanced by viscosity, as in a channel, or by inertia.
  const difference = pressures.reduce((most, pressure) => Math.max(most, Math.abs(pressure - level)), 0);
  const forced = bodyForce ? length * strongestForce(mesh, bodyForce, closed) : 0;
  const fastest = fastestBoundary(mesh, conditions);
  const push = difference + forced;
  const inertia =
    physics.turbulence && fastest === 0
      ? TURBULENT_INERTIA.pressure * difference + TURBULENT_INERTIA.force * forced
      : push;
  const pushed = Math.min((push * length) / (32 * viscosity), Math.sqrt(inertia / density) || 0);
  const speed = Math.max(fastest, pushed) || viscosity / (density || 1) / length;
  const pressure = density * speed ** 2 + (viscosity * speed) / length;
  const perForce = length / pressure;
  return {
    problem,
    units: { length, speed, pressure, level },
    density: (density * speed ** 2) / pressure,
    viscosity: (viscosity * speed) / length / pressure,
    force: bodyForce?.map(({ at, constant }) => ({
      at: (point) => perForce * at(point),
      constant: constant === undefined ? undefined : perForce * constant,
    })),
    conditions,
    enclosed: pressures.length === 0,
  };
}
