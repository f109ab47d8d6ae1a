// Cases in which the solver once stalled or was slow.
import type { Case, Result } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import { atDegree, MESH, solveCase, valuesOf } from './solve';

const wall = { type: 'wall' } as const;
const cyclesPerStep = ({ work }: Result) => work.cycles / (work.details?.newtonSteps ?? NaN);

/** Eight cubes of five tetrahedra each, so that one alone lies at each corner of the whole. */
function cornered(): Uint8Array {
  const placeOf = (node: number) => [node % 3, Math.floor(node / 3) % 3, Math.floor(node / 9)];
  const nodes = Array.from({ length: 27 }, (_, node) => [node + 1, ...placeOf(node).map((x) => x / 2)]);
  const cells = [0, 2, 6, 8, 18, 20, 24, 26].flatMap((corner) => {
    const [x, y, z] = placeOf(corner).map((place, axis) => (1 - place) * 3 ** axis);
    const five = [
      [0, x, y, z],
      [x + y, y, x, x + y + z],
      [x + z, x, z, x + y + z],
      [y + z, z, y, x + y + z],
      [x, y, z, x + y + z],
    ];
    return five.map(([a, b, ...others]) =>
      [...(x * y * z > 0 ? [a, b] : [b, a]), ...others].map((step) => corner + step + 1),
    );
  });
  const section = (name: string, rows: number[][]) =>
    [`$${name}`, rows.length, ...rows.map((row) => row.join(' ')), `$End${name}\n`].join('\n');
  const elements = cells.map((cell, k) => [k + 1, 4, 0, ...cell]);
  return new TextEncoder().encode(
    `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section('Nodes', nodes)}${section('Elements', elements)}`,
  );
}

describe('in a tetrahedron with three closed faces', () => {
  const inCube = (velocity: string[], degree: number): Case => ({
    physics: { model: 'incompressible', viscosity: 1, density: 0 },
    domain: MESH,
    boundaries: { default: { type: 'inlet', velocity } },
    quantities: { p: { probe: 'p', at: [0.02, 0.03, 0.01] } },
    solve: atDegree(degree),
  });

  it.each([2, 3])('the pressure of degree %i is exact for a quadratic flow', async (degree) => {
    const { p } = valuesOf(await solveCase(inCube(['y^2', 'z^2', 'x^2'], degree), cornered()));
    expect(p).toBeCloseTo(2 * (0.06 - 1.5), 2);
  });

  it('any given velocity has a solution', async () => {
    const velocity = ['exp(x)*cos(y)', '-exp(x)*sin(y)', '0'];
    const { p } = valuesOf(await solveCase(inCube(velocity, 3), cornered()));
    expect(Math.abs(p)).toBeLessThan(0.3);
  });
});

it('gets past a state in which no step of Newton lowers the residual', async () => {
  const run = await solveCase({
    physics: { model: 'incompressible', viscosity: 1 / 455 },
    domain: { shape: 'box', size: [1, 1], extrude: 0.337 },
    boundaries: {
      top: { ...wall, velocity: [1, 0, 0] },
      back: { type: 'slip' },
      front: { type: 'slip' },
      default: wall,
    },
    quantities: { u: { probe: 'u', at: [0.5, 0.2, 0.1] } },
    solve: { cells: [4, 2, 4], estimate: false, options: { degree: 2 } },
  });
  expect(valuesOf(run).u).toBeLessThan(0);
});

it('converges in few steps where the stabilisation is strong', async () => {
  const { result } = await solveCase({
    physics: { model: 'incompressible', viscosity: 1e-3 },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { ...wall, velocity: [1, 0] }, default: wall },
    solve: { cells: [8, 8], tolerance: 1e-11, estimate: false, options: { degree: 2 } },
  });
  expect(result.status).toBe('converged');
  expect(result.work.details?.newtonSteps).toBeLessThan(10);
});

it('takes few cycles in fast flow on quadratic triangles', async () => {
  const { result } = await solveCase(
    {
      physics: { model: 'incompressible', viscosity: 1e-3 },
      domain: MESH,
      boundaries: { default: { type: 'inlet', velocity: ['1 + y', '0.3*sin(3*x)'] } },
      solve: atDegree(2),
    },
    meshFile('triangle', { cells: 22 }),
  );
  expect(result.status).toBe('converged');
  expect(cyclesPerStep(result)).toBeLessThan(6);
});

it('takes few cycles in a long channel with separated flow', async () => {
  const { result } = await solveCase({
    physics: { model: 'incompressible', viscosity: 1 / 800 },
    domain: { shape: 'box', origin: [0, -0.5], size: [30, 1] },
    boundaries: {
      left: { type: 'inlet', velocity: ['max(0, 24*y*(0.5 - y))', 0] },
      right: { type: 'outlet' },
      default: wall,
    },
    solve: atDegree(3),
  });
  expect(result.status).toBe('converged');
  expect(cyclesPerStep(result)).toBeLessThan(7);
});

describe('water under a centrifugal force', () => {
  const physics = {
    model: 'incompressible',
    density: 1000,
    viscosity: 1e-3,
    bodyForce: ['1e5*x', '1e5*y'],
  } as const;
  const spun = (boundaries: Case['boundaries'], more: Partial<Case> = {}): Case => ({
    physics: { ...physics, bodyForce: [...physics.bodyForce] },
    domain: { shape: 'box', origin: [0.1, 0], size: [0.1, 0.1] },
    boundaries: { ...boundaries, default: wall },
    quantities: {
      u: { probe: 'u', at: [0.15, 0.05] },
      near: { probe: 'p', at: [0.1, 0] },
      far: { probe: 'p', at: [0.2, 0.1] },
    },
    solve: { accuracy: 1e-3 },
    ...more,
  });

  it.each([
    ['in a closed box', {}],
    ['beside an outlet at its own pressure', { top: { type: 'outlet', pressure: '1e5 + 5e4*(x^2 + y^2)' } }],
  ] as const)('rests %s', async (_, boundaries) => {
    const { u, near, far } = valuesOf(await solveCase(spun(boundaries)));
    expect(Math.abs(u)).toBeLessThan(1e-15);
    expect(far - near).toBeCloseTo(2000, 7);
  });

  it('flows as it would without it', async () => {
    const [lid, solve] = [{ top: { ...wall, velocity: [1e-3, 0] } }, atDegree(2)];
    const without = { ...physics, bodyForce: undefined };
    const forced = valuesOf(await solveCase(spun(lid, { solve })));
    const free = valuesOf(await solveCase(spun(lid, { solve, physics: without })));
    expect(forced.u / free.u).toBeCloseTo(1, 6);
  });
});
