import type { Case, Run } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { expectCovered, orderOf, plan, plot3d, solve, valueOf } from './solve';

const fluid = (viscosity: number, more = {}): Case['physics'] => ({
  model: 'incompressible',
  viscosity,
  turbulence: 'k-epsilon',
  ...more,
});
const [wall, slip, outlet] = [{ type: 'wall' }, { type: 'slip' }, { type: 'outlet' }] as const;
const periodic = { type: 'periodic', with: 'right' } as const;
const at = ({ solution }: Run, field: 'u' | 'v' | 'p' | 'T' | 'k' | 'epsilon', ...point: number[]) =>
  solution?.field(field).at(point) ?? NaN;

/** Half of a channel, in wall units. */
const channel = (ReTau: number, settings: Case['solve']): Case => ({
  physics: fluid(1 / ReTau, { bodyForce: [1, 0] }),
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { left: periodic, bottom: wall, top: slip },
  quantities: {
    bulk: { mean: 'u' },
    flow: { flowRate: 'right' },
    friction: { force: 'bottom', direction: [1, 0] },
  },
  solve: settings,
});

describe('the loads on walls', () => {
  const drags = (...names: string[]) =>
    Object.fromEntries(names.map((name) => [name, { force: name, direction: [1, 0] }]));

  it('balance between turning cylinders', async () => {
    const run = await solve({
      physics: fluid(1 / 20000),
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2, offset: 0.2 },
      boundaries: { inner: { type: 'wall', rotation: 1 }, outer: wall },
      quantities: { inner: { torque: 'inner', about: [3, 1] }, outer: { torque: 'outer', about: [3, 1] } },
      solve: { cells: [32, 6] },
    });
    expect(valueOf(run, 'inner') / valueOf(run, 'outer')).toBeCloseTo(-1, 4);
  });

  it.each([false, true])(
    'take all of the body force in a wavy duct, axisymmetric: %s',
    async (axisymmetric) => {
      const run = await solve({
        physics: fluid(1 / 3000, { bodyForce: [1, 0], axisymmetric }),
        domain: { shape: 'mapped', x: '3*xi', y: 'eta*(1 + 0.1*sin(2*pi*xi))' },
        boundaries: { left: periodic, bottom: slip, top: wall },
        quantities: drags('top'),
        solve: { cells: [24, 10] },
      });
      expect(valueOf(run, 'top') / (axisymmetric ? 3.015 * Math.PI : 3)).toBeCloseTo(1, 3);
    },
  );

  it('are the friction alone on a part of a flat wall', async () => {
    const { solution } = await solve({
      physics: fluid(1 / 50000),
      domain: { shape: 'box', size: [4, 0.5], parts: { first: 'y < 1e-9 and x < 0.5' } },
      boundaries: { left: { type: 'inlet', velocity: [1, 0] }, right: outlet, top: slip, default: wall },
      solve: { cells: [32, 10] },
    });
    expect(new Set(solution?.boundary('first').flatMap((point) => solution.loadCorrection?.(point)))).toEqual(
      new Set([0]),
    );
  });

  it('leave the rest of it to a flow that is speeding up', async () => {
    const run = await solve({
      ...channel(2000, { cells: [4, 16] }),
      initial: { u: 10 },
      time: { end: 0.5, step: 0.02 },
    });
    const bulk = run.series?.quantities.get('flow') ?? [];
    const acceleration = (bulk[bulk.length - 1] - bulk[bulk.length - 2]) / 0.02;
    expect(acceleration).toBeGreaterThan(0.3);
    expect(valueOf(run, 'friction') + acceleration).toBeCloseTo(1, 2);
  });

  it('are finite beside a uniform inlet, and so is the heat flow', async () => {
    const { result } = await solve({
      physics: fluid(1 / 50000, { heat: { conductivity: 1 / 35000, specificHeat: 1 } }),
      domain: { shape: 'box', size: [4, 0.5] },
      boundaries: {
        left: { type: 'inlet', velocity: [1, 0], temperature: 0 },
        right: outlet,
        bottom: { type: 'wall', temperature: 1 },
        top: slip,
      },
      quantities: { ...drags('bottom'), heat: { heatFlow: 'bottom' } },
      solve: { accuracy: 0.03 },
    });
    // Reynolds's analogy, with Colburn's factor of Pr^(-2/3).
    const { bottom, heat } = result.quantities;
    expect((heat.value ?? NaN) / (bottom.value ?? NaN) / 0.7 ** (-2 / 3)).toBeCloseTo(1, 0);
  });
});

