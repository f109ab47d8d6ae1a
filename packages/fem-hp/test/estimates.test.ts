import { type Case, type Result, sumOf } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import type { HpSolution } from '../src/solution/solution';
import { MESH, solveCase } from './solve';

const { PI, sin, cos, exp, sqrt, abs } = Math;

/** Each bar over its true error. */
const ratiosOf = ({ quantities }: Result, exact: Record<string, number>) =>
  Object.entries(exact).map(
    ([name, truth]) => (quantities[name].error ?? NaN) / abs((quantities[name].value ?? NaN) - truth),
  );

function expectSharp(result: Result, exact: Record<string, number>, median: number): void {
  const ratios = ratiosOf(result, exact).sort((a, b) => a - b);
  expect(ratios.filter((ratio) => !(ratio >= 1))).toEqual([]);
  expect(ratios[ratios.length >> 1]).toBeLessThan(median);
}

describe("Kovasznay's flow of water, 1 cm wide", () => {
  const [length, speed, reynolds, density] = [0.01, 0.004, 40, 1000];
  const lambda = reynolds / 2 - sqrt(reynolds ** 2 / 4 + 4 * PI ** 2);
  const [x, y] = [`${lambda / length}*x`, `${(2 * PI) / length}*y`];
  const flow: Case = {
    physics: { model: 'incompressible', density, viscosity: (density * speed * length) / reynolds },
    domain: { ...MESH, scale: length },
    boundaries: {
      default: {
        type: 'inlet',
        velocity: [
          `${speed}*(1 - exp(${x})*cos(${y}))`,
          `${(speed * lambda) / (2 * PI)}*exp(${x})*sin(${y})`,
        ],
      },
    },
    quantities: {
      u: { probe: 'u', at: [0.0031, 0.0042] },
      first: { probe: 'p', at: [0.002, 0.003] },
      second: { probe: 'p', at: [0.008, 0.006] },
      drop: { formula: 'first - second' },
      spin: { probe: 'vorticity', at: [0.0055, 0.0021] },
      psi: { probe: 'streamfunction', at: [0.0055, 0.0021] },
      friction: { force: 'floor', direction: [0, 1] },
    },
  };
  const pressure = (at: number) =>
    (density * speed ** 2 * ((exp(2 * lambda) - 1) / (2 * lambda) - exp(2 * lambda * at))) / 2;
  const exact = {
    u: speed * (1 - exp(0.31 * lambda) * cos(2 * PI * 0.42)),
    first: pressure(0.2),
    drop: pressure(0.2) - pressure(0.8),
    spin: (speed / length) * (lambda ** 2 / (2 * PI) - 2 * PI) * exp(0.55 * lambda) * sin(2 * PI * 0.21),
    psi: speed * length * (0.21 - (exp(0.55 * lambda) * sin(2 * PI * 0.21)) / (2 * PI)),
    // The pressure has no mean along the floor, which leaves 2μ ∂v/∂y.
    friction: (2 * density * speed ** 2 * length * (exp(lambda) - 1)) / reynolds,
  };
  const skewed = ([a, b]: number[]) => [
    a + 0.06 * sin(2 * PI * a) * cos(3 * b),
    b + 0.05 * sin(2 * PI * b) * cos(4 * a),
  ];

  it.each([
    ['triangle', 2],
    ['quadrilateral', 3],
    ['mixed plane', 5],
  ] as const)('has sharp bars from one mesh of %s cells at degree %i', async (kind, degree) => {
    const { result } = await solveCase(
      { ...flow, solve: { refine: 0, options: { degree } } },
      meshFile(kind, { cells: 5, map: skewed }),
    );
    expectSharp(result, exact, 3);
    // Each of the six adjoints takes fewer cycles than the solve.
    expect(result.work.details?.adjointCycles).toBeLessThan(5 * result.work.cycles);
  });

  it('iterates no further than the mesh deserves, unless a tolerance asks for it', async () => {
    const mesh = meshFile('quadrilateral', { cells: 4 });
    const [own, strict] = await Promise.all(
      [undefined, 1e-11].map(
        async (tolerance) =>
          (await solveCase({ ...flow, solve: { refine: 0, tolerance, options: { degree: 2 } } }, mesh))
            .result,
      ),
    );
    expect(own.work.cycles).toBeLessThan(0.7 * strict.work.cycles);
    for (const [name, { value, error }] of Object.entries(own.quantities))
      expect(abs((value ?? NaN) - (strict.quantities[name].value ?? NaN))).toBeLessThan(
        0.15 * (error ?? NaN),
      );
  });

  it('gives no bar on a mesh that is too coarse, and refines it for an accuracy', async () => {
    const mesh = meshFile('quadrilateral', { cells: 2, map: ([a, b]) => [a, 3.3 * b] });
    const { result } = await solveCase({ ...flow, solve: { refine: 0, options: { degree: 3 } } }, mesh);
    expect(result.quantities.u).toMatchObject({
      error: null,
      note: expect.stringContaining('too coarse') as string,
    });
    const refined = await solveCase(
      {
        ...flow,
        quantities: { u: { probe: 'u', at: [0.0031, 0.0042] } },
        solve: { accuracy: 1e-3, options: { degree: 3 } },
      },
      mesh,
    );
    expect(refined.result.status).toBe('converged');
    expect(ratiosOf(refined.result, { u: exact.u })[0]).toBeGreaterThanOrEqual(1);
  });
});

