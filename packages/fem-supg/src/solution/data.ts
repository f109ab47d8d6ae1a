// What a solution is made from.
import type { Triangulation } from '@vcycle/mesh/triangles';
import type { FlowEquations } from '../discretisation/equations/flow-equations';
import type { ScaledFlow } from '../discretisation/flow';
import { fillMiddles } from '../discretisation/space';

/** Why the coupled solver stood in for SIMPLE: on this mesh, which is the coarsest level; or after a failure on this or a coarser one. */
export const FALLBACKS = [undefined, 'coarsest', 'failure'] as const;
export type Fallback = (typeof FALLBACKS)[number];

/** All in the case's units. Fields have a value at each of the mesh's points, middles too. */
export interface SupgData<Mesh extends Triangulation = Triangulation> {
  readonly level: number;
  readonly triangulation: Mesh;
  /** The squared error indicator of each cell, without units. */
  readonly indicators: Float64Array;
  /** The fraction of the case's density that it belongs to. In turbulent flow it is 0 if the solve failed, and else 1. */
  readonly reached: number;
  readonly fallback: Fallback;
  /** In the order of a node's. The pressure is above the model's hydrostatic one, and with no outlet, above any level. */
  readonly unknowns: readonly Float64Array[];
  /** For each point of each rim in turn: ∫ φ × the fluid's force on the boundary, with that pressure. */
  readonly reactions: Float64Array;
}

/** What 1 of each unknown stands for. */
export const unitsOf = ({ units: { speed, pressure, length } }: ScaledFlow) => [
  speed,
  speed,
  pressure,
  speed ** 2,
  Math.sqrt(length / speed),
];

/** Copies a state out of the arena. It must be that of the equations' last residual. `spare` is overwritten. */
export function dataOf<Mesh extends Triangulation>(
  equations: FlowEquations<Mesh>,
  state: Float64Array,
  spare: Float64Array,
) {
  const { space, flow, fields } = equations;
  const { mesh, nodeOfPoint, degree } = space;
  const unknowns = unitsOf(flow)
    .slice(0, fields)
    .map((unit, field) => {
      const values = new Float64Array(nodeOfPoint.length);
      for (let point = 0; point < values.length; point++)
        if (nodeOfPoint[point] >= 0) values[point] = unit * state[fields * nodeOfPoint[point] + field];
      return degree === 1 ? fillMiddles(mesh, values) : values;
    });
  const reactions = equations
    .reactions(state, spare)
    .map((force) => flow.units.pressure * flow.units.length * force);
  return { triangulation: mesh, unknowns, reactions, indicators: equations.indicators.slice() };
}

/** Before a mesh is solved. A failure on an earlier mesh stays on record. */
export const firstFallback = (guess: SupgData | undefined, isCoarsest: boolean): Fallback =>
  guess?.fallback === 'failure' ? 'failure' : isCoarsest ? 'coarsest' : undefined;