describe('turbulence with no mean strain', () => {
  const decayed = (k: number, epsilon: number, time: number) => {
    const stretch = 1 + (0.92 * epsilon * time) / k;
    return [k * stretch ** (-1 / 0.92), epsilon * stretch ** (-1.92 / 0.92)];
  };

  it('decays in time as the model’s exact solution does, at second order', async () => {
    const run = await solve({
      physics: fluid(1e-5, { density: 2 }),
      domain: { shape: 'box', size: [1, 1] },
      boundaries: { default: slip },
      initial: { k: 2, epsilon: 3 },
      time: { end: 2, step: 0.02 },
      quantities: { k: { mean: 'k' }, epsilon: { probe: 'epsilon', at: [0.3, 0.4] } },
      solve: { cells: [12, 12] },
    });
    const [k, epsilon] = decayed(2, 3, 2);
    expectCovered(run, 'k', k, 3e-3);
    expectCovered(run, 'epsilon', epsilon, 1e-2);
    expect(orderOf(run, 'k', k)).toBeCloseTo(2, 0.5);
  });

  it('decays likewise behind a grille, on a skewed grid', async () => {
    const run = await solve({
      physics: fluid(1e-6),
      domain: {
        shape: 'mapped',
        x: '4*xi + 0.8*sin(pi*xi)*(eta - 0.5)',
        y: 'eta + 0.1*sin(pi*eta)*sin(2*pi*xi)',
      },
      boundaries: {
        left: { type: 'inlet', velocity: [2, 0], turbulence: { intensity: 0.01, lengthScale: 0.004 } },
        right: outlet,
        default: slip,
      },
      solve: { cells: [48, 8] },
    });
    const [k, epsilon] = decayed(6e-4, (0.09 ** 0.75 * 6e-4 ** 1.5) / 0.004, 1.5);
    expect(at(run, 'k', 3, 0.4) / k).toBeCloseTo(1, 2.5);
    expect(at(run, 'epsilon', 3, 0.4) / epsilon).toBeCloseTo(1, 2.3);
  });

  it('leaves a solid rotation as it is, although the eddy viscosity varies', async () => {
    const run = await solve({
      physics: fluid(1e-5),
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { default: slip },
      initial: { u: '-y', v: 'x', k: '0.5 + 0.4*sin(pi*(sqrt(x^2 + y^2) - 1.5))', epsilon: 0.1 },
      time: { end: 0.4, step: 0.1 },
      solve: { cells: [48, 12], grading: 'uniform' },
    });
    // Without the transposed gradient in the stress, the inner edge would be faster by a tenth.
    for (const radius of [1.1, 1.5, 1.9]) expect(at(run, 'v', radius, 0) / radius).toBeCloseTo(1, 1.7);
  });
});

it('makes turbulence by the strain of a flow that spreads from the axis', async () => {
  const run = await solve({
    physics: fluid(1e-7, { axisymmetric: true }),
    domain: { shape: 'box', size: [0.2, 2], origin: [0, 1] },
    boundaries: {
      bottom: { type: 'inlet', velocity: [0, 1], turbulence: { intensity: 0.005, lengthScale: 0.002 } },
      top: outlet,
      default: slip,
    },
    solve: { cells: [4, 96] },
  });
  // Along the way, with the speed 1 / r and 2 S:S = 4 / r⁴.
  let k = 1.5 * 0.005 ** 2;
  let epsilon = (0.09 ** 0.75 * k ** 1.5) / 0.002;
  for (let r = 1, step = 1e-4; r < 2; r += step) {
    const production = (0.36 * k * k) / (epsilon * r ** 4);
    [k, epsilon] = [
      k + step * r * (production - epsilon),
      epsilon + (step * r * epsilon * (1.44 * production - 1.92 * epsilon)) / k,
    ];
  }
  expect(at(run, 'k', 0.1, 2) / k).toBeCloseTo(1, 2);
});

