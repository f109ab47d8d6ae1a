import { type Case, InputError } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { stagesOf } from '../src/discretisation/formulation/stages';
import { expectExact, rectangle, solveCase, valuesOf } from './solve';

const { PI, cosh, exp, sqrt, tanh } = Math;
const WATER = { model: 'incompressible', density: 998, viscosity: 1e-3 } as const;
const PERIODIC = { left: { type: 'periodic', with: 'right' } } as const;

describe('a power law', () => {
  it.each([0.3, 1.6])('of index %s flows from rest through a pipe, with its developed profile', async (n) => {
    const [K, radius, length, mean] = [0.8, 0.005, 0.02, 0.1];
    const stress = K * (((3 * n + 1) / n) * (mean / radius)) ** n;
    await expectExact(
      {
        physics: {
          model: 'incompressible',
          axisymmetric: true,
          density: 1000,
          viscosity: `${K}*shearRate^${n - 1}`,
        },
        domain: { shape: 'box', size: [length, radius] },
        boundaries: {
          left: { type: 'inlet', profile: 'developed', meanVelocity: mean },
          right: { type: 'outlet' },
          bottom: { type: 'slip' },
          top: { type: 'wall' },
        },
        quantities: {
          drop: { mean: 'p', over: 'left' },
          stress: { mean: 'wallShear', over: 'top' },
          peak: { probe: 'u', at: [0.01, 0] },
        },
      },
      { drop: (2 * stress * length) / radius, stress, peak: (mean * (3 * n + 1)) / (n + 1) },
      1e-3,
    );
  });

  it('keeps its developed profile along a square duct', async () => {
    const { entering, leaving } = valuesOf(
      await solveCase({
        physics: { model: 'incompressible', viscosity: '0.1*(1 + shearRate^2)^-0.3' },
        domain: { shape: 'box', size: [2, 1, 1] },
        boundaries: {
          left: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
          right: { type: 'outlet' },
          default: { type: 'wall' },
        },
        quantities: {
          entering: { probe: 'u', at: [0, 0.5, 0.5] },
          leaving: { probe: 'u', at: [1.5, 0.5, 0.5] },
        },
        solve: { cells: [2, 4, 4], estimate: false, options: { degree: 3 } },
      }),
    );
    expect(entering).toBeLessThan(1.9);
    expect(leaving).toBeCloseTo(entering, 2);
  });
});

