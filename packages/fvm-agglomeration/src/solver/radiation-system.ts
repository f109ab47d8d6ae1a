// Radiation on one mesh, one time step after another.
import {
  type Formula,
  type KeyPath,
  type Point,
  residualSize,
  type Runtime,
  type TimeLevel,
  type TimeSystem,
  type Work,
} from '@vcycle/core';
import type { PolygonMesh } from '../discretisation/mesh/polygon-mesh';
import type { MeshFamily } from '../discretisation/mesh/family';
import { edgePoint } from '../discretisation/mesh/nodal-fields';
import { radiationEquations } from '../discretisation/radiation/equations';
import type { RadiationMedium } from '../discretisation/radiation/geometry';
import { type AgglomerationOptions, withDefaultSolver } from '../options';
import { type RadiationSolution, radiationSolution } from '../solution/radiation';
import { radiationSolver, withEarlierWork } from './nonlinear';

/** What all the meshes of a case have in common. Its functions throw an InputError for a value out of range. */
export interface RadiationCase extends RadiationMedium {
  readonly family: MeshFamily;
  readonly options: AgglomerationOptions;
  /** The end of the first step, on any mesh, that the chosen solver left to the default one. */
  fallbackTime?: number;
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
  const size = mesh.points.length;
  const [state, rhs, trend] = [0, 1, 2].map(() => runtime.arena.doubles(size));
  const release = runtime.arena.mark();
  let equations = radiationEquations(runtime, mesh, radiation, options);
  let solver = radiationSolver(runtime, equations, options);
  const [numbers, volumes] = [equations.numbers.slice(), equations.levels[0].agglomerate.volumes.slice()];
  let mayFallBack =
    options.iteration === 'tuned' && (options.multigrid === 'fas' || options.relaxation === 'jacobi');
  let earlierWork: Work = { cycles: 0, workUnits: 0 };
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

  /** Makes the first guess of a step, from the last two states. */
  function extrapolate(): void {
    if (times.length < 3) return;
    const [before, now, to] = times.slice(-3);
    solver.steps.update(state, trend, (to - now) / (now - before));
  }

  /** Jacobi's smoother, linear or not, may fail where a front crosses many cells in a step. The step then begins again. */
  function fallBack(): void {
    const [{ perTime }, robust] = [equations, withDefaultSolver(options)];
    [mayFallBack, earlierWork] = [false, solver.work()];
    radiation.fallbackTime ??= times[times.length - 1];
    release();
    equations = Object.assign(radiationEquations(runtime, mesh, radiation, robust), { perTime });
    solver = radiationSolver(runtime, equations, robust);
    state.set(last);
    extrapolate();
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
      extrapolate();
      return { standing, rounding: ROUNDING * Math.sqrt(squares) };
    },
    *solve(goal) {
      const report = yield* solver.solve(state, rhs, goal);
      if (report.reason === 'converged' || !mayFallBack) return report;
      fallBack();
      return yield* solver.solve(state, rhs, goal);
    },
    solution() {
      const values = new Float64Array(size);
      for (let k = 0; k < size; k++) values[k] = state[2 * numbers[k >> 1] + (k & 1)];
      return radiationSolution(mesh, level, times[times.length - 1], values, radiation.fallbackTime);
    },
    work: () => withEarlierWork(solver.work(), earlierWork),
  };
}