describe('a channel', () => {
  const fast = solve(channel(1e7, { cells: [4, 100] }));

  it('has the slope of the log law, and balances its force', async () => {
    const run = await fast;
    // The model's own constant is √((C₂ − C₁) σ_ε √Cμ) = 0.433.
    expect(Math.log(3) / (at(run, 'u', 0.5, 0.003) - at(run, 'u', 0.5, 0.001))).toBeCloseTo(0.433, 1.8);
    expect(at(run, 'k', 0.5, 0.005) * 0.3).toBeCloseTo(1, 1.3);
    expect(valueOf(run, 'friction')).toBeCloseTo(1, 5);
    expect(valueOf(run, 'bulk') / valueOf(run, 'flow')).toBeCloseTo(1, 3);
  });

  it('follows the law of the wall inside the first cell', async () => {
    const run = await fast;
    expect(at(run, 'u', 0.5, 0)).toBeCloseTo(0, 10);
    expect(at(run, 'u', 0.5, 5e-7)).toBeCloseTo(5, 1);
    expect(at(run, 'u', 0.5, 30e-7)).toBeCloseTo(Math.log(30) / 0.41 + 5.2, 0.7);
    expect(run.solution?.field('u').extremum('min').value).toBeCloseTo(0, 10);
  });

  it('keeps its first node in the log layer however fine the grid', async () => {
    const [coarse, fine] = [await solve(channel(1e7, { cells: [4, 24] })), await fast].map(
      ({ result }) => result.turbulence,
    );
    expect(fine?.warning ?? '').not.toMatch(/y\+ is/);
    // Wall functions hold here, so the height of the wall cells hardly matters.
    expect(Math.abs(fine?.wallCellChange?.bulk ?? NaN)).toBeLessThan(0.1);
    expect(fine?.yPlus?.min).toBeGreaterThan(30);
    expect(fine?.yPlus?.max).toBeLessThan(100);
    expect((coarse?.yPlus?.mean ?? NaN) / (fine?.yPlus?.mean ?? NaN)).toBeCloseTo(1, 1);
  });

  it('warns of uniform cells that are too fine, and is still near the simulation of Moser, Kim and Mansour', async () => {
    const run = await solve(channel(587.19, { cells: [4, 100], grading: 'uniform' }));
    expect(run.result.turbulence?.warning).toMatch(/y\+ is below 20 on 100 % of the walls.*Give a grid/);
    expect(valueOf(run, 'bulk') / 18.65).toBeCloseTo(1, 1);
  });

  it('keeps the wall cells of a given grid when that is refined', async () => {
    const grid = plot3d(4, 8, (xi, eta) => [xi, eta]);
    const given = {
      ...channel(587.19, { refine: 1 }),
      domain: { shape: 'mesh', file: 'grid.p2dfmt' },
    } as const;
    const run = await solve(given, { grid });
    const own = await solve(channel(587.19, { cells: [4, 8], grading: 'uniform' }));
    expect(run.result.grids.map(({ grid }) => grid).slice(-2)).toEqual(['4×8', '8×15']);
    expect(run.result.grids.at(-2)?.values.bulk).toBeCloseTo(valueOf(own, 'bulk'), 3);
    expect(run.result.turbulence?.yPlus?.mean).toBeCloseTo(587.19 / 16, -0.5);
  });

  it('gives the same flow, and the same forces, on a grid that is sheared by 45°', async () => {
    const upright = await solve(channel(2000, { cells: [6, 24] }));
    const sheared = await solve({
      ...channel(2000, { cells: [6, 24] }),
      domain: { shape: 'mapped', x: 'xi + eta', y: 'eta' },
    });
    expect(valueOf(sheared, 'bulk') / valueOf(upright, 'bulk')).toBeCloseTo(1, 2.5);
    expect(at(sheared, 'p', 0.5, 0) - at(sheared, 'p', 1, 0.5)).toBeCloseTo(0, 0.7);
  });
});

describe('a developed inlet', () => {
  // Water at Re 1e5, with a Prandtl number of 5.
  const pipe = solve({
    physics: fluid(2e-3, {
      density: 1000,
      axisymmetric: true,
      heat: { conductivity: 1.6, specificHeat: 4000 },
    }),
    domain: { shape: 'box', size: [4, 0.05] },
    boundaries: {
      left: { type: 'inlet', profile: 'developed', meanVelocity: 2, temperature: 300 },
      right: outlet,
      bottom: slip,
      top: { ...wall, heatFlux: 1e5 },
    },
    quantities: { drop: { mean: 'p', over: 'left' } },
    solve: { cells: [24, 16] },
  });

  it('passes down a pipe unchanged, with Prandtl’s friction', async () => {
    const run = await pipe;
    for (const field of ['u', 'k', 'epsilon'] as const)
      for (const radius of [0.01, 0.045])
        expect(at(run, field, 3, radius) / at(run, field, 0.2, radius)).toBeCloseTo(1, 6);
    expect((valueOf(run, 'drop') * 0.1) / (4 * 2000) / 0.018).toBeCloseTo(1, 1.2);
  });

  it('takes up heat as Gnielinski’s correlation says', async () => {
    const bulk = 300 + (4 * 1e5 * 3.5) / (0.1 * 2 * 4e6);
    const nusselt = (1e5 * 0.1) / 1.6 / (at(await pipe, 'T', 3.5, 0.05) - bulk);
    expect(nusselt / 515).toBeCloseTo(1, 0.7);
  });
});

