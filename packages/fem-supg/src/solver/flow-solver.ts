import type { GridSystem, Solver } from '@vcycle/core';

/** A way to solve the equations on one mesh. */
export interface FlowSolver extends Pick<GridSystem, 'superlinear' | 'work'> {
  /** Of every level. Continuation raises it from an easy problem's to the flow's. */
  setDensity(density: number): void;
  /** The solver to use after this many attempts have failed. */
  after(failures: number): Solver;
}
