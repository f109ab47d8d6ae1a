import {
  type Case,
  planSolve,
  readCase,
  type Run,
  type RunOptions,
  runPlan,
  type Solution,
} from '@vcycle/core';
import { loadMeshFile, withGeometry } from '@vcycle/mesh';
import { expect } from 'vitest';
import { randomDegrees } from '../../fem/test/meshes';
import type { HpGrid } from '../src/discretisation/grids/grid';
import { hp } from '../src/index';

export const MESH = { shape: 'mesh', file: 'sample.msh' } as const;

/** On the mesh as it is, with no error bars. */
export const atDegree = (degree: number): Case['solve'] => ({
  refine: 0,
  estimate: false,
  options: { degree },
});

export async function solveCase(written: Case, mesh?: Uint8Array, options: RunOptions = {}): Promise<Run> {
  const file = mesh && (await loadMeshFile(mesh, MESH.file));
  const problem = withGeometry(readCase(written), file && (() => file));
  return runPlan(await planSolve(problem, [hp]), { threads: 1, ...options });
}

/** On the first mesh of a run to an accuracy, whose cells get degrees at random. */
export async function solveAtRandomDegrees(
  written: Case,
  [least, most, seed = 1]: number[],
  mesh?: Uint8Array,
): Promise<Run> {
  const file = mesh && (await loadMeshFile(mesh, MESH.file));
  const problem = withGeometry(
    readCase({ ...written, solve: { accuracy: 1e-6, ...written.solve } }),
    file && (() => file),
  );
  const plan = await planSolve(problem, [hp]);
  const { discretisation } = plan;
  const first = discretisation.grid(0, undefined) as HpGrid;
  const { mesh: cells } = first.cells();
  const developed = [...problem.boundaries].flatMap(([name, { condition }]) =>
    'profile' in condition ? name : [],
  );
  const degrees = new Uint8Array(cells.original.length);
  randomDegrees(cells, least, most, seed, developed).forEach(
    (degree, cell) => (degrees[cells.original[cell]] = degree),
  );
  const recipe = { ...first.recipe, degrees, degree: Math.max(...degrees) };
  const grid = discretisation.grid(0, { data: { recipe } } as unknown as Solution);
  const only = { ...discretisation, grid: (level: number) => (level === 0 ? grid : undefined) };
  return runPlan({ ...plan, discretisation: only }, { threads: 1 });
}

export function valuesOf({ result }: Run): Record<string, number> {
  if (result.status !== 'converged') throw new Error(result.message);
  return Object.fromEntries(
    Object.entries(result.quantities).map(([name, { value }]) => [name, value ?? NaN]),
  );
}

/** Solves to an accuracy, and checks that each bar covers its exact value. */
export async function expectExact(
  written: Case,
  exact: Record<string, number>,
  accuracy = 1e-5,
  mesh?: Uint8Array,
): Promise<Run> {
  const run = await solveCase({ ...written, solve: { accuracy, ...written.solve } }, mesh);
  const values = valuesOf(run);
  for (const [name, value] of Object.entries(exact))
    expect(Math.abs(values[name] - value), `${name} = ${values[name]}, for ${value}`).toBeLessThanOrEqual(
      run.result.quantities[name].error ?? NaN,
    );
  return run;
}

export const rectangle = (name: string, [left, right]: number[], [bottom, top]: number[]) => ({
  name,
  edges: [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ].map((from) => ({ from })),
});

/** Three directions at right angles, none of them along an axis. */
export const TILTED = [
  [2, 1, 2],
  [-2, 2, 1],
  [-1, -2, 2],
].map((direction) => direction.map((part) => part / 3));

/** In metres: a part of a few millimetres lies there. */
export const FAR = [120, -45, 300];

/** The place with these coordinates along the tilted directions from the far point. */
export const placed = (own: readonly number[]) =>
  FAR.map((x, axis) => own.reduce((sum, length, k) => sum + length * TILTED[k][axis], x));

/** Those coordinates, as expressions. */
export const COORDINATES = TILTED.map(
  (direction) =>
    `(${direction.map((part, axis) => `(${part})*(${'xyz'[axis]} - (${FAR[axis]}))`).join(' + ')})`,
);

/** A vector of expressions, from its components along the tilted directions. */
export const tiltedVector = (own: readonly string[]) =>
  FAR.map((_, axis) => own.map((part, k) => `(${TILTED[k][axis]})*(${part})`).join(' + '));
