// The laminar solve on one mesh.
import {
  continuation,
  withInitialTransient,
  type GridSystem,
  residualSize,
  type Runtime,
  sumOf,
} from '@vcycle/core';
import { pointOf } from '@vcycle/mesh/triangles';
import { LaminarEquations, massesOf } from '../discretisation/equations/laminar-equations';
import { P } from '../discretisation/equations/unknowns';
import type { ScaledFlow } from '../discretisation/flow';
import { injection, isRefined, prolongation } from '../discretisation/grids/interpolation';
import type { MeshGrid } from '../discretisation/grids/sequence';
import { spaceOf } from '../discretisation/space';
import type { SupgOptions } from '../options';
import { dataOf, firstFallback, type SupgData, unitsOf } from '../solution/data';
import { carriedOver } from '../solution/guess';
import { SupgSolution } from '../solution/solution';
import { coupledSolver } from './coupled';
import { coarsestNodesFor, type CoarseLevel, failureMessage, fasSolver } from './fas';
import { totalWork } from './work';

/** A Reynolds number that is easy from rest. */
const EASY_REYNOLDS = 50;
/**
 * Reynolds numbers of the spacing of nodes on walls. A mesh on the way to finer ones is not solved above the first.
 * A solve that fails below the second does not fail for want of a finer mesh.
 */
const CELL_REYNOLDS = { most: 100, resolved: 25 };
/** A flow whose Reynolds number is this many times one that could not be solved is given up, unless the mesh has few nodes. */
const [UNRECOVERABLE_RATIO, FEW_NODES] = [4, 5000];

/** After this many failures of SIMPLE on one mesh, the coupled solver takes over. */
const MOST_FAILURES_OF_SIMPLE = 2;

function wallSpacing({ sides, space, flow }: LaminarEquations): number {
  const lengths = sides.flatMap(({ condition, length }) => (condition.velocity ? length : []));
  return (lengths.sort((a, b) => a - b).at(lengths.length >> 1) ?? 0) / space.degree / flow.units.length;
}

/** Over the meshes of the refinement. Newton's method solves the coarsest. */
function laminarFas(runtime: Runtime, finest: LaminarEquations, options: SupgOptions) {
  const { flow, space } = finest;
  const coarsestNodes = Math.min(coarsestNodesFor(space.nodeCount), space.nodeCount - 1);
  const levels: (CoarseLevel & { equations: LaminarEquations })[] = [];
  for (let fine = space; isRefined(fine.mesh) && fine.nodeCount > coarsestNodes;) {
    const coarse = spaceOf(runtime, fine.mesh.coarser, space.degree, flow.units.length);
    levels.push({
      equations: new LaminarEquations(runtime, coarse, flow),
      prolongation: prolongation(coarse, fine),
      restriction: injection(fine, coarse),
    });
    fine = coarse;
  }
  const coarsestSolver = () =>
    coupledSolver(runtime, levels[levels.length - 1].equations, coarsestNodes).after(0);
  return {
    ...fasSolver(runtime, finest, options, { levels, coarsestSolver, linearisation: { kind: 'picard' } }),
    levels,
  };
}

export function openLaminar(
  runtime: Runtime,
  flow: ScaledFlow,
  options: SupgOptions,
  grid: MeshGrid,
  guess: SupgData | undefined,
): GridSystem<SupgSolution> {
  const { degree, smoother } = options;
  const space = spaceOf(runtime, grid.mesh(), degree, flow.units.length);
  const equations = new LaminarEquations(runtime, space, flow);
  const [state, rhs, spare] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  equations.constraints.impose(state);
  equations.balanceMass(state, spare);
  const restResidual = residualSize(runtime, equations, state, rhs);
  const isCoarsest = !grid.last && (!isRefined(space.mesh) || space.nodeCount <= coarsestNodesFor(0));
  const fas = smoother === 'simple' && !isCoarsest ? laminarFas(runtime, equations, options) : undefined;
  let coupled = fas ? undefined : coupledSolver(runtime, equations);
  const newtonAfter = (failures: number) => (coupled ??= coupledSolver(runtime, equations)).after(failures);
  let fallback = firstFallback(guess, smoother === 'simple' && !fas);

  function reset(): void {
    state.fill(0);
    guess?.unknowns.forEach((given, field) => {
      const [values, unit] = [
        carriedOver(given, guess.triangulation, space.mesh, degree),
        unitsOf(flow)[field],
      ];
      for (let node = 0; node < space.nodeCount; node++)
        state[3 * node + field] = values[space.pointOfNode[node]] / unit;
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
    superlinear: !fas,
    work: () => totalWork(fas, coupled),
    *solve(goal) {
      const report = yield* continuation(
        {
          state,
          rhs,
          reset,
          start: reached,
          easy: EASY_REYNOLDS / reynolds,
          moveTo(fraction) {
            equations.set({ density: fraction * flow.density });
            for (const level of fas?.levels ?? []) level.equations.follow(equations);
            reached = fraction;
          },
          solver(failures) {
            if (fas && (failures < MOST_FAILURES_OF_SIMPLE || options.iteration === 'paper'))
              return fas.solver;
            if (fas) fallback = 'failure';
            return newtonAfter(failures);
          },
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
        (space.nodeCount > FEW_NODES && UNRECOVERABLE_RATIO * tried < 1);
      return { ...report, unrecoverable, message: fas && failureMessage(options, grid) };
    },
    solution: () =>
      new SupgSolution(flow, degree, {
        level: grid.level,
        reached,
        fallback,
        ...dataOf(equations, state, spare),
      }),
  };
  const { initial } = flow.model.problem;
  // Fluid that nothing drives comes to rest.
  if (!(initial?.u ?? initial?.v) || limit < 1 || restResidual === 0) return system;

  const masses = massesOf(space);
  const area = sumOf(masses) / 2;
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
        const at = pointOf(space.mesh.points, space.pointOfNode[Math.floor(row / 3)]);
        state[row] = ([u, v].at(row % 3)?.at(at) ?? 0) / flow.units.speed;
      }
      equations.constraints.impose(state);
    },
    implicitStep(rate, past, failures) {
      equations.inertia = rate * equations.density;
      rhs.set(masses.map((mass, row) => equations.inertia * mass * past[row]));
      return newtonAfter(failures);
    },
    stop(settled) {
      rhs.fill((equations.inertia = 0));
      if (settled) reached = 1;
      // With no outlet the pressure's level drifts from step to step, and its rounding would limit the residual.
      const level = flow.model.closed ? state[P] : 0;
      for (let row = P; row < state.length; row += 3) state[row] -= level;
    },
  });
}
