import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { CYLINDER, fluid, run, valuesOf } from './solve';

const wall = { type: 'wall' } as const;
const closeTo = (value: number, relative: number) =>
  expect.toSatisfy((got: number) => Math.abs(got / value - 1) <= relative) as number;

describe('flows that quadratic elements hold exactly', () => {
  it('a slanted channel in SI units, driven by its outlets', async () => {
    const solved = await run({
      physics: fluid(1e-3, { density: 1000 }),
      domain: { shape: 'mapped', x: '5 + 0.008*xi - 0.0006*eta', y: '0.006*xi + 0.0008*eta' },
      boundaries: {
        left: { type: 'outlet', pressure: 101325.1 },
        right: { type: 'outlet', pressure: 101325 },
        default: wall,
      },
      quantities: {
        flow: { flowRate: 'right' },
        shear: { force: 'bottom', direction: [0.8, 0.6] },
        load: { force: 'bottom', direction: [0.6, -0.8] },
        psi: { max: 'streamfunction' },
        spin: { probe: 'vorticity', at: [5.004, 0.003] },
      },
      solve: { refine: 0, tolerance: 1e-11 },
    });
    const flow = closeTo(1e-6 / 1.2, 1e-7);
    expect(valuesOf(solved)).toEqual({
      flow,
      psi: flow,
      shear: closeTo(5e-5, 1e-6),
      load: closeTo(1013.2505, 1e-10),
      spin: closeTo(-5, 1e-6),
    });
  });

  it.each<[string, Case['boundaries'], number, number]>([
    ['half a channel', { bottom: { type: 'slip' }, top: wall }, 2.25, 0.24],
    ['a channel with a sliding wall', { bottom: wall, top: { type: 'wall', velocity: [4, 0] } }, 2, 0],
  ])('a developed inlet of %s', async (_, sides, speed, pressure) => {
    const solved = await run({
      physics: fluid(0.01),
      domain: { shape: 'box', size: [4, 1] },
      boundaries: {
        left: { type: 'inlet', profile: 'developed', meanVelocity: 2 },
        right: { type: 'outlet' },
        ...sides,
      },
      quantities: { u: { probe: 'u', at: [3, 0.5] }, p: { mean: 'p', over: 'left' } },
      solve: { refine: 0 },
    });
    expect(valuesOf(solved)).toEqual({
      u: expect.closeTo(speed, 6) as number,
      p: expect.closeTo(pressure, 6) as number,
    });
  });

  it('still water under gravity', async () => {
    const solved = await run({
      physics: fluid(1e-3, { density: 1000, bodyForce: [0, -9810] }),
      domain: { shape: 'box', size: [0.2, 0.1] },
      boundaries: { default: wall },
      quantities: { floor: { force: 'bottom', direction: [0, -1] }, u: { max: 'u' } },
      solve: { refine: 0, tolerance: 1e-12 },
    });
    expect(valuesOf(solved)).toEqual({ floor: closeTo(98.1, 1e-8), u: expect.closeTo(0, 7) as number });
  });
});

describe('curved walls', () => {
  const annulus = (outer: Case['boundaries'][string]): Case => ({
    physics: fluid(1, { density: 10 }),
    domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
    boundaries: { inner: { type: 'wall', rotation: 1 }, outer },
    quantities: {
      torque: { torque: 'inner', about: [0, 0] },
      psi: { mean: 'streamfunction', over: 'outer' },
    },
    solve: { refine: 1 },
  });

  it('feel the torque of the full stress, and a hole has its own stream function', async () => {
    expect(valuesOf(await run(annulus(wall)))).toEqual({
      torque: closeTo((-16 * Math.PI) / 3, 2e-3),
      psi: closeTo(0.5 - (4 / 3) * Math.LN2, 2e-3),
    });
  });

  it('slip with no shear, so that the fluid turns as a whole', async () => {
    expect(valuesOf(await run(annulus({ type: 'slip' })))).toEqual({
      torque: expect.closeTo(0, 2) as number,
      psi: closeTo(-1.5, 1e-4),
    });
  });

  it("give Sangani and Acrivos's drag in a periodic array, which balances the body force", async () => {
    const corners = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ];
    const { result } = await run({
      physics: fluid(1, { density: 0, bodyForce: [1, 0] }),
      domain: {
        shape: 'outline',
        edges: ['south', 'east', 'north', 'west'].map((name, k) => ({ from: corners[k], name })),
        holes: [{ name: 'rod', circle: { centre: [0.45, 0.5], radius: 'sqrt(0.1/pi)' } }],
      },
      boundaries: {
        west: { type: 'periodic', with: 'east' },
        south: { type: 'periodic', with: 'north' },
        rod: wall,
      },
      quantities: {
        flow: { flowRate: 'east' },
        drag: { formula: '1/flow' },
        force: { force: 'rod', direction: [1, 0] },
      },
    });
    const { drag, force } = result.quantities;
    expect(Math.abs((drag.value ?? NaN) - 24.83)).toBeLessThan(0.005 + (drag.error ?? NaN));
    expect(force.value).toBeCloseTo(0.9, 5);
  });

  it("give Nabh's drag on a cylinder, within the error bar", async () => {
    const { status, quantities } = (await run({ ...CYLINDER, solve: { accuracy: 3e-3 } })).result;
    expect(status).toBe('converged');
    expect(Math.abs((quantities.drag.value ?? NaN) - 5.57953523)).toBeLessThan(quantities.drag.error ?? NaN);
  });
});