describe('a viscosity that has no meaning', () => {
  const sheared = (viscosity: string): Case => ({
    physics: { model: 'incompressible', viscosity, heat: { conductivity: 1, specificHeat: 1, source: 8 } },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: {
      ...PERIODIC,
      bottom: { type: 'wall', temperature: 0 },
      top: { type: 'wall', velocity: [1, 0], temperature: 0 },
    },
    quantities: { speed: { mean: 'u' } },
  });

  it('in some place is refused there', async () => {
    const run = solveCase(sheared('0.8 - y'));
    await expect(run).rejects.toThrow(InputError);
    await expect(run).rejects.toThrow(/physics\.viscosity: must be above 0, but is -\S+ at \(\S+, 0\.[89]/);
  });

  it('at some temperature stops the run', async () => {
    const { result } = await solveCase(sheared('0.9 - T'));
    expect(result.status).not.toBe('converged');
    expect(result.message).toMatch(
      /physics\.viscosity must be above 0, but is -\S+ at \(\S+, 0\.[3-6]\d*\), where T = /,
    );
  });
});

describe('a porous medium', () => {
  it("gives Brinkman's flow between walls", () => {
    const [half, permeability, force] = [0.005, 1e-7, 20];
    const ratio = half / sqrt(permeability);
    const darcy = (force * permeability) / 1e-3;
    return expectExact(
      {
        physics: WATER,
        domain: {
          shape: 'box',
          origin: [0, -half],
          size: [0.01, 2 * half],
          regions: [rectangle('bed', [0, 0.01], [-half, half])],
        },
        regions: { bed: { type: 'porous', permeability, bodyForce: [force, 0] } },
        boundaries: { ...PERIODIC, default: { type: 'wall' } },
        quantities: { mean: { mean: 'u' }, middle: { probe: 'u', at: [0.003, 0] } },
      },
      { mean: darcy * (1 - tanh(ratio) / ratio), middle: darcy * (1 - 1 / cosh(ratio)) },
    );
  });

  it.each([
    [1e-8, 2],
    [1e-14, 2e4],
  ])('of permeability %s lets through what Darcy and Forchheimer say', async (permeability, drop) => {
    const [thickness, forchheimer] = [0.004, 5e3];
    const [a, b] = [998 * forchheimer * thickness, (1e-3 * thickness) / permeability];
    await expectExact(
      {
        physics: WATER,
        domain: {
          shape: 'box',
          size: [0.02, 0.01],
          regions: [rectangle('filter', [0.008, 0.012], [0, 0.01])],
        },
        regions: { filter: { type: 'porous', permeability, forchheimer } },
        boundaries: {
          left: { type: 'outlet', pressure: 1e5 + drop },
          right: { type: 'outlet', pressure: 1e5 },
          default: { type: 'slip' },
        },
        quantities: { flow: { flowRate: 'right' } },
      },
      { flow: (0.01 * 2 * drop) / (b + sqrt(b * b + 4 * a * drop)) },
    );
  });
});

it('gives the torque of a swirling flow between cylinders', () => {
  const [inner, outer, length, spin] = [0.02, 0.025, 0.01, 0.3];
  return expectExact(
    {
      physics: { ...WATER, axisymmetric: true },
      domain: { shape: 'box', origin: [0, inner], size: [length, outer - inner] },
      boundaries: {
        ...PERIODIC,
        bottom: { type: 'wall', velocity: [0, 0, spin * inner] },
        top: { type: 'wall' },
      },
      quantities: { torque: { torque: 'top', about: [0, 0] }, power: { integral: '1e-3*shearRate^2' } },
    },
    Object.fromEntries(
      ['torque', 'power'].map((name, k) => [
        name,
        (spin ** k * 4 * PI * 1e-3 * length * spin * (inner * outer) ** 2) / (outer ** 2 - inner ** 2),
      ]),
    ),
  );
});

describe('scalars', () => {
  const duct = (
    scalars: Record<string, { diffusivity: number; source?: string }>,
    given: Record<string, number | string>,
  ): Omit<Case, 'quantities'> => ({
    physics: { ...WATER, scalars },
    domain: { shape: 'box', size: [0.1, 0.01] },
    boundaries: {
      left: { type: 'inlet', velocity: [0.01, 0], scalars: given },
      right: { type: 'outlet' },
      default: { type: 'slip' },
    },
  });

  it('react in a chain, and each is solved after what it is made from', async () => {
    const [diffusivity, k] = [1e-5, 0.2];
    const [slow, fast] = [-1, 1].map(
      (sign) => (0.01 + sign * sqrt(1e-4 + 4 * k * diffusivity)) / (2 * diffusivity),
    );
    const left = 5 * exp(0.1 * slow) * (1 - slow / fast);
    const { result } = await expectExact(
      {
        ...duct({ b: { diffusivity, source: `${k}*a` }, a: { diffusivity, source: `-${k}*a` } }, { a: 5 }),
        quantities: { a: { bulk: 'a', over: 'right' }, b: { bulk: 'b', over: 'right' } },
      },
      { a: left, b: 5 - left },
    );
    expect(result.work.details?.stages).toBe(3);
  });

  it('that use each other up keep their difference, and stay positive', () =>
    expectExact(
      {
        ...duct(
          { a: { diffusivity: 1e-6, source: '-50*a*b' }, b: { diffusivity: 1e-6, source: '-50*a*b' } },
          { a: 1, b: 0.6 },
        ),
        quantities: { gap: { mean: 'a - b' }, least: { min: 'b', within: 1e-3 } },
      },
      { gap: 0.4, least: 0 },
      1e-3,
    ));

  it('keep within their bounds at a Péclet number of 100,000', async () => {
    const run = await expectExact(
      {
        ...duct({ dye: { diffusivity: 1e-9 } }, { dye: 'if(y > 0.004, 1, 0)' }),
        quantities: {
          most: { max: 'dye' },
          bulk: { bulk: 'dye', over: 'right' },
          root: { mean: 'sqrt(dye)', within: 0.1 },
        },
      },
      { most: 1, bulk: 0.6 },
      1e-2,
    );
    const values = [...(run.solution?.field(run.plan.fields[3]).nodal() ?? [NaN])];
    expect([Math.min(...values), Math.max(...values)]).toEqual([0, 1]);
  });

  it.each([
    [0.01, 0],
    [0.9, 1],
  ])('with two steady states go from an initial %s to %s', async (start, end) => {
    await expectExact(
      {
        physics: { ...WATER, scalars: { c: { diffusivity: 1e-6, source: 'c*(1 - c)*(c - 0.4)' } } },
        domain: { shape: 'box', size: [0.01, 0.01] },
        boundaries: { default: { type: 'wall' } },
        initial: { c: start },
        quantities: { c: { mean: 'c' } },
      },
      { c: end },
    );
  });

  it('are solved with the flow if they act on it', async () => {
    const { result } = await expectExact(
      {
        physics: {
          ...WATER,
          viscosity: '1e-3*(1 + salt)',
          bodyForce: ['2*salt', 0],
          scalars: { salt: { diffusivity: 1e-9 } },
        },
        domain: { shape: 'box', size: [0.01, 0.01] },
        boundaries: { ...PERIODIC, bottom: { type: 'slip' }, top: { type: 'wall', scalars: { salt: 3 } } },
        quantities: { peak: { max: 'u' } },
      },
      { peak: (6 * 0.01 ** 2) / (2 * 4e-3) },
    );
    expect(result.work.details?.stages).toBe(1);
  });
});

it('orders the stages by what each depends on', () => {
  const coupling = [
    [0, 1, 4],
    [0, 1],
    [0, 2, 3],
    [0, 3],
    [0, 4],
    [5, 6],
    [5, 6, 2],
  ];
  expect(stagesOf(coupling, [0, 1, 2, 3, 4, 5, 6])).toEqual([
    { fields: [0, 1, 4], known: [] },
    { fields: [3], known: [0] },
    { fields: [2], known: [0, 3] },
    { fields: [5, 6], known: [2] },
  ]);
});
