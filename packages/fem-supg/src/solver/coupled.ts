// Newton's method, whose steps GMRES finds, preconditioned by multigrid on all three equations at once.
import { clamp, gmres, newton, type Runtime, vectorsOfLength } from '@vcycle/core';
import type { Equations } from '../discretisation/equations/laminar-equations';
import type { FlowSolver } from './flow-solver';
import { LinearMultigrid } from './linear-multigrid';

const RESTART = 20;
const MOST_CYCLES_A_STEP = 60;
/** The Jacobian is in single precision and may be old, so a step gains little from a smaller linear residual. */
const LEAST_FORCING = 0.02;
/** A Jacobian is kept while its steps leave no more than this share of the residual. */
const GOOD_STEP = 0.05;

/** The size of a level that is cheaper to solve directly than a cycle of the finest is. */
export const directNodesFor = (nodes: number) => clamp(nodes / 50, 200, 4000);

export function coupledSolver(runtime: Runtime, equations: Equations, directNodes: number): FlowSolver {
  const multigrid = new LinearMultigrid(runtime, equations, directNodes);
  const cycle = multigrid.cycleFrom(0);
  const vectors = vectorsOfLength(runtime, equations.size);
  let cycles = 0;
  const krylov = gmres(runtime, multigrid.levels[0].operator, {
    restart: RESTART,
    preconditioner(residual, correction) {
      cycle.smooth(correction.fill(0), residual, 1);
      cycles++;
    },
  });
  let last = { density: NaN, residual: 0 };
  let kind: 'exact' | 'newton' = 'exact';

  const solver = newton(runtime, equations, {
    solveLinear(state, residual, step, forcing) {
      const size = Math.sqrt(vectors.dot(residual, residual));
      const { density } = equations.elements;
      if (density !== last.density || size > GOOD_STEP * last.residual) multigrid.update(state, kind);
      last = { density, residual: size };
      krylov.reduce(step, residual, Math.max(forcing, LEAST_FORCING), MOST_CYCLES_A_STEP);
      equations.constraints.project(step);
    },
  });

  return {
    superlinear: true,
    setDensity(density) {
      equations.elements.density = density;
    },
    after(failures) {
      // On a mesh that hardly resolves the flow, the terms that hold the residual can lead Newton's method astray.
      kind = failures % 2 === 0 ? 'exact' : 'newton';
      last = { density: NaN, residual: 0 };
      return solver;
    },
    work: () => ({ cycles, workUnits: multigrid.smoothed / equations.size }),
  };
}
