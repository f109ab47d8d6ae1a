// The solve on one grid: Newton's method, led by continuation in the density from creeping flow to the case's.
import { continuation, followingInitial, type GridSystem, type Runtime, sumOf } from '@vcycle/core';
import { inSpatialOrder, range } from '@vcycle/fem';
import { estimateErrors } from '../estimate/estimate';
import type { HpGrid } from '../grids/sequence';
import { hasInvertedCell } from '../inverted';
import { EASY_REYNOLDS } from '../options';
import type { Context, HpSolution } from '../solution/solution';
import { inCase, propertiesOf } from '../units';
import { DiscreteFlow } from './flow';
import { pseudoTransient } from './pseudo-transient';

/**
 * Reynolds numbers of the mean spacing of nodes. A grid on the way to finer ones is not solved above the first, and a solve
 * that fails below the second does not fail for want of a finer grid.
 */
const NODE_REYNOLDS = { most: 100, resolved: 10 };

export function openSystem(
  runtime: Runtime,
  context: Context,
  grid: HpGrid,
  guess: HpSolution | undefined,
): GridSystem<HpSolution> {
  const { model } = context;
  const mesh = inSpatialOrder(grid.mesh());
  const flow = new DiscreteFlow(runtime, context, mesh, grid.degree);
  const { equations, newtonKrylov, state, rhs } = flow;
  const { space, fields, volumes } = equations;
  const { solver } = newtonKrylov;
  const gentle = pseudoTransient(runtime, equations, newtonKrylov);
  const inverted = hasInvertedCell(model, grid, space);
  const restResidual = flow.residual();
  if (guess) flow.interpolate(guess.enriched ?? guess.data);
  let first = state.slice();
  let reached = guess?.data.reached ?? 0;

  const { density } = propertiesOf(model);
  function moveTo(fraction: number): void {
    equations.parameters = { ...equations.parameters, density: fraction * density };
    if (fraction <= reached) newtonKrylov.strengthen(0);
    reached = fraction;
  }
  const nodeReynolds =
    model.reynolds * (sumOf(volumes.map((volume) => volume ** (1 / space.dimensions))) / volumes.length);
  const easy = EASY_REYNOLDS / model.reynolds;
  const limit = grid.last ? 1 : NODE_REYNOLDS.most / nodeReynolds;

  const solution = () => flow.solution({ reached, recipe: grid.recipe });
  const work = { adjointCycles: 0, enrichedCycles: 0, workUnits: 0 };

  const system: GridSystem<HpSolution> = {
    restResidual,
    swift: true,
    work: () => ({
      cycles: newtonKrylov.cycles - work.adjointCycles,
      workUnits: equations.multigrid.workUnits + work.workUnits,
      details: {
        degree: grid.degree,
        newtonSteps: newtonKrylov.newtonSteps,
        jacobianProducts: equations.products,
        ...(work.adjointCycles > 0 && {
          adjointCycles: work.adjointCycles,
          enrichedCycles: work.enrichedCycles,
        }),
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
          easy,
          retreats: true,
          solver: (failures) => (failures > 0 ? gentle : solver),
          limit: () => limit,
        },
        goal,
      );
      const hopeless = Math.min(1, Math.max(reached, easy)) * nodeReynolds < NODE_REYNOLDS.resolved;
      moveTo(report.reached);
      return { ...report, hopeless };
    },
    solution,
    estimate: (request) => estimateErrors({ runtime, context, flow, restResidual, solution, work }, request),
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
      guessed: guess?.data.reached === 1,
      unstructured: space.dimensions === 2,
    },
    weights: state.map((_, k) => ((k + 1) % fields ? volumes[Math.floor(k / fields)] / volume : 0)),
    start(formulas) {
      const values = range(space.nodeOfPoint.length).flatMap((point) => {
        const at = inCase(model, space.coordinates, point);
        return [...components.map((name) => (formulas[name]?.at(at) ?? 0) / model.scales.speed), 0];
      });
      flow.startFrom(Float64Array.from(values));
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
