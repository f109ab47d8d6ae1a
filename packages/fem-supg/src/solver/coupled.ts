// Newton's method on all equations of a laminar flow at once.
import { newton, type Runtime, vectorsOfLength } from '@vcycle/core';
import type { LaminarEquations } from '../discretisation/equations/laminar-equations';
import type { JacobianKind } from '../discretisation/equations/parameters';
import { directNodesFor, LinearSolver } from './linear-solver';

/** The Jacobian is in single precision and may be old, so a step gains little from a smaller linear residual. */
const LEAST_FORCING = 0.02;
/** A Jacobian is kept while its steps leave no more than this fraction of the residual. */
const GOOD_STEP = 0.05;

/** Levels of under 600 nodes resolve convection poorly, and cost more cycles than they save, so only small meshes have them. */
const lastLevelFor = (nodes: number) => Math.max(directNodesFor(nodes), Math.min(600, nodes / 3));

export function coupledSolver(
  runtime: Runtime,
  equations: LaminarEquations,
  directNodes = lastLevelFor(equations.space.nodeCount),
) {
  const linear = new LinearSolver(runtime, equations, directNodes);
  const vectors = vectorsOfLength(runtime, equations.size);
  let last = { density: NaN, residual: 0 };
  let kind: JacobianKind = 'exact';

  const solver = newton(runtime, equations, {
    solveLinear(state, residual, step, forcing) {
      const size = Math.sqrt(vectors.dot(residual, residual));
      const { density } = equations;
      if (density !== last.density || size > GOOD_STEP * last.residual) linear.update(state, { kind });
      last = { density, residual: size };
      linear.solve(step, residual, Math.max(forcing, LEAST_FORCING));
    },
  });

  return {
    /** The solver to use after this many attempts have failed. */
    after(failures: number) {
      // On a mesh that hardly resolves the flow, the terms that hold the residual can lead Newton's method astray.
      kind = failures % 2 === 0 ? 'exact' : 'fixedStabilisation';
      last = { density: NaN, residual: 0 };
      return solver;
    },
    work: () => linear.work(),
  };
}
