// A case without dimensions, in which lengths, speeds and pressures are about 1. Single precision needs that.
import type { Problem, Snapshot } from '@vcycle/core';
import {
  type BoundaryCondition,
  type Datum,
  type FlowModel,
  flowModel,
  type Scales,
} from '@vcycle/core/model';
import { pointOf, type Triangulation } from '@vcycle/mesh/triangles';

export interface ScaledFlow {
  readonly model: FlowModel;
  /** What 1 stands for. Pressures are less the model's hydrostatic one. */
  readonly units: { readonly length: number; readonly speed: number; readonly pressure: number };
  /** In those units. In laminar flow they add up to 1. Their ratio is a Reynolds number. */
  readonly density: number;
  readonly viscosity: number;
  /** In those units, at a point in the case's. */
  readonly force?: readonly Pick<Datum, 'at' | 'constant'>[];
  /** For each rim, in the case's units. Refinement keeps the rims in their order. */
  readonly conditions: readonly BoundaryCondition[];
}

function hydraulicDiameter({ points, rims }: Triangulation): number {
  let [area, perimeter] = [0, 0];
  for (const { nodes } of rims) {
    for (let k = 1; k < nodes.length; k++) {
      const [a, b] = [pointOf(points, nodes[k - 1]), pointOf(points, nodes[k])];
      area += ((a[0] + b[0]) / 2 - points[0]) * (b[1] - a[1]);
      perimeter += Math.hypot(b[0] - a[0], b[1] - a[1]);
    }
  }
  return (4 * area) / perimeter;
}

/** `problem` has its geometry, and `mesh` is its coarsest. Throws an InputError for a condition that does not fit. */
export function flowOf(problem: Problem, mesh: Triangulation, scales?: Partial<Scales>): ScaledFlow {
  const model = flowModel(problem, { length: hydraulicDiameter(mesh), ...scales });
  const { length, speed } = model.scales;
  const perForce = length / model.stress;
  return {
    model,
    units: { length, speed, pressure: model.stress },
    density: model.reynolds / (1 + model.reynolds),
    viscosity: 1 / (1 + model.reynolds),
    force: model.force?.map(({ at, constant }) => ({
      at: (point) => perForce * at(point),
      constant: constant && perForce * constant,
    })),
    conditions: mesh.rims.map(({ source }) => model.conditionAlong(source)),
  };
}

/** A checkpoint of format 1 has the whole weight of the fluid in its pressure, which is above that of the first outlet rim. */
export function scalesOfFormat1({ model, conditions }: ScaledFlow, { numbers }: Snapshot): Partial<Scales> {
  const outlet = model.problem.boundaries.get(
    conditions.find(({ pressure }) => pressure)?.name ?? '',
  )?.condition;
  return { speed: numbers.speed, weight: [0, 0], level: (outlet?.type === 'outlet' && outlet.pressure) || 0 };
}
