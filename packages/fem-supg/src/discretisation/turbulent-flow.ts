// What a turbulent case adds to a flow. Its equations are per mass, so its density is 1.
import { InputError, memoised, type Point, type Problem, turbulenceData } from '@vcycle/core';
import {
  extentOf,
  type FlowModel,
  nearestOf,
  type Opening,
  type Scales,
  inletVelocity,
} from '@vcycle/core/model';
import type { Triangulation } from '@vcycle/mesh/triangles';
import { type ScaledFlow, flowOf } from './flow';
import { developedChannel } from './boundary/channel';
import { frictionRatio } from './equations/wilcox';

export interface KOmega {
  readonly k: number;
  readonly omega: number;
}

export interface TurbulentFlow extends ScaledFlow {
  /** A guess at the friction velocity, from the Reynolds number. */
  readonly friction: number;
  /** For each rim: whether it is a wall, and the turbulence that it lets in, at a point in the case's units. */
  readonly walls: readonly boolean[];
  readonly inflows: readonly (((point: Point) => KOmega) | undefined)[];
  readonly atStart: (point: Point) => KOmega;
  readonly notes: readonly string[];
}

/** A start with less than this could leave the boundary layers laminar. It is an intensity of 5 % and a length of 0.035. */
export const DEFAULT_START: KOmega = { k: 3.75e-3, omega: 3.2 };

const shorterSide = (problem: Problem) => Math.min(...extentOf(problem).map(([low, high]) => high - low));

/** ρU² of turbulent flow in a duct, over the pressure difference that drives it, or over its width times the force. */
const DUCT_INERTIA = { pressure: 4, force: 100 };

/** A turbulent flow that is driven only by pressures and forces runs faster than the model's scale, and the wall cells are sized by its speed. */
function speedOf({ scales: { speed, length }, drives, fluid }: FlowModel): number {
  const [pressure, force] = [drives.pressure, drives.force * length];
  const turbulent = Math.sqrt(
    (DUCT_INERTIA.pressure * pressure + DUCT_INERTIA.force * force) / fluid.density,
  );
  const laminar = ((pressure + force) * length) / (32 * fluid.viscosity);
  return (drives.wallSpeed + drives.inletSpeed === 0 && Math.min(laminar, turbulent)) || speed;
}

/** `problem` has its geometry, and `mesh` is its coarsest. Throws an InputError for a condition that does not fit. */
export function turbulentFlowOf(
  problem: Problem,
  mesh: Triangulation,
  scales?: Partial<Scales>,
): TurbulentFlow {
  const { initial = {} } = problem;
  const flow = flowOf(problem, mesh, scales ?? { speed: speedOf(flowOf(problem, mesh).model) });
  const { fluid, drives } = flow.model;
  if (drives.pressure > 0 && flow.conditions.every(({ type }) => type !== 'inlet'))
    throw new InputError(
      problem.diagnose(
        ['boundaries'],
        'supg cannot tell the profile or the turbulence of a flow that enters through an outlet',
        'Make it an inlet, or drive periodic boundaries by a bodyForce.',
      ),
    );
  const channelIn = memoised((opening: Opening) =>
    developedChannel(opening, fluid.viscosity / fluid.density),
  );
  const { speed, length } = flow.units;
  const data = turbulenceData(problem, { speed, length: shorterSide(problem) });
  const scaled = ({ k, omega }: KOmega) => ({ k: k / speed ** 2, omega: (omega * length) / speed });
  const nu = flow.viscosity / flow.density;
  const chosen = data.inlets.size === 0 || initial.k !== undefined || initial.omega !== undefined;
  return {
    ...flow,
    density: 1,
    viscosity: nu,
    units: { speed, length, pressure: flow.units.pressure * flow.density },
    force: flow.force?.map(({ at, constant }) => ({
      at: (point) => at(point) / flow.density,
      constant: constant && constant / flow.density,
    })),
    friction: frictionRatio(0.5 / nu),
    conditions: flow.conditions.map((own) =>
      own.openings.length > 0
        ? { ...own, velocity: inletVelocity(own.openings, (opening) => channelIn(opening).speed) }
        : own,
    ),
    walls: flow.conditions.map(({ type }) => type === 'wall'),
    inflows: flow.conditions.map(({ name, openings }) => {
      const given = data.inlets.get(name);
      const developed = (point: Point, opening = nearestOf(openings, point)) =>
        channelIn(opening).turbulence?.(opening.locate(point).place);
      return given && ((point) => scaled((given.developed && developed(point)) || given));
    }),
    atStart: (point) => (chosen ? scaled(data.atStart(point)) : DEFAULT_START),
    notes: data.notes,
  };
}
