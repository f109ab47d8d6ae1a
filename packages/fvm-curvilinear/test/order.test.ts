import type { Case } from '@vcycle/core';
import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import plugin from '@vcycle/fvm-curvilinear';
import { describe, expect, it } from 'vitest';
import { expectCovered, orderOf, solve, valueOf, WARPED } from './solve';

const accepted = await acceptedCases(plugin.methods[0]);
it("takes the suite's plane incompressible cases", () => {
  expect(Object.keys(accepted)).toEqual(['sliding', 'slip', 'open', 'heated']);
});

describe.each(Object.entries(accepted))('conformance: %s', (title, manufactured) => {
  // The heated case has a sliding wall too.
  const tags = title === 'sliding' ? ['long'] : [];
  for (const { name, run } of methodConformance(plugin.methods[0], { manufactured, cells: [16, 16] }))
    it(name, { tags }, run);
});

const STEP = 2e-4;
const moved = (f: string, name: string, by: number) =>
  `(${f.replaceAll(new RegExp(`\\b${name}\\b`, 'g'), `(${name} + ${by})`)})`;
const slope = (f: string, name: string) => `(${moved(f, name, STEP)} - ${moved(f, name, -STEP)})/${2 * STEP}`;
const bend = (f: string, name: string) =>
  `(${moved(f, name, STEP)} - 2*(${f}) + ${moved(f, name, -STEP)})/${STEP ** 2}`;

/** The body force that makes these fields a steady flow of unit density. */
function forceFor(u: string, v: string, p: string, viscosity: number, axisymmetric: boolean): string[] {
  return [u, v].map((part, axis) => {
    const turning = axisymmetric ? ` + ${slope(part, 'y')}/y - ${axis}*(${part})/y^2` : '';
    const convection = `(${u})*${slope(part, 'x')} + (${v})*${slope(part, 'y')}`;
    return `${convection} + ${slope(p, 'xy'[axis])} - ${viscosity}*(${bend(part, 'x')} + ${bend(part, 'y')}${turning})`;
  });
}

const { sin, cos, exp } = Math;
const flows = {
  plane: {
    domain: WARPED,
    velocity: ['sin(2*x)*exp(y/2) + y', '-4*cos(2*x)*exp(y/2) + 3'],
    exact: {
      u: (x: number, y: number) => sin(2 * x) * exp(y / 2) + y,
      v: (x: number, y: number) => -4 * cos(2 * x) * exp(y / 2) + 3,
      vorticity: (x: number, y: number) => 7.5 * sin(2 * x) * exp(y / 2) - 1,
    },
  },
  axisymmetric: {
    domain: { ...WARPED, y: 'eta*(1 + 0.2*xi + 0.1*sin(pi*xi))' },
    velocity: ['sin(2*x)*(2*cos(y) - y*sin(y)) + 1', '-2*cos(2*x)*y*cos(y)'],
    exact: {
      u: (x: number, y: number) => sin(2 * x) * (2 * cos(y) - y * sin(y)) + 1,
      v: (x: number, y: number) => -2 * cos(2 * x) * y * cos(y),
      vorticity: (x: number, y: number) => sin(2 * x) * (5 * y * cos(y) + 3 * sin(y)),
    },
  },
};

describe.each(Object.entries(flows))(
  'a manufactured %s flow on a skewed, curved grid',
  (kind, { domain, velocity, exact }) => {
    it('is of second order in every field', async () => {
      const axisymmetric = kind === 'axisymmetric';
      const bodyForce = forceFor(velocity[0], velocity[1], 'x^2*cos(y)', 0.2, axisymmetric);
      const errors = [];
      for (const cells of [28, 56]) {
        const { solution } = await solve({
          physics: { model: 'incompressible', viscosity: 0.2, axisymmetric, bodyForce },
          domain,
          boundaries: {
            default: { type: 'inlet', velocity },
            ...(axisymmetric && { bottom: { type: 'slip' } }),
          },
          solve: { cells: [cells, cells], grading: 'uniform', tolerance: 1e-10 },
        });
        if (!solution) throw new Error('No solution.');
        const { points } = solution.mesh();
        const fields = { ...exact, p: (x: number, y: number) => x * x * cos(y) };
        errors.push(
          Object.entries(fields).map(([name, truth]) => {
            const misses = solution
              .field(name as keyof typeof fields)
              .nodal()
              .map((value, k) => value - truth(points[2 * k], points[2 * k + 1]));
            const level = name === 'p' ? misses.toSorted()[misses.length >> 1] : 0;
            return misses.reduce((sum, miss) => sum + Math.abs(miss - level), 0) / misses.length;
          }),
        );
      }
      const [coarse, fine] = errors;
      // The corners add a logarithm to the errors of the vorticity and the pressure.
      for (const [k, error] of coarse.entries())
        expect(Math.log2(error / fine[k])).toBeGreaterThan(k < 2 ? 1.8 : 1.7);
    });
  },
);

describe('uniform flow on such a grid', () => {
  const velocity = (axisymmetric: boolean) => [0.8, axisymmetric ? 0 : 0.3];
  it.each([
    [false, 'inlet'],
    [false, 'outlet'],
    [true, 'outlet'],
  ] as const)('stays uniform: axisymmetric %s, leaving by an %s', async (axisymmetric, type) => {
    const given = { type: 'inlet', velocity: velocity(axisymmetric) } as const;
    const { solution } = await solve({
      physics: { model: 'incompressible', viscosity: 0.05, axisymmetric },
      domain: WARPED,
      boundaries: { default: given, right: type === 'inlet' ? given : { type } },
      solve: { cells: [13, 10], tolerance: 1e-13 },
    });
    for (const [name, value] of [
      ['u', given.velocity[0]],
      ['v', given.velocity[1]],
      ['p', 0],
    ] as const)
      expect(
        Math.max(...(solution?.field(name).nodal() ?? [NaN]).map((each) => Math.abs(each - value))),
      ).toBeLessThan(1e-10);
  });
});

