import type { FieldName } from '@vcycle/core';
import { expect, it } from 'vitest';
import { dimensionsOf, meshFile, randomNumbers, SHAPES } from '../../fem/test/meshes';
import { atDegree, MESH, solveCase, TILTED, valuesOf } from './solve';

const [DENSITY, WAVENUMBER] = [5, 2];
const DECAY = DENSITY / 2 - Math.hypot(DENSITY / 2, WAVENUMBER);

/** Kovasznay's flow (1948) for a viscosity of 1, in the plane of two directions. */
function kovasznay(along: number[], across: number[]) {
  const [s, t] = [along, across].map(
    (own) => `(${own.map((part, k) => `(${part})*${'xyz'[k]}`).join(' + ')})`,
  );
  const wave = (kind: string) => `exp(${DECAY}*${s})*${kind}(${WAVENUMBER}*${t})`;
  const dot = (a: number[], b: number[]) => a.reduce((sum, part, k) => sum + part * b[k], 0);
  return {
    velocity: along.map(
      (part, k) => `(${part})*(1 - ${wave('cos')}) + (${(across[k] * DECAY) / WAVENUMBER})*${wave('sin')}`,
    ),
    u: (point: number[]) => {
      const [size, phase] = [Math.exp(DECAY * dot(along, point)), WAVENUMBER * dot(across, point)];
      return (
        along[0] * (1 - size * Math.cos(phase)) + ((across[0] * DECAY) / WAVENUMBER) * size * Math.sin(phase)
      );
    },
    p: (point: number[]) => (-DENSITY / 2) * Math.exp(2 * DECAY * dot(along, point)),
  };
}
const FLOWS = { 2: kovasznay([0.8, 0.6], [-0.6, 0.8]), 3: kovasznay(TILTED[0], TILTED[1]) };

it.each(SHAPES)('on curved or skewed %s cells, the error falls fast with the degree', async (kind) => {
  const dimensions = dimensionsOf(kind);
  const { velocity, u, p } = FLOWS[dimensions];
  const map = (point: number[]) => point.map((x, axis) => x + 0.1 * point[(axis + 1) % dimensions] ** 2);
  const mesh = meshFile(kind, { cells: kind === 'pyramid' ? 1 : 2, map, order: 2, seed: 2 });
  const random = randomNumbers(1);
  const points = Array.from({ length: 40 }, () => map(velocity.map(() => 0.5 + 0.45 * random())));

  async function errorsAt(degree: number): Promise<number[]> {
    const run = await solveCase(
      {
        physics: { model: 'incompressible', density: DENSITY, viscosity: 1 },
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
  expect(high[1]).toBeLessThan(low[1] / 8);
});