it('balances the force on a row of hills', async () => {
  const run = await solve({
    physics: fluid(2e-5, { bodyForce: [0.01, 0] }),
    domain: { shape: 'mapped', x: '9*xi', y: '3*eta + (1 - eta)*((1 + cos(2*pi*xi))/2)^4' },
    boundaries: { left: periodic, default: wall },
    quantities: { hills: { force: 'bottom', direction: [1, 0] }, roof: { force: 'top', direction: [1, 0] } },
    solve: { cells: [40, 24], tolerance: 1e-5 },
  });
  expect((valueOf(run, 'hills') + valueOf(run, 'roof')) / (0.09 * (3 - 35 / 128))).toBeCloseTo(1, 2);
});

it.each<[string, Case['domain']]>([
  ['a slot in a wall', { shape: 'box', size: [4, 1], parts: { shut: 'x < 1e-9 and y < 0.3' } }],
  ['walls oblique to both openings', { shape: 'mapped', x: '2*xi', y: 'eta*(1 + 0.1*sin(pi*xi))' }],
])('converges with the grid at %s', async (_, domain) => {
  const { result } = await solve({
    physics: fluid(1e-4),
    domain,
    boundaries: { left: { type: 'inlet', velocity: [1, 0] }, right: outlet, default: wall },
    quantities: { k: { mean: 'k' } },
    solve: { cells: [48, 48], tolerance: 1e-6 },
  });
  expect(result.quantities.k.order).toBeGreaterThan(0.8);
});

it('solves a step from rest, with k and ε positive, in few cycles', { tags: ['long'] }, async () => {
  const corners = [
    [0, 0],
    [16, 0],
    [16, 3],
    [-3, 3],
    [-3, 1],
    [0, 1],
  ];
  const names = ['floor', 'out', 'wall', 'in', 'wall', 'wall'];
  const { result, solution } = await solve({
    physics: fluid(1 / 46000),
    domain: { shape: 'outline', edges: corners.map((from, k) => ({ from, name: names[k] })) },
    boundaries: {
      in: { type: 'inlet', profile: 'developed', meanVelocity: 0.88 },
      out: outlet,
      default: wall,
    },
    quantities: { length: { reattachment: 'floor' } },
    solve: { cells: [108, 54] },
  });
  expect(result.quantities.length.value).toBeCloseTo(6.3, 0.5);
  expect(Math.max(...result.grids.slice(-2).map(({ cycles }) => cycles))).toBeLessThan(20);
  for (const name of ['k', 'epsilon', 'eddyViscosity'] as const)
    expect(solution?.field(name).extremum('min').value).toBeGreaterThan(0);
  expect(result.turbulence?.warning).toBeUndefined();
});

it.each<[RegExp, Partial<Case>]>([
  [/the k-omega model[^]*turbulence=k-epsilon/, { physics: fluid(1e-3, { turbulence: 'k-omega' }) }],
  [/cannot start from eddyViscosity/, { initial: { eddyViscosity: 1 } }],
  [
    /too few to follow.*\[4, 3\]/s,
    { boundaries: { left: periodic, default: wall }, solve: { cells: [4, 2] } },
  ],
])('says %s', async (message, changes) => {
  await expect(async () => plan({ ...channel(1000, {}), ...changes })).rejects.toThrow(message);
});

it('has values in a wall cell that settle as the cells beside it shrink', async () => {
  const found = [];
  for (const across of [64, 160])
    found.push(at(await solve(channel(2000, { cells: [4, across] })), 'epsilon', 0.5, 0.035));
  expect(found[1] / found[0]).toBeCloseTo(1, 1);
});
