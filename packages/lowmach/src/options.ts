import type { Problem } from '@vcycle/core';
import type { Geometry } from '@vcycle/mesh';

export type LowMachOptions = {
  degree: 'auto' | 2 | 3 | 4 | 5;
  smoother: 'auto' | 'resident' | 'on-the-fly';
  layers: number;
  ratio: number;
  iteration: 'tuned' | 'paper';
  gradDiv: boolean;
};

/** Q2/Q1, Q3/Q1, Q4/Q2 and Q5/Q3. */
export const pressureDegree = (degree: number) => Math.max(1, degree - 2);

/** With more cells than these in a grid that the case fixes, `auto` takes degree 4, and then 2. */
const MOST_CELLS = { 5: 1100, 4: 4100 };

/** The cells of the finest grid, where the case fixes it. A mesh file that is refined needs four grids. */
export function fixedCells({ solve, shape }: Problem): number | undefined {
  const { cells, refine = 0, accuracy } = solve;
  const mesh = shape && 'mesh' in shape && (shape as Extract<Geometry, { mesh: unknown }>).mesh;
  return mesh
    ? (mesh.cellStarts.length - 1) * (accuracy === undefined ? 4 ** refine : 1)
    : cells && cells[0] * cells[1];
}

/** It does not depend on the accuracy, which a resumed run may change. */
export function degreeFor(problem: Problem, { degree }: LowMachOptions): number {
  if (degree !== 'auto') return degree;
  const refined = problem.domain.shape === 'mesh' && problem.solve.accuracy !== undefined;
  const cells = (fixedCells(problem) ?? 0) * (refined ? 16 : 1);
  return cells > MOST_CELLS[4] ? 2 : cells > MOST_CELLS[5] || problem.domain.shape === 'mesh' ? 4 : 5;
}
