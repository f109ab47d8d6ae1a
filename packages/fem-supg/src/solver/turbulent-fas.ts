// The paper's nonlinear multigrid: F-cycles of the full approximation scheme over coarser subdivisions of the same
// patches. A coarse level takes its boundary values from the finer one, so all have the same ω on the walls.
import {
  gmres,
  type Interpolation,
  iterate,
  multigridCycle,
  type Runtime,
  type Smoother,
  sparseTransfer,
  type Transfer,
} from '@vcycle/core';
import { type Subdivided, subdivided, weightsBetween } from '@vcycle/mesh/triangles';
import { FiveMatrix, placeInFive } from './algebra/five-matrix';
import { type Space, spaceOf } from '../discretisation/space';
import { TurbulentEquations } from '../discretisation/equations/turbulent-equations';
import { addFiltered, filtered } from './filter';
import { TurbulentMultigrid } from './turbulent-multigrid';
import { G, K } from '../discretisation/equations/unknowns';

/** With fewer, a level misses the wall layer. */
const LEAST_PARTS = 2;
const SWEEPS = { preSweeps: 4, postSweeps: 4, coarsestSweeps: 1 };
/** Of the steps in time that smooth a level, and that solve the coarsest. */
const PACE = { smoothing: 0.02, coarsest: 0.005 };
const COARSEST_REDUCTION = 0.1;
const PATIENCE = 8;

function interpolation(from: Space, to: Space): Interpolation {
  const { nodes, weights } = weightsBetween(from.mesh as Subdivided, to.mesh as Subdivided);
  const slots = Int32Array.from(
    { length: 3 * to.count },
    (_, k) => 3 * to.nodes[Math.floor(k / 3)] + (k % 3),
  );
  return {
    rowStarts: Int32Array.from({ length: to.count + 1 }, (_, row) => 3 * row),
    columns: slots.map((slot) => from.dofs[nodes[slot]]),
    weights: Float64Array.from(slots, (slot) => weights[slot]),
    coarseCount: from.count,
  };
}

function filteredTransfer(runtime: Runtime, fine: TurbulentEquations, coarse: TurbulentEquations): Transfer {
  const upwards = sparseTransfer(runtime, interpolation(coarse.space, fine.space), { components: 5 });
  const downwards = sparseTransfer(runtime, interpolation(fine.space, coarse.space), { components: 5 });
  const change = runtime.arena.doubles(fine.size);
  return {
    restrictState: (state, out) => {
      downwards.addCorrection(state, out.fill(0));
    },
    restrictResidual(residual, out) {
      upwards.restrictResidual(residual, out);
      coarse.project(out);
    },
    addCorrection(correction, state) {
      upwards.addCorrection(correction, change.fill(0));
      fine.project(change);
      for (let row = 0; row < state.length; row++)
        if (change[row] !== 0)
          state[row] = row % 5 < K ? state[row] + change[row] : filtered(state[row], change[row]);
    },
  };
}

/** Section 7: a source that the cycle hands down and that would drain k or g goes on the diagonal, over their value. */
function dampSources({ values, diagonals }: FiveMatrix, state: Float64Array, rhs: Float64Array): void {
  for (let dof = 0; dof < diagonals.length; dof++) {
    for (let unknown = K, row = 5 * dof + K; unknown <= G; unknown++, row++)
      if (rhs[row] < 0) values[placeInFive(diagonals[dof], unknown, unknown)] -= rhs[row] / state[row];
  }
}

/** One linearised step, which is found by sweeps of block ILU, or on the `coarsest` level by linear multigrid. */
function linearisedSmoother(runtime: Runtime, equations: TurbulentEquations, coarsest: boolean): Smoother {
  const [residual, step, spare] = [0, 1, 2].map(() => runtime.arena.doubles(equations.size));
  const multigrid = coarsest ? new TurbulentMultigrid(runtime, equations) : undefined;
  const matrix = multigrid?.matrix ?? new FiveMatrix(runtime, equations.elements);
  const inverse = coarsest ? undefined : matrix.incompleteInverse(spare);
  // Plain sweeps amplify a few errors where convection leads, and GMRES takes those out.
  const sweeper = inverse && gmres(runtime, matrix, { restart: SWEEPS.preSweeps, preconditioner: inverse });
  return {
    smooth(state, rhs, sweeps) {
      equations.weighed.residual(state, rhs, residual);
      equations.linearise(state, matrix, 'newton');
      equations.addInertia(matrix, coarsest ? PACE.coarsest : PACE.smoothing);
      dampSources(matrix, state, rhs);
      multigrid?.solve(step, residual, COARSEST_REDUCTION);
      inverse?.factor();
      sweeper?.smooth(step.fill(0), residual, sweeps);
      addFiltered(equations, state, step);
    },
  };
}

/** Undefined if the mesh has no coarser subdivision. It needs a first guess from one. */
export function turbulentFas(runtime: Runtime, finest: TurbulentEquations) {
  const { patches, parts: most } = finest.space.mesh as Subdivided;
  if (most <= LEAST_PARTS) return undefined;
  const meshes = [finest];
  for (let parts = most; parts > LEAST_PARTS;) {
    parts = Math.ceil(parts / 2);
    meshes.push(new TurbulentEquations(runtime, spaceOf(subdivided(patches, parts), 1), finest.flow));
  }
  const levels = meshes.map((operator, k) => ({
    operator,
    smoother: linearisedSmoother(runtime, operator, k === meshes.length - 1),
  }));
  const transfers = meshes.slice(1).map((coarse, k) => filteredTransfer(runtime, meshes[k], coarse));
  const cycle = multigridCycle(runtime, { levels, transfers }, { shape: 'F', scheme: 'fas', ...SWEEPS });
  const advance = (state: Float64Array, rhs: Float64Array) => {
    cycle.smooth(state, rhs, 1);
  };
  return {
    solver: iterate(runtime, { operator: finest.weighed, advance }, { patience: PATIENCE }),
    work: () => ({ cycles: cycle.cycles, workUnits: cycle.workUnits }),
  };
}