describe('exact flows', () => {
  it('carries heat at second order across a skewed grid, with fixed temperatures and a given flux', async () => {
    // T = exp(2x) + y is steady in the flow (1, 0), with a diffusivity of 1/2.
    const inlet = { type: 'inlet', velocity: [1, 0], temperature: 'exp(2*x) + y' };
    const run = await solve({
      physics: {
        model: 'incompressible',
        density: 2,
        viscosity: 1,
        heat: { conductivity: 3, specificHeat: 3 },
      },
      domain: { ...WARPED, y: 'eta*(1 + 0.2*xi + 0.1*sin(pi*xi))' },
      boundaries: {
        default: inlet,
        bottom: { type: 'wall', velocity: [1, 0], heatFlux: -3 },
      } as Case['boundaries'],
      quantities: {
        inside: { probe: 'T', at: [0.8, 0.5] },
        floor: { probe: 'T', at: [0.5, 0] },
        top: { heatFlow: 'top' },
      },
      solve: { cells: [48, 48] },
    });
    for (const [name, exact] of [
      ['inside', exp(1.6) + 0.5],
      ['floor', exp(1)],
    ] as const) {
      expect(orderOf(run, name, exact)).toBeGreaterThan(1.8);
      expectCovered(run, name, exact, 5e-3);
    }
  });

  it('gives the torque, the pressure and ψ between turning cylinders', async () => {
    const run = await solve({
      physics: { model: 'incompressible', viscosity: 0.1 },
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { inner: { type: 'wall' }, outer: { type: 'wall', rotation: 1 } },
      quantities: {
        torque: { torque: 'inner', about: [0, 0] },
        psi: { mean: 'streamfunction', over: 'outer' },
        a: { mean: 'p', over: 'outer', within: 1 },
        b: { mean: 'p', over: 'inner', within: 1 },
        rise: { formula: 'a - b' },
      },
      solve: { accuracy: 1e-2 },
    });
    expectCovered(run, 'torque', (16 * Math.PI * 0.1) / 3, 1.1e-2);
    expectCovered(run, 'psi', -(4 / 3) * (1.5 - Math.LN2), 1.1e-2);
    expectCovered(run, 'rise', (8 / 9) * (3.75 - 4 * Math.LN2), 1.1e-2);
  });

  it('lets fluid turn as a solid inside a round slip wall', async () => {
    const run = await solve({
      physics: { model: 'incompressible', viscosity: 1 },
      domain: { shape: 'annulus', innerRadius: 1, outerRadius: 2 },
      boundaries: { inner: { type: 'wall', rotation: 1 }, outer: { type: 'slip' } },
      quantities: { rim: { probe: 'v', at: [2, 0] }, spin: { mean: 'vorticity', over: 'outer' } },
      solve: { cells: [96, 16] },
    });
    for (const name of ['rim', 'spin']) expectCovered(run, name, 2, 2e-2);
  });

  it('gives the totals round the axis for a pipe, from a developed inlet', async () => {
    const run = await solve({
      physics: { model: 'incompressible', density: 1000, viscosity: 1e-3, axisymmetric: true },
      domain: { shape: 'box', size: [0.02, 0.005] },
      boundaries: {
        left: { type: 'inlet', profile: 'developed', meanVelocity: 0.002 },
        right: { type: 'outlet', pressure: 1e5 },
        bottom: { type: 'slip' },
        top: { type: 'wall' },
      },
      quantities: {
        flow: { flowRate: 'right' },
        drag: { force: 'top', direction: [1, 0] },
        centre: { mean: 'u', over: 'bottom' },
        bulk: { mean: 'u' },
        inlet: { mean: 'p', over: 'left' },
        drop: { formula: 'inlet - 1e5' },
      },
      solve: { cells: [32, 32] },
    });
    expect(valueOf(run, 'flow') / (Math.PI * 0.005 ** 2 * 0.002)).toBeCloseTo(1, 10);
    expectCovered(run, 'drag', 8 * Math.PI * 1e-3 * 0.002 * 0.02, 1e-2);
    expectCovered(run, 'centre', 0.004, 1e-2);
    expectCovered(run, 'bulk', 0.002, 1e-2);
    expectCovered(run, 'drop', (8 * 1e-3 * 0.002 * 0.02) / 0.005 ** 2, 2e-2);
  });

  it('drives a periodic channel by a body force, on a sheared grid', async () => {
    const run = await solve({
      physics: { model: 'incompressible', viscosity: 0.5, bodyForce: [0, 3] },
      domain: { shape: 'mapped', x: 'xi', y: '2*eta + 0.5*xi^2' },
      boundaries: { bottom: { type: 'periodic', with: 'top' }, default: { type: 'wall' } },
      quantities: { flow: { flowRate: 'top' }, drag: { force: 'left', direction: [0, 1] } },
      solve: { cells: [32, 15] },
    });
    expectCovered(run, 'flow', 0.5, 5e-2);
    expect(valueOf(run, 'drag')).toBeCloseTo(3, 2);
  });
});
