// What a turbulent case adds to a flow. All is in the flow's units, and per mass.
import { type Point, type Problem, turbulenceData } from '@vcycle/core';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { rimBoundaries } from '../boundary/conditions';
import { type Flow, flowOf } from '../flow';
import { developedChannel } from './channel';
import { frictionRatio } from './model';

export interface Turbulence {
  readonly k: number;
  readonly omega: number;
}

export interface TurbulentFlow extends Flow {
  /** The kinematic viscosity. */
  readonly nu: number;
  /** A guess at the friction velocity, from the Reynolds number. */
  readonly friction: number;
  /** For each rim: whether it is a wall, and the turbulence that it lets in, at a point in the case's units. */
  readonly walls: readonly boolean[];
  readonly inflows: readonly (((point: Point) => Turbulence) | undefined)[];
  readonly atStart: (point: Point) => Turbulence;
  readonly notes: readonly string[];
}

/** A start with less than this could leave the boundary layers laminar. It is an intensity of 5 % and a length of 0.035. */
export const BRISK: Turbulence = { k: 3.75e-3, omega: 3.2 };

function shorterSide({ points }: Triangulation): number {
  const extent = (axis: number) => {
    const values = points.filter((_, slot) => slot % 2 === axis);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  };
  return Math.min(extent(0), extent(1));
}

/** `problem` has its geometry, and `mesh` is its coarsest. Throws an InputError for a condition that does not fit. */
export function turbulentFlowOf(problem: Problem, mesh: Triangulation): TurbulentFlow {
  const { physics, boundaries, initial = {} } = problem;
  if (physics.model !== 'incompressible') throw new TypeError('supg solves only incompressible flow.');
  const flow = flowOf(problem, mesh, developedChannel(physics.viscosity / physics.density));
  const { speed, length } = flow.units;
  const data = turbulenceData(problem, { speed, length: shorterSide(mesh) });
  const scaled = ({ k, omega }: Turbulence) => ({ k: k / speed ** 2, omega: (omega * length) / speed });
  const names = new Map([...boundaries].map(([name, boundary]) => [boundary, name]));
  const owners = rimBoundaries(problem, mesh);
  const nu = flow.viscosity / flow.density;
  const chosen = data.inlets.size === 0 || initial.k !== undefined || initial.omega !== undefined;
  return {
    ...flow,
    nu,
    friction: frictionRatio(0.5 / nu),
    walls: owners.map(({ condition }) => condition.type === 'wall'),
    inflows: flow.conditions.map((condition, rim) => {
      const given = data.inlets.get(names.get(owners[rim]) ?? '');
      const developed = given?.developed && condition.kind === 'velocity' ? condition.eddies : undefined;
      return given && ((point) => scaled(developed?.(point) ?? given));
    }),
    atStart: (point) => (chosen ? scaled(data.atStart(point)) : BRISK),
    notes: data.notes,
  };
}
