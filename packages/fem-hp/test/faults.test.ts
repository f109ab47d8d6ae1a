// Cases that once gave a wrong number.
import { type Case, narrowFeatures, planSolve, readCase, runPlan } from '@vcycle/core';
import { spaceOn } from '@vcycle/fem';
import { loadMeshFile, withGeometry } from '@vcycle/mesh';
import { expect, test } from 'vitest';
import type { HpGrid } from '../src/discretisation/grids/grid';
import { hp } from '../src/index';

const wall = { type: 'wall' } as const;
const physics = { model: 'incompressible', viscosity: 1, density: 0 } as const;
const atDegree = (degree: number, refine = 0) => ({ refine, estimate: false, options: { degree } });
const FILE = { shape: 'mesh', file: 'sample.msh' } as const;

function gmshText(points: number[][], type: number, cells: number[][]): string {
  const nodes = points.map((point, k) => `${k + 1} ${[...point, 0].slice(0, 3).join(' ')}`);
  const elements = cells.map((cell, k) => `${k + 1} ${type} 0 ${cell.map((node) => node + 1).join(' ')}`);
  const section = (name: string, lines: string[]) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  const parts = [section('Nodes', nodes), section('Elements', elements)];
  return ['$MeshFormat', '2.2 0 8', '$EndMeshFormat', ...parts.flat(), ''].join('\n');
}

// prettier-ignore
const CUBE = gmshText(
  [0, 1, 2, 3, 4, 5, 6, 7].map((k) => [k & 1, (k >> 1) & 1, k >> 2]),
  4,
  [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]],
);

async function planned(written: Case, text?: string) {
  const file = text && (await loadMeshFile(new TextEncoder().encode(text), FILE.file));
  return planSolve(withGeometry(readCase(written), file ? () => file : undefined), [hp]);
}
const solved = async (written: Case, text?: string) =>
  (await runPlan(await planned(written, text), { threads: 1 })).result;

test('quadratic triangles in a regular pattern take the given velocity and its flow rate', async () => {
  const { quantities } = await solved(
    {
      physics,
      domain: { ...FILE, parts: { in: 'x < 1e-9', out: 'x > 1 - 1e-9' } },
      boundaries: {
        in: { type: 'inlet', velocity: ['1 + y^3*z', 0, 0] },
        out: { type: 'outlet' },
        default: { type: 'slip' },
      },
      quantities: { flow: { flowRate: 'out' }, u: { probe: 'u', at: [0, 0.25, 0.5] } },
      solve: atDegree(2, 1),
    },
    CUBE,
  );
  expect(quantities.flow.value).toBeCloseTo(1.125, 6);
  expect(quantities.u.value).toBeCloseTo(1 + 1 / 128, 1);
});

test('planes of symmetry at a sharp angle both hold the flow', async () => {
  const { quantities } = await solved({
    physics,
    domain: {
      shape: 'outline',
      edges: [
        { from: [0, 0], name: 'sides' },
        { from: [1, 0], name: 'lid' },
        { from: [1, 0.4], name: 'sides' },
      ],
    },
    boundaries: { lid: { type: 'wall', velocity: [0, 'y*(0.4 - y)'] }, default: { type: 'slip' } },
    quantities: { tip: { probe: 'u', at: [0, 0] } },
    solve: atDegree(2),
  });
  expect(Math.abs(quantities.tip.value ?? NaN)).toBeLessThan(1e-15);
});

test('a jet whose rim crosses the faces has its flow rate', async () => {
  const { quantities } = await solved({
    physics,
    domain: { shape: 'box', size: [1, 1, 1] },
    boundaries: {
      left: { type: 'inlet', velocity: ['if((y - 0.5)^2 + (z - 0.5)^2 < 0.09, 1, 0)', 0, 0] },
      right: { type: 'outlet' },
      default: wall,
    },
    quantities: { flow: { flowRate: 'right', scale: 1 / (0.09 * Math.PI) } },
    solve: { cells: [1, 2, 2], estimate: false },
  });
  expect(quantities.flow.value).toBeCloseTo(1, 2);
});

test('a force that acts on a strip of a channel is followed by the cells', async () => {
  const { quantities } = await solved({
    physics: { ...physics, bodyForce: ['if(y < 0.37, 1, 0)', 0] },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { left: { type: 'periodic', with: 'right' }, default: wall },
    quantities: { drag: { force: 'top', direction: [1, 0] } },
    solve: atDegree(2),
  });
  expect(quantities.drag.value).toBeCloseTo(0.37 ** 2 / 2, 7);
});

test('a cell that folds over at the degree asked for is refused', async () => {
  // The thickness is a positive cubic, and the parabola through its ends and its middle is not positive.
  const steps = [
    '00',
    '30',
    '33',
    '03',
    '10',
    '20',
    '31',
    '32',
    '23',
    '13',
    '02',
    '01',
    '11',
    '21',
    '22',
    '12',
  ];
  const thickness = [0, 1 / 3, 2 / 3, 1].map((t) => 0.05 + (t - 0.3) ** 2 * (t + 0.02) * 8);
  const points = steps.map(([i, j]) => [Number(i), (Number(j) / 3) * thickness[Number(i)]]);
  const flow = (degree: number): Case => ({
    physics: { ...physics, bodyForce: ['y', 0] },
    domain: FILE,
    boundaries: { default: wall },
    solve: atDegree(degree),
  });
  const text = gmshText(points, 36, [steps.map((_, k) => k)]);
  await expect(solved(flow(2), text)).rejects.toThrow(/is inverted when its shape is taken to degree 2/);
});

test.each<[string, Partial<Case>]>([
  ['a refined file', { domain: FILE, solve: atDegree(3, 1) }],
  [
    'a box that is periodic two ways',
    {
      domain: { shape: 'box', size: [1, 1, 1] },
      boundaries: {
        left: { type: 'periodic', with: 'right' },
        back: { type: 'periodic', with: 'front' },
        default: wall,
      },
    },
  ],
  ['an annulus', { domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 } }],
])('the unknowns of %s are counted exactly', async (_, own) => {
  const written = { physics, domain: FILE, boundaries: { default: wall }, solve: atDegree(4), ...own };
  const { discretisation, problem } = await planned(written, written.domain === FILE ? CUBE : undefined);
  const grid = discretisation.requested as HpGrid;
  const { nodeCount } = spaceOn(grid.cells().mesh, grid.degree, { origin: [0, 0, 0], length: 1 });
  expect(grid.unknowns).toBe((problem.dimensions + 1) * nodeCount);
});

test('a grid that is too large is refused before it is made', async () => {
  const domain = { shape: 'box', size: [1, 1] } satisfies Case['domain'];
  const written = { physics, domain, boundaries: { default: wall }, solve: { cells: [3000, 3000] } };
  await expect(planned(written)).rejects.toThrow(/would fit/);
});

test('the far tail of a narrow sheet has no features of its own', () => {
  const corners = [
    [0, 0],
    [3, 0],
    [3, 1],
    [0, 1.2],
  ];
  const written: Case = {
    physics: { ...physics, bodyForce: ['exp(-((x - 2)/0.02)^2)', 0] },
    domain: { shape: 'outline', edges: corners.map((from) => ({ from, name: 'walls' })) },
    boundaries: { default: wall },
  };
  const values = narrowFeatures(withGeometry(readCase(written))).map(({ value }) => value);
  expect(values.length).toBeGreaterThan(0);
  expect(Math.min(...values)).toBeGreaterThan(1e-13);
});
