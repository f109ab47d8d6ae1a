// Grids whose cells differ in degree.
import type { Case, Run } from '@vcycle/core';
import { assert, expect, it } from 'vitest';
import { meshFile } from '../../fem/test/meshes';
import { HpSolution } from '../src/solution/solution';
import { expectExact, MESH, rectangle, solveAtRandomDegrees, valuesOf } from './solve';

const WATER = { model: 'incompressible', density: 998, viscosity: 1e-3 } as const;

function solutionOf(run: Run): HpSolution {
  const solution = run.solution as HpSolution;
  expect(solution.data.space.hanging?.size).toBeGreaterThan(0);
  return solution;
}

it.each(['mixed', 'tetrahedron', 'hexahedron'] as const)(
  'a quadratic flow with heat is exact on %s cells of random degrees, at every point of the walls too',
  async (kind) => {
    // u = 10 y (0.01 − y) + z/2 in a cube of 0.01, and T = 300 + 1e4 y z, which the flow does not change.
    const given = { velocity: ['10*y*(0.01 - y) + 0.05*z', 0, 0], temperature: '300 + 1e4*y*z' };
    const run = await solveAtRandomDegrees(
      {
        physics: { ...WATER, heat: { conductivity: 0.6, specificHeat: 4180 } },
        domain: { ...MESH, scale: 0.01 },
        boundaries: {
          left: { type: 'inlet', ...given },
          right: { type: 'outlet' },
          default: { type: 'wall', ...given },
        },
        quantities: {
          pull: { force: 'floor', direction: [1, 0, 0] },
          drop: { mean: 'p', over: 'left' },
          heat: { heatFlow: 'floor' },
        },
      },
      [2, 4],
      meshFile(kind, { cells: 3 }),
    );
    const [{ pull, drop, heat }, solution] = [valuesOf(run), solutionOf(run)];
    expect(pull / (1e-3 * 0.05 * 1e-4)).toBeCloseTo(1, 6);
    expect(drop / (1e-3 * 20 * 0.01)).toBeCloseTo(1, 6);
    expect(heat / (-0.6 * 1e4 * 0.005 * 1e-4)).toBeCloseTo(1, 6);
    for (const point of solution.boundary('floor')) {
      expect(solution.traction(point)[0] / 5e-5).toBeCloseTo(1, 4);
      expect(solution.heatFlux(point) / 60 + 100 * point.at[1]).toBeCloseTo(0, 4);
    }
    const [{ points }, u] = [solution.mesh(), solution.field('u').nodal()];
    const gaps = u.map((own, k) =>
      Math.abs(own - 10 * points[3 * k + 1] * (0.01 - points[3 * k + 1]) - 0.05 * points[3 * k + 2]),
    );
    expect(u).toHaveLength(points.length / 3);
    expect(gaps.reduce((most, gap) => Math.max(most, gap))).toBeLessThan(1e-9);
  },
);

it('a closed, periodic channel over a steel plate is exact at random degrees, and its checkpoint opens whole', async () => {
  const run = await solveAtRandomDegrees(
    {
      physics: { ...WATER, heat: { conductivity: 0.6, specificHeat: 4180 } },
      domain: {
        shape: 'box',
        size: [0.03, 0.01],
        regions: [rectangle('plate', [0, 0.03], [0, 0.004])],
        extrude: 0.01,
      },
      regions: { plate: { type: 'solid', conductivity: 15 } },
      boundaries: {
        left: { type: 'periodic', with: 'right' },
        top: { type: 'wall', velocity: [0.003, 0, 0], temperature: 300 },
        bottom: { type: 'wall', temperature: 310 },
        default: { type: 'slip' },
      },
      quantities: { pull: { force: 'plate', direction: [1, 0, 0] }, heat: { heatFlow: 'plate' } },
    },
    [2, 3],
  );
  const [{ pull, heat }, solution] = [valuesOf(run), solutionOf(run)];
  expect(pull / (1e-3 * 0.5 * 3e-4)).toBeCloseTo(1, 6);
  expect(heat / ((3e-4 * 10) / (0.004 / 15 + 0.006 / 0.6))).toBeCloseTo(1, 6);
  const pressures = solution.field('p').nodal();
  expect(Array.from(pressures, Number.isNaN)).toEqual(
    Array.from(pressures, (_, k) => solution.mesh().points[3 * k + 1] < 0.004 - 1e-12),
  );

  const restored = run.plan.discretisation.restore(solution.snapshot());
  assert(restored instanceof HpSolution);
  expect(restored.data.space.hanging).toEqual(solution.data.space.hanging);
  expect(restored.data.recipe).toEqual({ ...solution.data.recipe, excess: Infinity });
  expect(restored.nodalTraction()).toEqual(solution.nodalTraction());
});

it('the degree stays low in a long channel, whose flow is a polynomial away from its entrance', async () => {
  const written: Case = {
    physics: WATER,
    domain: { shape: 'box', size: [2, 0.01] },
    boundaries: {
      left: { type: 'inlet', velocity: ['1e-2*sin(100*pi*y)^3', 0] },
      right: { type: 'outlet' },
      default: { type: 'wall' },
    },
    quantities: { middle: { probe: 'u', at: [0.3, 0.005] }, near: { probe: 'u', at: [0.003, 0.004] } },
  };
  const { blocks } = solutionOf(await expectExact(written, { middle: 0.02 / Math.PI }, 1e-5)).data.space;
  const cellsAt = (degree: number) => blocks.find(({ element }) => element.degree === degree)?.count ?? 0;
  const degrees = blocks.map(({ element }) => element.degree);
  expect(cellsAt(Math.min(...degrees))).toBeGreaterThan(cellsAt(Math.max(...degrees)));
});
