import { type Case, planSolve, readCase, type Run, type RunOptions, runPlan } from '@vcycle/core';
import plugin from '@vcycle/fvm-agglomeration';
import { readMeshFile, withGeometry } from '@vcycle/mesh';
import { expect } from 'vitest';

type Physics = Omit<Extract<Case['physics'], { model: 'compressible' }>, 'model'>;

/** `file` is the text of the file that the case's domain names. */
export function problemOf(written: Case, file = '') {
  return withGeometry(readCase(written), (name) => readMeshFile(new TextEncoder().encode(file), name));
}

export async function run(written: Case, options?: RunOptions & { file?: string }): Promise<Run> {
  return runPlan(await planSolve(problemOf(written, options?.file), plugin.methods), {
    threads: 1,
    ...options,
  });
}

export async function solve(...given: Parameters<typeof run>): Promise<Run> {
  const done = await run(...given);
  expect(done.result.status, done.result.message).toBe('converged');
  return done;
}

export const valueOf = ({ result }: Run, name: string) => result.quantities[name].value ?? NaN;

export function airfoil(
  physics: Physics,
  how: Case['solve'],
  domain: Case['domain'] = { shape: 'airfoil', naca: '0012' },
): Case {
  return {
    physics: { model: 'compressible', ...physics },
    domain,
    boundaries: { airfoil: { type: 'wall' }, default: { type: 'farfield' } },
    quantities: {
      lift: { coefficient: 'lift', over: 'airfoil' },
      drag: { coefficient: 'drag', over: 'airfoil' },
    },
    solve: how,
  };
}

export const MESH_FILE = { shape: 'mesh', file: 'own.su2' } as const;

/** An SU2 file of a mapped square, with the sides left, right, bottom and top. `cut` says which cells become triangles. */
export function su2Grid(
  [columns, rows]: number[],
  place: (s: number, t: number) => number[],
  cut: (s: number, t: number) => boolean,
): string {
  const node = (i: number, j: number) => i + (columns + 1) * j;
  const points: string[] = [];
  const cells: string[] = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      points.push(place(i / columns, j / rows).join(' '));
      if (i === columns || j === rows) continue;
      const [a, b, c, d] = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      cells.push(
        ...(cut(i / columns, j / rows)
          ? [`5 ${a} ${b} ${c}`, `5 ${a} ${c} ${d}`]
          : [`9 ${a} ${b} ${c} ${d}`]),
      );
    }
  }
  const marker = (name: string, edges: number, at: (k: number) => number) => [
    `MARKER_TAG= ${name}`,
    `MARKER_ELEMS= ${edges}`,
    ...Array.from({ length: edges }, (_, k) => `3 ${at(k)} ${at(k + 1)}`),
  ];
  return [
    `NDIME= 2\nNELEM= ${cells.length}`,
    ...cells,
    `NPOIN= ${points.length}`,
    ...points,
    'NMARK= 4',
    ...marker('left', rows, (k) => node(0, k)),
    ...marker('right', rows, (k) => node(columns, k)),
    ...marker('bottom', columns, (k) => node(k, 0)),
    ...marker('top', columns, (k) => node(k, rows)),
    '',
  ].join('\n');
}

/** The unit square, warped inside, with triangles on the left and quadrilaterals on the right. */
export function mixedSquare(cells: number): string {
  const bulge = (s: number, t: number) => Math.sin(Math.PI * s) * Math.sin(Math.PI * t);
  return su2Grid(
    [cells, cells],
    (s, t) => [s + 0.08 * bulge(s, t), t + 0.05 * bulge(2 * s, t)],
    (s) => s < 0.5,
  );
}
