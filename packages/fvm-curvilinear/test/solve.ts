import { type Case, type Plan, planSolve, readCase, type Run, type RunOptions, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fvm-curvilinear';
import { readMeshFile, withGeometry } from '@vcycle/mesh';
import { expect } from 'vitest';

/** `grid` is the text of the case's mesh file. */
export function plan(written: Case, grid = ''): Promise<Plan> {
  const open = (file: string) => readMeshFile(new TextEncoder().encode(grid), file);
  return planSolve(withGeometry(readCase(written), open), plugin.methods);
}

export async function solve(written: Case, options?: RunOptions & { grid?: string }): Promise<Run> {
  const run = await runPlan(await plan(written, options?.grid), { threads: 1, ...options });
  expect(run.result.status, run.result.message).toBe('converged');
  return run;
}

export const valueOf = ({ result }: Run, name: string) => result.quantities[name].value ?? NaN;

/** The bar must cover the exact value, and be no wider than `fraction` of it. */
export function expectCovered({ result }: Run, name: string, exact: number, fraction: number): void {
  const { value, error } = result.quantities[name];
  expect(Math.abs((value ?? NaN) - exact), name).toBeLessThanOrEqual(error ?? NaN);
  expect(error, name).toBeLessThanOrEqual(fraction * Math.abs(exact));
}

/** The order that the errors of the last grid and the last but two show. */
export function orderOf({ result }: Run, name: string, exact: number): number {
  const [coarse, fine] = [result.grids[result.grids.length - 3], result.grids[result.grids.length - 1]];
  const [before, after] = [coarse, fine].map(({ values }) => Math.abs((values[name] ?? NaN) - exact));
  return Math.log(before / after) / Math.log(coarse.spacing / fine.spacing);
}

/** A unit square that is sheared by about 30°, with every side curved. */
export const WARPED = {
  shape: 'mapped',
  x: 'xi + 0.6*eta + 0.08*sin(pi*eta) + 0.1*xi^2',
  y: 'eta*(1 + 0.2*xi) + 0.1*sin(pi*xi) + 0.3',
} as const;

/** The text of a grid file. */
export function plot3d(columns: number, rows: number, at: (xi: number, eta: number) => number[]): string {
  const nodes = Array.from({ length: (columns + 1) * (rows + 1) }, (_, k) =>
    at((k % (columns + 1)) / columns, Math.floor(k / (columns + 1)) / rows),
  );
  return `1\n${columns + 1} ${rows + 1}\n${[0, 1].map((axis) => nodes.map((node) => node[axis]).join('\n')).join('\n')}\n`;
}