it("has bars that hold for Beltrami's flow on all solid cells", async () => {
  const velocity = ['sin(2*z) + 0.4*cos(2*y)', '0.7*sin(2*x) + cos(2*z)', '0.4*sin(2*y) + 0.7*cos(2*x)'];
  const [x, y, z] = [0.43, 0.31, 0.57];
  const { result } = await solveCase(
    {
      physics: {
        model: 'incompressible',
        viscosity: 0.1,
        bodyForce: velocity.map((part) => `0.4*(${part})`),
      },
      domain: MESH,
      boundaries: { default: { type: 'inlet', velocity } },
      quantities: { u: { probe: 'u', at: [x, y, z] }, w: { probe: 'w', at: [x, y, z] }, mean: { mean: 'v' } },
      solve: { refine: 0 },
    },
    meshFile('mixed', { cells: 3 }),
  );
  const exact = {
    u: sin(2 * z) + 0.4 * cos(2 * y),
    w: 0.4 * sin(2 * y) + 0.7 * cos(2 * x),
    mean: 0.35 * (1 - cos(2)) + sin(2) / 2,
  };
  expectSharp(result, exact, 20);
});

/** The width and the height of each cell of a plane solution, and its middle. */
function extentsOf({ data: { space } }: HpSolution) {
  return space.blocks.flatMap(({ element, count, points }) =>
    Array.from({ length: count }, (_, cell) => {
      const own = [...points.subarray(cell * element.nodes.length, (cell + 1) * element.nodes.length)];
      const axes = [0, 1].map((axis) => own.map((point) => space.coordinates[2 * point + axis]));
      return axes.map((places) => Math.max(...places) - Math.min(...places));
    }),
  );
}

it('splits the cells in a boundary layer across it alone', async () => {
  const suction = 40;
  const { result, solution } = await solveCase(
    {
      physics: { model: 'incompressible', viscosity: 1 },
      domain: MESH,
      boundaries: { default: { type: 'inlet', velocity: [`50*(1 - exp(-${suction}*y))`, -suction] } },
      quantities: { u: { probe: 'u', at: [0.52, 0.031] }, mean: { mean: 'u' } },
      solve: { accuracy: 1e-4, options: { degree: 3 } },
    },
    meshFile('quadrilateral', { cells: 4 }),
  );
  expect(result.status).toBe('converged');
  expectSharp(result, { u: 50 * (1 - exp(-suction * 0.031)) }, 30);
  // The mean's errors cancel, by an amount that the iteration decides.
  expectSharp(result, { mean: 50 * (1 - 1 / suction) }, Infinity);
  const extents = extentsOf(solution as HpSolution);
  expect(Math.max(...extents.map(([width, height]) => width / height))).toBeGreaterThan(7);
  expect(result.unknowns).toBeLessThan(5000);
});

