// The coarsest level is solved directly, from the Schur complements of its cells.
import { cellwiseDirectSolver } from '@vcycle/core';
import type { CondensedJacobian, SideSmoother } from './condensed';

export function coarsestSolver({ runtime, space, matrices, inner, slots }: CondensedJacobian): SideSmoother {
  const { unknowns, values } = matrices;
  const isFixed = new Uint8Array(space.size + 1);
  for (const unknown of space.fixed) isFixed[unknown] = 1;
  // A pressure with no level of its own is held at one vertex.
  if (space.domain.flow.closed) isFixed[unknowns[slots * (space.mesh.cells.length >> 1) + slots - 1]] = 1;
  const solved = unknowns.map((unknown, k) => (k % slots < inner || isFixed[unknown] ? -1 : unknown));
  const solver = cellwiseDirectSolver(runtime, {
    size: space.size,
    unknownsPerCell: slots,
    unknowns: solved,
  });
  return {
    renew() {
      solver.factor(values);
    },
    // The state of a coarsest level is a correction, which starts from zero.
    smooth(state, rhs) {
      solver.solve(rhs, state);
    },
  };
}
