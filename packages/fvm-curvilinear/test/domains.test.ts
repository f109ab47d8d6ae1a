import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { plan, plot3d, solve, valueOf, WARPED } from './solve';

const physics = { model: 'incompressible', viscosity: 0.05 } as const;
const heat = { conductivity: 0.1, specificHeat: 2, expansion: 1, gravity: [0, -1] };
const lid: Case = {
  physics,
  domain: { shape: 'box', size: [1, 1] },
  boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
  quantities: { psi: { min: 'streamfunction' } },
  solve: { cells: [16, 16], grading: 'uniform' },
};
const corners = (...points: [number, number, string][]) =>
  points.map(([x, y, name]) => ({ from: [x, y], name }));
const obstacle: Case['domain'] = {
  shape: 'outline',
  edges: corners([0, 0, 'floor'], [5, 0, 'out'], [5, 2, 'roof'], [0, 2, 'in']),
  holes: [
    {
      name: 'bar',
      edges: corners([1, 0.75, 'bar'], [1.5, 0.75, 'bar'], [1.5, 1.25, 'bar'], [1, 1.25, 'bar']),
    },
  ],
};

const file = { shape: 'mesh', file: 'grid.p2dfmt' } as const;

describe('balances', () => {
  it('holds mass and heat in a warped, buoyant enclosure to the tolerance', async () => {
    const sides = ['left', 'right', 'top', 'bottom'];
    const run = await solve({
      physics: { ...physics, heat },
      domain: WARPED,
      boundaries: {
        left: { type: 'wall', temperature: '301 + y' },
        right: { type: 'wall', temperature: 300 },
        bottom: { type: 'wall', heatFlux: 0.1 },
        top: { type: 'slip' },
      },
      quantities: Object.fromEntries(sides.map((side) => [side, { heatFlow: side }])),
      solve: { cells: [20, 20], tolerance: 1e-11 },
    });
    expect(valueOf(run, 'left')).toBeGreaterThan(0.1);
    expect(Math.abs(sides.reduce((sum, side) => sum + valueOf(run, side), 0))).toBeLessThan(1e-9);
    const psi = run.solution?.field('streamfunction');
    for (const { at } of run.solution?.boundary('top') ?? [])
      expect(Math.abs(psi?.at(at) ?? NaN)).toBeLessThan(1e-9);
  });

  it('passes a flow round a blocked bar, symmetrically, and carries off its heat', async () => {
    const run = await solve({
      physics: { ...physics, heat: { conductivity: 0.1, specificHeat: 2 } },
      domain: obstacle,
      boundaries: {
        in: { type: 'inlet', profile: 'developed', meanVelocity: 1, temperature: 0 },
        out: { type: 'outlet' },
        bar: { type: 'wall', heatFlux: 1 },
        default: { type: 'wall' },
      },
      quantities: {
        out: { flowRate: 'out' },
        lift: { force: 'bar', direction: [0, 1] },
        back: { heatFlow: 'in' },
        psi: { mean: 'streamfunction', over: 'bar' },
      },
      solve: { cells: [40, 24], grading: 'uniform', tolerance: 1e-11 },
    });
    expect(valueOf(run, 'out')).toBeCloseTo(2, 11);
    expect(valueOf(run, 'psi')).toBeCloseTo(1, 7);
    expect(valueOf(run, 'lift')).toBeCloseTo(0, 7);
    const { solution } = run;
    const carried = solution
      ?.boundary('out')
      .reduce(
        (sum, point) =>
          sum +
          2 * point.weight * (solution.normalVelocity?.(point) ?? NaN) * solution.field('T').at(point.at),
        0,
      );
    expect(carried).toBeCloseTo(2 + valueOf(run, 'back'), 2);
    expect(solution?.field('u').at([1.2, 1])).toBeNaN();
  });
});

describe('one cavity, described in different ways', () => {
  const reference = solve(lid).then((run) => valueOf(run, 'psi'));
  it.each<[string, Partial<Case>, string?]>([
    ['a left-handed mapping', { domain: { shape: 'mapped', x: '1 - xi', y: 'eta' } }],
    [
      'an outline',
      { domain: { shape: 'outline', edges: corners([0, 0, 'a'], [0, 1, 'top'], [1, 1, 'a'], [1, 0, 'a']) } },
    ],
    ['a Plot3D grid', { domain: file, solve: {} }, plot3d(16, 16, (xi, eta) => [xi, eta])],
    [
      'a left-handed Plot3D grid, refined',
      { domain: file, solve: { refine: 1 } },
      plot3d(8, 8, (xi, eta) => [1 - xi, eta]),
    ],
    ['single-grid SIMPLEC', { solve: { ...lid.solve, options: { multigrid: false } } }],
    [
      'hybrid differencing, below a cell Péclet number of 2',
      { solve: { ...lid.solve, options: { convection: 'hybrid' } } },
    ],
    [
      'other units, far from the origin',
      {
        physics: { ...physics, density: 1e3, viscosity: 0.05 * 1e3 * 1e-4 * 1e-3 },
        domain: { shape: 'box', size: [1e-4, 1e-4], origin: [0.3, -0.2] },
        boundaries: { ...lid.boundaries, top: { type: 'wall', velocity: [1e-3, 0] } },
        quantities: { psi: { min: 'streamfunction', scale: 1e7 } },
      },
    ],
  ])('is the same as %s', async (_, changes, grid) => {
    expect(valueOf(await solve({ ...lid, ...changes }, { grid }), 'psi')).toBeCloseTo(await reference, 6);
  });
});

