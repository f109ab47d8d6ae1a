// Radiation in time, on a family of meshes.
import {
  brief,
  briefPoint,
  type Discretisation,
  type Formula,
  InputError,
  type KeyPath,
  type TimeLevel,
  type Point,
  type Problem,
  residualSize,
  type Runtime,
  type TimeSystem,
} from '@vcycle/core';
import { type FamilyGrid, gridsOf } from '../grids';
import { type CellMesh, pointAt } from '../mesh/cell-mesh';
import { meshFamily } from '../mesh/family';
import { edgePoint } from '../mesh/nodal-fields';
import type { AgglomerationOptions } from '../../method';
import { FrontNewton } from '../../solver/front';
import { Stepper } from '../../solver/stepper';
import { radiationEquations } from './equations';
import { radiationSolution, type RadiationSolution } from '../../solution/radiation';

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

export function radiationDiscretisation(
  problem: Problem,
  options: AgglomerationOptions,
): Discretisation<FamilyGrid, RadiationSolution> {
  const { physics, time, initial, diagnose } = problem;
  if (physics.model !== 'radiation-diffusion' || !time || !initial?.E || !initial.T)
    throw new TypeError('The case was not assessed.');
  const family = meshFamily(problem);

  const checked =
    (formula: Pick<Formula, 'at'>, path: KeyPath, mayBeZero = false) =>
    (at: Point) => {
      const value = formula.at(at);
      if (value < Infinity && (value > 0 || (mayBeZero && value === 0))) return value;
      const message = `is ${brief(value)} at ${briefPoint(at.slice(0, 2))}`;
      throw new InputError(
        diagnose(path, message, mayBeZero ? 'It cannot be below 0.' : 'It must be above 0 everywhere.'),
      );
    };
  const atomicNumber = checked(physics.atomicNumber, ['physics', 'atomicNumber']);
  const starts = [checked(initial.E, ['initial', 'E']), checked(initial.T, ['initial', 'T'])];
  const startOn = (mesh: CellMesh) => mesh.points.map((_, k) => starts[k & 1]([...pointAt(mesh, k >> 1), 0]));
  startOn(family.mesh(0));

  function march(
    runtime: Runtime,
    { level }: FamilyGrid,
    past: readonly TimeLevel<RadiationSolution>[],
  ): TimeSystem<RadiationSolution> {
    const mesh = family.mesh(level);
    const equations = radiationEquations(runtime, mesh, { atomicNumber, conductivity }, options);
    const stepper = new Stepper(runtime, equations, options);
    const solver = new FrontNewton(runtime, stepper, equations, options.krylov);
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
    load(past.at(-1)?.solution.values ?? startOn(mesh), state);
    if (past.length > 1) load(past[past.length - 2].solution.values, last);
    const times = past.length > 0 ? past.map((moment) => moment.time) : [0];
    const inlets = mesh.rim.flatMap((edge) =>
      edge.condition.incoming
        ? {
            ...edgePoint(mesh, edge),
            incoming: checked(edge.condition.incoming, [...edge.condition.path, 'incoming'], true),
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
        const standing = residualSize(runtime, stepper.operator, state, rhs);
        let squares = 0;
        for (let k = 0; k < size; k++) {
          squares += (rhs[k] * equations.scales[k >> 1]) ** 2;
          trend[k] = last[k] - earlier[k];
        }
        if (before !== undefined) stepper.move(state, trend, (to - now) / (now - before));
        return { standing, rounding: ROUNDING * Math.sqrt(squares) };
      },
      solve: (goal) => solver.solve(state, rhs, goal),
      solution() {
        const values = new Float64Array(size);
        for (let k = 0; k < size; k++) values[k] = state[2 * numbers[k >> 1] + (k & 1)];
        return radiationSolution(mesh, level, times[times.length - 1], values);
      },
      work: () => stepper.work(solver.steps),
    };
  }

  const { conductivity } = physics;
  const reference = family.describe(family.requested ?? 0).spacing;
  return {
    order: 2,
    erratic: physics.atomicNumber.uses.length > 0,
    ...gridsOf(
      family,
      { unknowns: 2, bytes: 2000 },
      (level) => (time.step * family.describe(level).spacing) / reference,
    ),
    open() {
      throw new TypeError('Radiation is solved only in time.');
    },
    march,
    restore: ({ numbers, arrays }) =>
      radiationSolution(family.mesh(numbers.level), numbers.level, numbers.time, arrays.values),
  };
}
