// Every method gives the quantities of expressions, with bars that hold. The flows have exact solutions.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Case } from '@vcycle/core';
import { expect, it, onTestFinished } from 'vitest';
import { solve } from './solve';

type Exact = Record<string, [NonNullable<Case['quantities']>[string], number]>;

async function check(flow: Case, exact: Exact, method: string, solveBy: Case['solve']) {
  const quantities = Object.fromEntries(Object.entries(exact).map(([name, [quantity]]) => [name, quantity]));
  const result = await solve({ ...flow, quantities, solve: solveBy }, { method });
  for (const [name, [, value]] of Object.entries(exact)) {
    const found = result.quantities[name];
    expect(Math.abs((found.value ?? NaN) - value), name).toBeLessThanOrEqual(found.error ?? -1);
    expect(found.error, name).toBeLessThan(0.25 * Math.abs(value));
  }
  return result;
}

const physics = { model: 'incompressible', viscosity: 0.5 } as const;

it.each(['conformal', 'lowmach', 'supg', 'curvilinear', 'hp'])(
  '%s measures the flow between cylinders',
  async (method) => {
    // The speed is (4/r − r) / 3, and the shear rate 8 / (3 r²).
    const couette: Case = {
      physics,
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { inner: { type: 'wall', rotation: 1 }, outer: { type: 'wall' } },
    };
    const exact: Exact = {
      area: [{ integral: 1 }, 3 * Math.PI],
      energy: [{ integral: 'speed^2' }, ((2 * Math.PI) / 9) * (16 * Math.LN2 - 8.25)],
      slanted: [{ max: '3*u + 4*v' }, 5],
      shear: [{ probe: 'wallShear', at: [0.6, 0.8] }, 4 / 3],
      drag: [{ integral: 'wallShear', over: 'outer' }, (4 * Math.PI) / 3],
    };
    if (method !== 'conformal') exact.dissipation = [{ integral: 'shearRate^2' }, (16 * Math.PI) / 3];
    await check(couette, exact, method, { accuracy: 0.05 });
  },
);

it('dgs measures a channel between slip faces, and balances its mass', async () => {
  const channel: Case = {
    physics: { ...physics, density: 2 },
    domain: { shape: 'box', size: [2, 1, 1] },
    boundaries: {
      left: { type: 'inlet', velocity: ['6*y*(1 - y)', 0, 0] },
      right: { type: 'outlet' },
      ...{ back: { type: 'slip' }, front: { type: 'slip' }, default: { type: 'wall' } },
    },
  };
  const exact: Exact = {
    energy: [{ integral: 'speed^2' }, 2.4],
    bulk: [{ bulk: 'u', over: 'right' }, 1.2],
    peak: [{ max: 'u*y', over: 'left' }, 8 / 9],
    shear: [{ probe: 'wallShear', at: [1.1, 0, 0.3] }, 3],
  };
  const { balances } = await check(channel, exact, 'dgs', { accuracy: 0.05 });
  expect(balances?.mass).toMatchObject({
    in: expect.closeTo(2, 1) as number,
    leftOver: expect.closeTo(0, 6) as number,
  });
});

it('integrates over a body of revolution, and balances its heat', async () => {
  const pipe: Case = {
    physics: { ...physics, axisymmetric: true, heat: { conductivity: 0.02, specificHeat: 4 } },
    domain: { shape: 'box', size: [2, 1] },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 300 },
      right: { type: 'outlet' },
      bottom: { type: 'slip' },
      top: { type: 'wall', heatFlux: 'x' },
    },
  };
  const exact: Exact = {
    volume: [{ integral: 1 }, 2 * Math.PI],
    bulk: [{ bulk: 'u', over: 'right' }, 4 / 3],
  };
  const { balances } = await check(pipe, exact, 'curvilinear', { accuracy: 0.05 });
  expect(balances?.heat?.referenceTemperature).toBeCloseTo(300, 4);
  expect(balances?.heat?.boundaries.top).toBeCloseTo(4 * Math.PI, 6);
  expect(Math.abs(balances?.heat?.leftOver ?? NaN)).toBeLessThan(0.02);
});