it('closes an O-grid on itself', async () => {
  const grid = plot3d(64, 16, (xi, eta) => [
    (1 + eta) * Math.cos(2 * Math.PI * xi),
    (1 + eta) * Math.sin(2 * Math.PI * xi),
  ]);
  const boundaries: Case['boundaries'] = {
    bottom: { type: 'wall' },
    top: { type: 'wall', velocity: ['-y', 'x'] },
  };
  const run = await solve(
    { physics, domain: file, boundaries, quantities: { torque: { torque: 'bottom', about: [0, 0] } } },
    { grid },
  );
  expect(valueOf(run, 'torque') / ((16 * Math.PI * 0.05) / 3)).toBeCloseTo(1, 1.7);
});

it('gives no bar for the heat that crosses a jump in temperature', async () => {
  const { result } = await solve({
    ...lid,
    physics: { ...physics, heat },
    boundaries: { top: { type: 'wall', temperature: 1 }, default: { type: 'wall', temperature: 0 } },
    quantities: { heat: { heatFlow: 'top' } },
  });
  expect(result.quantities.heat).toMatchObject({
    error: null,
    note: expect.stringMatching(/heat flux is infinite/) as string,
  });
});

describe('refusals', () => {
  const walls = { default: { type: 'wall' } } as const;
  const inlet = { type: 'inlet', velocity: [1, 0] } as Case['boundaries'][string];
  const cut = plot3d(8, 2, (xi, eta) => [
    Math.abs(xi - 0.5) * 8 - 2 - (xi === 0.5 ? eta : 0),
    Math.sign(xi - 0.5) * (eta + (Math.abs(xi - 0.5) < 0.2 ? 0.2 : 0)),
  ]);
  it.each<[RegExp, Partial<Case>, string?]>([
    [/folds over.*\(/, { domain: { shape: 'mapped', x: 'xi + 0.3*sin(2*pi*xi)', y: 'eta' } }],
    [
      /squeezes a side into a point/,
      { domain: { shape: 'mapped', x: 'xi', y: 'xi*eta' }, boundaries: walls },
    ],
    [
      /horizontal and vertical/,
      {
        domain: { shape: 'outline', edges: corners([0, 0, 'a'], [1, 0, 'a'], [0, 1, 'a']) },
        boundaries: walls,
      },
    ],
    [
      /2 separate openings/,
      {
        domain: {
          shape: 'outline',
          edges: corners([0, 0, 'wall'], [6, 0, 'wall'], [6, 3, 'wall'], [0, 3, 'in']),
          holes: [1, 4].map((x) => ({
            name: 'out',
            edges: [
              [x, 1],
              [x + 1, 1],
              [x + 1, 2],
              [x, 2],
            ].map((from) => ({ from })),
          })),
        },
        boundaries: { in: inlet, out: { type: 'outlet' }, ...walls },
        quantities: {},
      },
    ],
    [/more than one outlet/, { boundaries: { left: inlet, default: { type: 'outlet' } } }],
    [
      /2 separate openings/,
      {
        domain: { shape: 'box', size: [1, 1], parts: { out: 'x > 0.999999 and abs(y - 0.5) > 0.2' } },
        boundaries: { ...walls, left: inlet, out: { type: 'outlet' } },
      },
    ],
    [
      /crosses the axis/,
      {
        physics: { ...physics, axisymmetric: true },
        domain: { shape: 'box', size: [1, 1], origin: [0, -0.5] },
      },
    ],
    [/bottom lies on the axis/, { physics: { ...physics, axisymmetric: true } }],
    [
      /no torque/,
      { physics: { ...physics, axisymmetric: true }, quantities: { a: { torque: 'top', about: [0, 0] } } },
    ],
    [
      /not one curve moved along/,
      { domain: WARPED, boundaries: { ...walls, left: { type: 'periodic', with: 'right' } } },
    ],
    [/whole opposite sides/, { boundaries: { ...walls, left: { type: 'periodic', with: 'top' } } }],
    [/only up to a constant/, { physics: { ...physics, heat } }],
    [
      /not determined/,
      { boundaries: { left: { type: 'periodic', with: 'right' }, default: { type: 'slip' } } },
    ],
    [/too few to follow/, { domain: obstacle, boundaries: walls, solve: { cells: [4, 16] } }],
    [/cannot start from vorticity/, { initial: { vorticity: 1 } }],
    [/has a cut/, { domain: file, boundaries: walls, solve: {} }, cut],
  ])('says %s', async (message, changes, grid) => {
    await expect(async () => plan({ ...lid, ...changes }, grid)).rejects.toThrow(message);
  });

  it('names an axisymmetric inflow that has no way out', async () => {
    const boundaries = { ...walls, left: inlet, bottom: { type: 'slip' } } as const;
    await expect(solve({ ...lid, physics: { ...physics, axisymmetric: true }, boundaries })).rejects.toThrow(
      /inflow of 3.14\d* has no way out/,
    );
  });
});
