// Radiation on one mesh, one time step after another.
import {
  type Formula,
  type KeyPath,
  type Point,
  residualSize,
  type Runtime,
  type TimeLevel,
  type TimeSystem,
} from '@vcycle/core';
import type { PolygonMesh } from '../discretisation/mesh/polygon-mesh';
import type { MeshFamily } from '../discretisation/mesh/family';
import { edgePoint } from '../discretisation/mesh/nodal-fields';
import { radiationEquations } from '../discretisation/radiation/equations';
import type { RadiationMedium } from '../discretisation/radiation/geometry';
import type { AgglomerationOptions } from '../options';
import { type RadiationSolution, radiationSolution } from '../solution/radiation';
import { radiationSolver } from './nonlinear';

/** What all the meshes of a case have in common. Its functions throw an InputError for a value out of range. */
export interface RadiationCase extends RadiationMedium {
  readonly family: MeshFamily;
  readonly options: AgglomerationOptions;
  /** E and T of each node. */
  startOn(mesh: PolygonMesh): Float64Array;
  /** The flux of the boundary at this place in the case. */
  incoming(flux: Pick<Formula, 'at'>, boundary: KeyPath): (at: Point) => number;
}

/** Of the size of the equations' terms. */
const ROUNDING = 1e-13;

/**
 * The weights of the new state, and of the last two, in the derivative by time: the backward difference of second
 * order, or of first order where there is just one state behind.
 */
function backwardDifference(step: number, before: number | undefined): number[] {
  const ratio = before === undefined ? 0 : step / before;
  return [(1 + 2 * ratio) / (1 + ratio), 1 + ratio, -(ratio * ratio) / (1 + ratio)].map(
    (weight) => weight / step,
  );
}

export function radiationSystem(
  runtime: Runtime,
  radiation: RadiationCase,
  level: number,
  past: readonly TimeLevel<RadiationSolution>[],
): TimeSystem<RadiationSolution> {
  const { options } = radiation;
  const mesh = radiation.family.mesh(level);
  const equations = radiationEquations(runtime, mesh, radiation, options);
  const solver = radiationSolver(runtime, equations, options);
  const { numbers } = equations;
  const {
    size,
    agglomerate: { volumes },
  } = equations.levels[0];
  const [state, rhs, trend] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  const [last, earlier] = [0, 1].map(() => new Float64Array(size));
  const load = (values: Float64Array, into: Float64Array) => {
    for (let k = 0; k < size; k++) into[2 * numbers[k >> 1] + (k & 1)] = values[k];
  };
  load(past.at(-1)?.solution.values ?? radiation.startOn(mesh), state);
  if (past.length > 1) load(past[past.length - 2].solution.values, last);
  const times = past.length > 0 ? past.map((moment) => moment.time) : [0];
  const inlets = mesh.boundaryEdges.flatMap((edge) =>
    edge.condition.incoming
      ? {
          ...edgePoint(mesh, edge),
          incoming: radiation.incoming(edge.condition.incoming, edge.condition.path),
        }
      : [],
  );

  /** Returns whether all that the past leaves is positive, as a positive solution needs. */
  function setHistory([own, ofLast, ofEarlier]: number[]): boolean {
    equations.perTime = own;
    for (let k = 0; k < size; k++) rhs[k] = volumes[k >> 1] * (ofLast * last[k] + ofEarlier * earlier[k]);
    return rhs.every((value) => value > 0);
  }

  return {
    beginStep(to) {
      const [now, before] = [times[times.length - 1], times.at(-2)];
      times.push(to);
      earlier.set(last);
      last.set(state);
      if (!setHistory(backwardDifference(to - now, before === undefined ? undefined : now - before)))
        setHistory(backwardDifference(to - now, undefined));
      for (const { edge, at, weight, incoming } of inlets)
        for (const node of [edge.from, edge.to]) rhs[2 * numbers[node]] += weight * incoming([...at, to]);
      const standing = residualSize(runtime, solver.steps.operator, state, rhs);
      let squares = 0;
      for (let k = 0; k < size; k++) {
        squares += (rhs[k] * equations.scales[k >> 1]) ** 2;
        trend[k] = last[k] - earlier[k];
      }
      if (before !== undefined) solver.steps.update(state, trend, (to - now) / (now - before));
      return { standing, rounding: ROUNDING * Math.sqrt(squares) };
    },
    solve: (goal) => solver.solve(state, rhs, goal),
    solution() {
      const values = new Float64Array(size);
      for (let k = 0; k < size; k++) values[k] = state[2 * numbers[k >> 1] + (k & 1)];
      return radiationSolution(mesh, level, times[times.length - 1], values);
    },
    work: () => solver.work(),
  };
}