it('gives a plate the whole shear at its leading edge, and the slip ahead of it none', async () => {
  const { result } = await run({
    physics: fluid(1e-3),
    domain: { shape: 'box', origin: ['-1/9', 0], size: ['10/9', 1], parts: { plate: 'y < 1e-12 and x > 0' } },
    boundaries: {
      left: { type: 'inlet', velocity: [1, 0] },
      plate: wall,
      right: { type: 'outlet' },
      default: { type: 'slip' },
    },
    quantities: {
      drag: { force: 'plate', direction: [1, 0], scale: '1/(0.664*sqrt(1e-3))' },
      ahead: { force: 'bottom', direction: [1, 0], within: 1e-8 },
    },
    solve: { accuracy: 1e-2 },
  });
  expect(result.quantities.drag.value).toEqual(closeTo(1.2713, 5e-4));
  expect(result.quantities.ahead.value).toBeCloseTo(0, 8);
});

describe('two outlets', () => {
  const room = (options: object): Case => ({
    physics: fluid(0.01),
    domain: {
      shape: 'box',
      size: [2, 1],
      parts: {
        jet: 'x < 1e-9 and y > 0.7',
        door: 'x > 1.999999 and y < 0.3',
        vent: 'y > 0.999999 and x > 1.2 and x < 1.5',
      },
    },
    boundaries: {
      jet: { type: 'inlet', velocity: [1, 0] },
      door: { type: 'outlet' },
      vent: { type: 'outlet', pressure: 0.05 },
      default: wall,
    },
    quantities: Object.fromEntries(['jet', 'door', 'vent', 'left'].map((name) => [name, { flowRate: name }])),
    solve: { refine: 1, options: { ...options } },
  });

  it.each([1, 2])('let out what comes in, alike with either smoother, at degree %i', async (degree) => {
    const [coupled, simple] = [await run(room({ degree })), await run(room({ degree, smoother: 'simple' }))];
    const { jet, door, vent, left } = valuesOf(coupled);
    expect(door + vent).toBeCloseTo(0.3, 7);
    expect(jet + left).toBeCloseTo(-0.3, 12);
    expect(valuesOf(simple).door).toBeCloseTo(door, 6);
    expect(simple.result.work.cycles).toBeLessThan(45);
  });
});

describe('what has no answer', () => {
  const box = { physics: fluid(1), domain: { shape: 'box', size: [2, 1] } } satisfies Partial<Case>;

  it.each<[Case['boundaries'], RegExp]>([
    [{ left: { type: 'periodic', with: 'right' }, default: { type: 'slip' } }, /moving as a whole/],
    [{ top: { type: 'wall', rotation: 1 }, default: wall }, /only a circle can rotate/],
    [
      {
        right: { type: 'outlet' },
        default: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
        top: { type: 'farfield' },
      },
      /farfield/,
    ],
  ])('is refused: %j', async (boundaries, message) => {
    await expect(run({ ...box, boundaries })).rejects.toThrow(message);
  });

  it('gets no bar: the force on a lid, and the stream function round a source', async () => {
    const lid = await run({
      ...box,
      boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: wall },
      quantities: { drag: { force: 'top', direction: [1, 0] } },
    });
    expect(lid.result).toMatchObject({
      status: 'accuracy-not-reached',
      message: expect.stringMatching(/infinite/) as string,
    });
    const source = await run({
      physics: fluid(1),
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { inner: { type: 'inlet', velocity: ['x', 'y'] }, outer: { type: 'outlet' } },
      quantities: { psi: { max: 'streamfunction' }, flow: { flowRate: 'outer' } },
      solve: { refine: 0 },
    });
    expect(valuesOf(source)).toEqual({ psi: NaN, flow: closeTo(2 * Math.PI, 1e-3) });
  });
});

it('has no stream function round walls that blow and suck', async () => {
  const { result } = await run({
    physics: fluid(1),
    domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
    boundaries: { inner: { ...wall, velocity: ['x', 'y'] }, outer: { ...wall, velocity: ['x/4', 'y/4'] } },
    quantities: { psi: { probe: 'streamfunction', at: [0, 1.5] }, u: { probe: 'u', at: [1.5, 0] } },
    solve: { refine: 1 },
  });
  expect(result.quantities.psi.value).toBeNull();
  expect(result.quantities.u.value).toEqual(closeTo(2 / 3, 1e-2));
});
