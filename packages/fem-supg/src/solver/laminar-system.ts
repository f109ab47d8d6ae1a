// The solve on one mesh.
import {
  continuation,
  withInitialTransient,
  type GridSystem,
  residualSize,
  type Runtime,
  sumOf,
} from '@vcycle/core';
import { pointOf } from '@vcycle/mesh/triangles';
import { Equations, massesOf } from '../discretisation/equations/laminar-equations';
import type { MeshGrid } from '../discretisation/grids/sequence';
import type { SupgOptions } from '../method';
import { carriedOver } from '../solution/guess';
import { type Context, type SolutionData, SupgSolution } from '../solution/solution';
import { coupledSolver, directNodesFor } from './coupled';
import { fasSolver } from './fas';
import { spaceOf } from '../discretisation/space';

/** A Reynolds number that is easy from rest. */
const EASY_REYNOLDS = 50;
/**
 * Reynolds numbers of the spacing of nodes on walls. A mesh on the way to finer ones is not solved above the first.
 * A solve that fails below the second does not fail for want of a finer mesh.
 */
const CELL_REYNOLDS = { most: 100, resolved: 25 };
/** A flow whose Reynolds number is this many times one that could not be solved is given up, unless the mesh has few nodes. */
const [HOPELESS_RATIO, FEW_NODES] = [4, 5000];

function wallSpacing({ constraints, space, flow }: Equations): number {
  const lengths = constraints.sides.flatMap(({ condition, length }) => (condition.velocity ? length : []));
  return (lengths.sort((a, b) => a - b).at(lengths.length >> 1) ?? 0) / space.degree / flow.units.length;
}

export function openSystem(
  runtime: Runtime,
  context: Context,
  { degree, smoother }: SupgOptions,
  grid: MeshGrid,
  guess: SolutionData | undefined,
): GridSystem<SupgSolution> {
  const { flow } = context;
  const space = spaceOf(grid.mesh(), degree);
  const equations = new Equations(runtime, space, flow);
  const [state, rhs, spare] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  equations.constraints.impose(state);
  equations.balance(state, spare);
  const restResidual = residualSize(runtime, equations, state, rhs);
  const solver =
    smoother === 'simple'
      ? fasSolver(runtime, equations)
      : coupledSolver(runtime, equations, directNodesFor(space.count));

  function reset(): void {
    state.fill(0);
    const { speed, pressure } = flow.units;
    (['u', 'v', 'p'] as const).forEach((name, component) => {
      if (!guess) return;
      const values = carriedOver(guess[name], guess.triangulation, space.mesh, degree);
      const unit = name === 'p' ? pressure : speed;
      for (let dof = 0; dof < space.count; dof++)
        state[3 * dof + component] = values[space.nodes[dof]] / unit;
    });
    equations.constraints.impose(state);
  }
  if (guess) reset();
  let reached = guess?.reached ?? 0;
  const reynolds = flow.density / flow.viscosity;
  const cellReynolds = reynolds * wallSpacing(equations);
  const limit = grid.last ? 1 : CELL_REYNOLDS.most / cellReynolds;

  const system: GridSystem<SupgSolution> = {
    restResidual,
    superlinear: solver.superlinear,
    work: () => solver.work(),
    *solve(goal) {
      const report = yield* continuation(
        {
          state,
          rhs,
          reset,
          start: reached,
          easy: EASY_REYNOLDS / reynolds,
          moveTo(share) {
            solver.setDensity(share * flow.density);
            reached = share;
          },
          solver: (failures) => solver.after(failures),
          limit: () => limit,
        },
        goal,
      );
      const tried = reached;
      reached = report.reached;
      // A failure puts an earlier state back, whose reactions are yet to be found.
      if (report.reason !== 'converged') equations.residual(state, rhs, spare);
      const unrecoverable =
        tried * cellReynolds < CELL_REYNOLDS.resolved ||
        (space.count > FEW_NODES && HOPELESS_RATIO * tried < 1);
      return { ...report, unrecoverable };
    },
    solution: () =>
      SupgSolution.of(
        context,
        { level: grid.level, reached },
        equations,
        state,
        equations.reactions(state, spare),
      ),
  };
  const { initial } = flow.model.problem;
  // Fluid that nothing drives comes to rest.
  if (!(initial?.u ?? initial?.v) || limit < 1 || restResidual === 0) return system;

  const masses = massesOf(space);
  const area = sumOf(masses) / 2;
  let stepper = smoother === 'coupled' ? solver : undefined;
  return withInitialTransient(system, {
    model: flow.model,
    unknowns: equations.size,
    guessed: guess?.reached === 1,
    unstructured: true,
    state,
    rhs,
    weights: masses.map((mass) => mass / area),
    start({ u, v }) {
      for (let row = 0; row < state.length; row++) {
        const at = pointOf(space.mesh.points, space.nodes[Math.floor(row / 3)]);
        state[row] = ([u, v].at(row % 3)?.at(at) ?? 0) / flow.units.speed;
      }
      equations.constraints.impose(state);
    },
    implicitStep(rate, past, failures) {
      equations.rate = rate;
      rhs.set(masses.map((mass, row) => equations.storage * mass * past[row]));
      return (stepper ??= coupledSolver(runtime, equations, directNodesFor(space.count))).after(failures);
    },
    stop(settled) {
      rhs.fill((equations.rate = 0));
      if (settled) reached = 1;
      // With no outlet the pressure's level drifts from step to step, and its rounding would limit the residual.
      const level = flow.model.closed ? state[2] : 0;
      for (let row = 2; row < state.length; row += 3) state[row] -= level;
    },
  });
}
