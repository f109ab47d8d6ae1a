// The solve on one grid: Newton's method, led by continuation in the density from creeping flow to the case's.
import {
  continuation,
  followingInitial,
  type GridSystem,
  residualSize,
  type Runtime,
  sumOf,
} from '@vcycle/core';
import { atPoints, inSpatialOrder, onOtherMesh, onSameMesh, range, removeDirections } from '@vcycle/fem';
import { boundaryValues } from '../boundary/values';
import type { HpGrid } from '../grids';
import { hasInvertedCell } from '../inverted';
import { type Context, HpSolution, type SolutionData } from '../solution/solution';
import { inCase, propertiesOf } from '../units';
import { Equations } from './equations';
import { NewtonKrylov } from './newton-krylov';

/** A Reynolds number that Newton's method reaches from creeping flow. */
const EASY_REYNOLDS = 200;
/**
 * Reynolds numbers of the mean spacing of nodes. A grid on the way to finer ones is not solved above the first, and a solve
 * that fails below the second does not fail for want of a finer grid.
 */
const NODE_REYNOLDS = { most: 100, resolved: 10 };

export function openSystem(
  runtime: Runtime,
  context: Context,
  grid: HpGrid,
  guess: SolutionData | undefined,
): GridSystem<HpSolution> {
  const { model } = context;
  const mesh = inSpatialOrder(grid.mesh());
  const equations = new Equations(runtime, model, mesh, grid.degree);
  const { space, fields, constraints, volumes } = equations;
  const inverted = hasInvertedCell(model, grid, space);
  const newtonKrylov = new NewtonKrylov(runtime, equations);
  const { solver } = newtonKrylov;
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(equations.size));
  const given = boundaryValues(runtime, model, space, equations.patches);
  const masses = equations.masses();

  /** Makes the state these values at the points, but for the velocities that are given. */
  function startFrom(values: Float64Array): void {
    space.nodeOfPoint.forEach((node, point) => {
      for (let k = 0, at = fields * node; k < fields; k++, at++)
        state[at] = constraints.free[at] ? values[fields * point + k] : given[at];
    });
    removeDirections(constraints, fields, state);
    equations.linearPressure?.interpolate(state);
  }
  state.set(given);
  const restResidual = residualSize(runtime, equations, state, rhs);
  if (guess)
    startFrom((guess.mesh === mesh ? onSameMesh : onOtherMesh)(guess.space, space, guess.values, fields));
  let first = state.slice();
  let reached = guess?.reached ?? 0;

  const { density } = propertiesOf(model);
  function moveTo(fraction: number): void {
    equations.parameters = { ...equations.parameters, density: fraction * density };
    reached = fraction;
  }
  const nodeReynolds =
    model.reynolds * (sumOf(volumes.map((volume) => volume ** (1 / space.dimensions))) / volumes.length);
  const limit = grid.last ? 1 : NODE_REYNOLDS.most / nodeReynolds;

  const system: GridSystem<HpSolution> = {
    restResidual,
    swift: true,
    work: () => ({
      cycles: newtonKrylov.cycles,
      workUnits: equations.multigrid.workUnits,
      details: {
        degree: grid.degree,
        newtonSteps: newtonKrylov.newtonSteps,
        jacobianProducts: equations.products,
      },
    }),
    *solve(goal) {
      if (inverted) return { reason: 'too-coarse', residuals: [] };
      const start = reached;
      if (start === 0 && restResidual > 0) {
        // Fluid at rest beside a moving boundary is a poor place to linearise, and creeping flow a good one.
        moveTo(0);
        solver.smooth(state, rhs, 1);
        first = state.slice();
      }
      const report = yield* continuation(
        {
          ...{ state, rhs, start, moveTo },
          reset: () => {
            state.set(first);
          },
          easy: EASY_REYNOLDS / model.reynolds,
          solver: () => solver,
          limit: () => limit,
        },
        goal,
      );
      const hopeless = reached * nodeReynolds < NODE_REYNOLDS.resolved;
      moveTo(report.reached);
      return { ...report, hopeless };
    },
    solution() {
      const values = atPoints(space, state, fields);
      const reactions = equations.reactions(state);
      return new HpSolution(
        context,
        { mesh, space, boundaries: mesh.boundaries, reached, values, reactions, masses },
        equations.patches,
      );
    },
  };
  const { initial = {} } = model.problem;
  const components = (['u', 'v', 'w'] as const).slice(0, space.dimensions);
  // Fluid that nothing drives comes to rest.
  if (!components.some((name) => initial[name]) || limit < 1 || inverted || restResidual === 0) return system;

  const volume = sumOf(volumes);
  return followingInitial(system, {
    ...{
      model,
      state,
      rhs,
      unknowns: equations.size,
      guessed: guess?.reached === 1,
      unstructured: space.dimensions === 2,
    },
    weights: given.map((_, k) => ((k + 1) % fields ? volumes[Math.floor(k / fields)] / volume : 0)),
    start(formulas) {
      const values = range(space.nodeOfPoint.length).flatMap((point) => {
        const at = inCase(model, space.coordinates, point);
        return [...components.map((name) => (formulas[name]?.at(at) ?? 0) / model.scales.speed), 0];
      });
      startFrom(Float64Array.from(values));
    },
    implicitStep(rate, past) {
      // The state is extrapolated from step to step, which would amplify any rounding that no equation sees.
      equations.linearPressure?.interpolate(state);
      const inertia = rate * density;
      equations.parameters = { ...equations.parameters, density, inertia };
      rhs.set(equations.momentumOf(past).map((momentum) => inertia * momentum));
      equations.weigh(rhs);
      return solver;
    },
    stop(settled) {
      equations.parameters = { ...equations.parameters, inertia: 0 };
      rhs.fill(0);
      first = state.slice();
      if (settled) reached = 1;
    },
  });
}
