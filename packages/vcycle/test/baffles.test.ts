import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { type Case, solve } from '../src/index';

const folder = mkdtempSync(join(tmpdir(), 'vcycle-baffles-'));
afterAll(() => {
  rmSync(folder, { recursive: true });
});

const range = (count: number) => [...Array(count).keys()];

/** A channel of 4 by 1, times `size`, in 16 by 4 squares, with a plate through these nodes (i, j). */
function channel(plate: number[][], size = 1): Case['domain'] {
  const node = ([i, j]: number[]) => 17 * j + i;
  const marker = (name: string, nodes: number[][]) => [
    `MARKER_TAG= ${name}`,
    `MARKER_ELEMS= ${nodes.length - 1}`,
    ...nodes.slice(1).map((to, k) => `3 ${node(nodes[k])} ${node(to)}`),
  ];
  const side = (i: number) => range(5).map((j) => [i, j]);
  const lines = [
    'NDIME= 2\nNELEM= 64',
    ...range(64).map((k) => `9 ${[0, 1, 18, 17].map((step) => node([k % 16, k >> 4]) + step).join(' ')}`),
    'NPOIN= 85',
    ...range(85).map((k) => `${(size * (k % 17)) / 4} ${(size * Math.floor(k / 17)) / 4}`),
    'NMARK= 3',
    ...marker('inlet', side(0)),
    ...marker('outlet', side(16)),
    ...marker('plate', plate),
  ];
  const file = join(folder, `${plate.flat().join('-')}-${size}.su2`);
  writeFileSync(file, `${lines.join('\n')}\n`);
  return { shape: 'mesh', file };
}

const wall = { type: 'wall' } as const;
const valuesOf = async (input: Case) => {
  const { status, quantities } = await solve(input, { threads: 1 });
  expect(status).toBe('converged');
  return Object.fromEntries(Object.entries(quantities).map(([name, { value }]) => [name, value ?? NaN]));
};

describe.each(['supg', 'lowmach', 'hp'])('a baffle, by %s', (method) => {
  it('across a channel of water bears its part of the pressure drop, and has two sides', async () => {
    // Reynolds number 10 in a channel 1 mm wide, so the pressure is in tenths of a pascal.
    const scale = 10;
    const { drop, plate, walls, mean, before, behind } = await valuesOf({
      physics: { model: 'incompressible', viscosity: 1e-3, density: 1000 },
      domain: channel(
        [1, 2, 3].map((j) => [8, j]),
        1e-3,
      ),
      boundaries: {
        inlet: { type: 'inlet', profile: 'developed', meanVelocity: 0.01 },
        outlet: { type: 'outlet' },
        plate: wall,
        default: wall,
      },
      quantities: {
        drop: { mean: 'p', over: 'inlet', scale },
        plate: { force: 'plate', direction: [1, 0], scale: 1e3 * scale },
        walls: { force: 'unnamed', direction: [1, 0], scale: 1e3 * scale },
        mean: { mean: 'p', over: 'plate', scale },
        before: { probe: 'p', at: [1.999e-3, 5e-4], scale },
        behind: { probe: 'p', at: [2.001e-3, 5e-4], scale },
      },
      solve: {
        method,
        refine: method === 'supg' ? 2 : 1,
        estimate: false,
        options: method === 'hp' ? { degree: 4 } : {},
      },
    });
    // All methods tend to 16.5, at first order. With no baffle it is 4.8.
    expect(Math.abs(drop / 16.5 - 1)).toBeLessThan(0.06);
    expect((plate + walls) / drop).toBeCloseTo(1, 2);
    expect(before - behind).toBeGreaterThan(8);
    // Slow flow is nearly symmetric fore and aft. One side alone would give about 0 or 1.
    expect(mean / drop).toBeCloseTo(0.5, 1);
  });

  it('may not cut the channel in two', async () => {
    const input: Case = {
      physics: { model: 'incompressible', viscosity: 1 },
      domain: channel(range(5).map((j) => [8, j])),
      boundaries: { outlet: { type: 'outlet' }, plate: wall, default: wall },
      solve: { method },
    };
    await expect(solve(input)).rejects.toThrow(/baffle plate .* 2 pieces/);
  });
});

it('a baffle in a supersonic stream has the lift of a flat plate', async () => {
  const { lift } = await valuesOf({
    physics: { model: 'compressible', mach: 2, angleOfAttack: 3 },
    domain: channel(range(5).map((k) => [4 + k, 2])),
    boundaries: { plate: wall, default: { type: 'farfield' } },
    quantities: { lift: { coefficient: 'lift', over: 'plate' } },
    solve: { refine: 3 },
  });
  // Ackeret: 4 α / √(M² − 1).
  expect(Math.abs(lift / ((4 * Math.PI) / 60 / Math.sqrt(3)) - 1)).toBeLessThan(0.04);
});