it('gives an expression the time, and names a field that a method lacks', async () => {
  const lid: Case = {
    physics,
    domain: { shape: 'box', size: [2, 1] },
    boundaries: { top: { type: 'wall', velocity: ['t*x*(2 - x)', 0] }, default: { type: 'wall' } },
  };
  const result = await solve({
    ...lid,
    time: { end: 0.5, step: 0.25 },
    quantities: { a: { integral: 't' } },
    solve: { cells: [8, 8], estimate: false },
  });
  expect(result.quantities.a.value).toBeCloseTo(1, 12);
  expect(result.sample('speed', [1, 1])).toBeCloseTo(0.5, 1);
  const still = {
    ...lid,
    boundaries: { default: { type: 'wall' } },
    quantities: { a: { max: '2*shearRate' } },
  } as const;
  await expect(solve(still, { method: 'dcmg' })).rejects.toThrow(
    /dcmg has no field shearRate[^]*can solve this case/,
  );
});

it('tells the shears of two walls apart where they meet', async () => {
  // In creeping flow, w = x r is exact. Its shear is μ r on the two discs, and 0 on the cylinder between them.
  const twisted: Case = {
    physics: { ...physics, density: 0, axisymmetric: true },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { bottom: { type: 'slip' }, default: { type: 'wall', velocity: [0, 0, 'x*y'] } },
  };
  const exact: Exact = {
    all: [{ max: 'wallShear' }, 0.5],
    disc: [{ max: 'wallShear', over: 'left' }, 0.5],
    cylinder: [{ max: 'wallShear + x', over: 'top' }, 1],
    torque: [{ torque: 'left', about: [0, 0] }, Math.PI / 4],
  };
  await check(twisted, exact, 'hp', { accuracy: 0.01, maxUnknowns: 5000 });
});

it.each(['lowmach', 'hp'])('%s finds an extreme that lies on a kink', async (method) => {
  const sheared: Case = {
    physics,
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { default: { type: 'wall', velocity: ['y - 0.37', '0.58 - x'] } },
  };
  const exact: Exact = {
    centre: [{ min: 'speed + 1' }, 1],
    ridge: [{ max: 'min(u, 0.3 - 2*u)', over: 'left' }, 0.1],
  };
  await check(sheared, exact, method, { accuracy: 0.01, maxUnknowns: 2e4 });
});

it('writes regions, scalars and balances, with names as text', async () => {
  const out = mkdtempSync(join(tmpdir(), 'vcycle-'));
  onTestFinished(() => {
    rmSync(out, { recursive: true });
  });
  const name = '<slab>';
  const edges = [
    [0, 0],
    [2, 0],
    [2, 0.5],
    [0, 0.5],
  ].map((from) => ({ from }));
  const layered: Case = {
    physics: {
      ...physics,
      heat: { conductivity: 1, specificHeat: 1 },
      scalars: { constructor: { diffusivity: 1, source: 3 } },
    },
    domain: { shape: 'box', size: [2, 1], regions: [{ name, edges }] },
    regions: { [name]: { type: 'solid', conductivity: 4, source: 5 } },
    boundaries: {
      top: { type: 'wall', temperature: 0, scalars: { constructor: 0 } },
      default: { type: 'wall' },
    },
    samples: { across: { from: [1, 0], to: [1, 1], points: 2, fields: ['constructor', 'T'] } },
  };
  const exact: Exact = { base: [{ max: 'T', over: name }, 1.25 + 0.15625], heat: [{ heatFlow: name }, 5] };
  const quantities = Object.fromEntries(Object.entries(exact).map(([key, [quantity]]) => [key, quantity]));
  const result = await solve({ ...layered, quantities }, { out });
  for (const [key, [, value]] of Object.entries(exact))
    expect(result.quantities[key].value).toBeCloseTo(value, 6);
  expect(result.balances?.heat?.boundaries.top).toBeCloseTo(-5, 6);
  expect(Object.values(result.balances?.scalars ?? {}).map(({ out: leaving }) => leaving)).toEqual([
    expect.closeTo(3, 6),
  ]);
  const [page, fields, samples] = ['report.html', 'fields.vtu', 'samples.csv'].map((file) =>
    readFileSync(join(out, file), 'utf8'),
  );
  expect(page).toMatch(/<h2>Balances<[^]*class="solid"[^]*<figcaption>constructor</);
  expect(page + fields).not.toContain(name);
  expect(page).not.toContain('NaN');
  expect(fields).toMatch(/Name="&lt;slab&gt;"[^]*Name="constructor"[^]*Name="region"/);
  expect(samples.split('\n')[1]).toMatch(/^across,0,1,0,,1\.406/);
});
