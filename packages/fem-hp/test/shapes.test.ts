import type { FieldName } from '@vcycle/core';
import { expect, it } from 'vitest';
import { dimensionsOf, meshFile, randomNumbers, SHAPES } from '../../fem/test/meshes';
import { atDegree, MESH, solveCase, valuesOf } from './solve';

const { sin, cos } = Math;
const DENSITY = 5;

/** The velocity is an eigenfunction of the Laplacian, and the pressure balances its convection. The viscosity is 1. */
const FLOWS = {
  // Taylor and Green's vortex.
  2: {
    velocity: ['sin(x)*cos(y)', '-cos(x)*sin(y)'],
    eigenvalue: 2,
    u: ([x, y]: number[]) => sin(x) * cos(y),
    p: ([x, y]: number[]) => (DENSITY * (cos(2 * x) + cos(2 * y))) / 4,
  },
  // The flow of Arnold, Beltrami and Childress.
  3: {
    velocity: ['sin(z) + cos(y)', 'sin(x) + cos(z)', 'sin(y) + cos(x)'],
    eigenvalue: 1,
    u: ([, y, z]: number[]) => sin(z) + cos(y),
    p: ([x, y, z]: number[]) => -DENSITY * (sin(z) * cos(y) + sin(x) * cos(z) + sin(y) * cos(x)),
  },
};

it.each(SHAPES)('on curved or skewed %s cells, the error falls fast with the degree', async (kind) => {
  const dimensions = dimensionsOf(kind);
  const { velocity, eigenvalue, u, p } = FLOWS[dimensions];
  const map = (point: number[]) => point.map((x, axis) => x + 0.1 * point[(axis + 1) % dimensions] ** 2);
  const mesh = meshFile(kind, { cells: kind === 'pyramid' ? 1 : 2, map, order: 2, seed: 2 });
  const random = randomNumbers(1);
  const points = Array.from({ length: 40 }, () => map(velocity.map(() => 0.5 + 0.45 * random())));

  async function errorsAt(degree: number): Promise<number[]> {
    const bodyForce = velocity.map((part) => `${eigenvalue}*(${part})`);
    const run = await solveCase(
      {
        physics: { model: 'incompressible', density: DENSITY, viscosity: 1, bodyForce },
        domain: MESH,
        boundaries: { default: { type: 'inlet', velocity } },
        quantities: { level: { mean: 'p' } },
        solve: atDegree(degree),
      },
      mesh,
    );
    expect(valuesOf(run).level).toBeCloseTo(0, 9);
    const errorsOf = (name: FieldName, exact: typeof u) =>
      points.map((point) => (run.solution?.field(name).at(point) ?? NaN) - exact(point));
    const pressures = errorsOf('p', p);
    return [Math.max(...errorsOf('u', u).map(Math.abs)), Math.max(...pressures) - Math.min(...pressures)];
  }
  const [low, high] = [await errorsAt(2), await errorsAt(4)];
  expect(high[0]).toBeLessThan(Math.min(3e-4, low[0] / 30));
  expect(high[1]).toBeLessThan(Math.min(3e-2, low[1] / 15));
});