describe('a step', () => {
  const step = (solve: Case['solve']): Case => ({
    physics: { model: 'incompressible', viscosity: 0.05 },
    domain: {
      shape: 'outline',
      edges: [
        { from: [-1, 1], name: 'walls' },
        { from: [0, 1], name: 'riser' },
        { from: [0, 0], name: 'floor' },
        { from: [5, 0], name: 'outlet' },
        { from: [5, 2], name: 'walls' },
        { from: [-1, 2], name: 'inlet' },
      ],
    },
    boundaries: {
      inlet: { type: 'inlet', velocity: ['6*(y - 1)*(2 - y)', 0] },
      outlet: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { loss: { mean: 'p', over: 'inlet' }, length: { reattachment: 'floor' } },
    solve,
  });

  it('is refined at its corner, where the report puts the error of a plain mesh', async () => {
    const plain = await solveCase(step({ refine: 0, options: { degree: 3 } }));
    const rough = await solveCase(step({ accuracy: 1e-2 }));
    const fine = await solveCase(step({ accuracy: 3e-5 }), undefined, {
      resume: [{ bytes: rough.checkpoint() }],
    });
    expect(fine.result.status).toBe('converged');
    expect(fine.result.grids[0]).toEqual(rough.result.grids[0]);
    expect(fine.result.unknowns).toBeLessThan(25_000);
    const truth = Object.fromEntries(
      Object.entries(fine.result.quantities).map(([name, { value }]) => [name, value ?? NaN]),
    );
    for (const { result } of [plain, rough]) expectSharp(result, truth, 5);
    const sizes = extentsOf(fine.solution as HpSolution).map(([width]) => width);
    expect(Math.min(...sizes) / Math.max(...sizes)).toBeLessThan(3e-3);

    const { points, curved } = plain.solution?.mesh() ?? {};
    const parts = plain.solution?.errorByCell?.('loss') ?? [];
    const atCorner = (curved?.blocks ?? []).flatMap(({ shape, nodes }) => {
      const size = shape === 'triangle' ? 10 : 16;
      return Array.from({ length: nodes.length / size }, (_, cell) =>
        nodes
          .subarray(size * cell, size * (cell + 1))
          .some((node) => Math.hypot(points?.[2 * node] ?? NaN, (points?.[2 * node + 1] ?? NaN) - 1) < 1e-9),
      );
    });
    expect(sumOf(atCorner.map((is, cell) => (is ? parts[cell] : 0))) / sumOf(parts)).toBeGreaterThan(0.5);
  });

  it('has no bar for the pressure at that corner', async () => {
    const { result } = await solveCase({
      ...step({ refine: 0, options: { degree: 2 } }),
      quantities: { least: { min: 'p' }, u: { min: 'u' } },
    });
    expect(result.quantities.least).toMatchObject({
      error: null,
      note: expect.stringContaining('infinite') as string,
    });
    expect(result.quantities.u.error).toBeGreaterThan(0);
  });
});

it('covers the greatest speed in a duct, which one more degree hardly changes', async () => {
  const { result } = await solveCase({
    physics: { model: 'incompressible', viscosity: 0.08 },
    domain: { shape: 'box', size: [1, 1, 1.5869737627] },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { peak: { max: 'u' } },
    solve: { cells: [3, 3, 3], options: { degree: 2 } },
  });
  // By Boussinesq's series.
  expectSharp(result, { peak: 2.0482769 }, 10);
});
