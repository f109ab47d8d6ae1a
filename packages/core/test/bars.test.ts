import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Case, memoised, type Plan, readCase, type Solution } from '../src/index';
import { measureQuantities } from '../src/quantities/measure';
import { judge } from '../src/study/verdict';

const box: Case = {
  physics: { model: 'incompressible', viscosity: 1, heat: { conductivity: 1, specificHeat: 1 } },
  domain: { shape: 'box', size: [1, 1] },
  boundaries: {
    left: { type: 'inlet', velocity: [1, 0], temperature: 0 },
    right: { type: 'outlet' },
    default: { type: 'wall', temperature: 1 },
  },
};

const problemWith = memoised((formulas: string) => {
  const derived = Object.fromEntries(formulas.split(';').map((formula, k) => [`f${k}`, { formula }]));
  return readCase({ ...box, quantities: { a: { mean: 'u' }, b: { mean: 'v' }, ...derived } });
});

type Law = (h: number) => number;

/** The verdict on the last formula, where the inputs a and b follow these laws of the spacing. */
function verdictOn(formulas: string[], a: Law, b: Law = () => 1, grids = 5) {
  const problem = problemWith(formulas.join(';'));
  const records = Array.from({ length: grids }, (_, level) => {
    const spacing = 2 ** (-level / 2);
    const field = (name: string) => ({
      mean: () => (name === 'u' ? a : b)(spacing),
      scale: () => Math.max(1, a(spacing)),
    });
    const readings = measureQuantities({ problem, fields: ['u', 'v'] }, { field } as Solution).map(
      (each) => ({ ...each, noise: 0 }),
    );
    return {
      level,
      label: '',
      spacing,
      unknowns: 1,
      cycles: 1,
      convergenceFactor: null,
      residual: 0,
      readings,
    };
  });
  return judge({ problem, discretisation: { order: 2 } } as Plan, records, 1 + formulas.length);
}

describe('the bar of a formula', () => {
  it('holds wherever a jump, a kink, a ramp or a pole lies', () => {
    const shapes: [string, Law][] = [
      ['if(a > 0, 2, 1)', (a) => (a > 0 ? 2 : 1)],
      ['max(a, 0)', (a) => Math.max(a, 0)],
      ['abs(a) + b', (a) => Math.abs(a) + 1],
      ['if(abs(a) < 1e-5 and b > 0, 1, 0)', (a) => Number(Math.abs(a) < 1e-5)],
      ['tanh(1e7*a)', (a) => Math.tanh(1e7 * a)],
      ['atan2(a, -b)', (a) => Math.atan2(a, -1)],
    ];
    const property = fc.property(
      fc.constantFrom(...shapes),
      fc.integer({ min: -1000, max: 1000 }).map((k) => Math.sign(k + 0.5) * 10 ** (-2 - Math.abs(k) / 250)),
      fc.constantFrom(1.5, 2, 3),
      fc.constantFrom(4, 5),
      ([formula, exact], limit, order, grids) => {
        const { value, error } = verdictOn([formula], (h) => limit + 1e-2 * h ** order, undefined, grids);
        return error === null || Math.abs(value - exact(limit)) <= error;
      },
    );
    fc.assert(property, { seed: 4, numRuns: 400 });
  });

  it('takes the branch of the limit, where every grid is on the other', () => {
    const verdict = verdictOn(['if(a > 1, 2, 1)', '3*f0'], (h) => 0.9999 + 1e-2 * h * h);
    expect(verdict).toMatchObject({ value: 3, met: true });
  });

  it('is not widened away from a kink, or where the inputs cancel beneath one', () => {
    const [a, b] = [(h: number) => 1 + 0.1 * h ** 1.5, (h: number) => 2 + 0.2 * h ** 1.5];
    expect(verdictOn(['abs(a)/b'], a, b).error).toBeLessThan(1e-9);
    expect(verdictOn(['abs(2*a - b)'], a, b)).toMatchObject({ value: 0, met: true });
  });

  it('is given up if the limit is at the jump, and withdrawn at a pole', () => {
    const vanishing = (h: number) => 1e-2 * h ** 1.5;
    expect(verdictOn(['if(a > 0, 0, 1)'], vanishing)).toMatchObject({
      error: 1,
      met: false,
      unreachable: false,
    });
    const { unreachable, reason } = verdictOn(['if(a > 0, 0, 1)', '2*f0'], vanishing, undefined, 8);
    expect([unreachable, reason]).toEqual([
      true,
      "its formula jumps by up to 2 within its inputs' error bars",
    ]);
    expect(verdictOn(['1/a'], vanishing).reason).toMatch(/unbounded/);
  });

  it('counts the rounding of a difference of large values', () => {
    const { value, error } = verdictOn(
      ['a - b'],
      () => 1e9 + 0.1,
      () => 1e9,
    );
    expect(Math.abs(value - 0.1)).toBeGreaterThan(1e-9);
    expect(Math.abs(value - 0.1)).toBeLessThan(error ?? NaN);
  });
});

it('the heat flow of an open boundary says that it is conduction only', () => {
  const quantities = {
    inflow: { heatFlow: 'left' },
    outflow: { heatFlow: 'right' },
    wall: { heatFlow: 'top' },
  };
  expect(readCase({ ...box, quantities }).notes.filter((note) => note.includes('conduction'))).toEqual([
    'inflow counts conduction only, and not the heat that the fluid carries across left.',
    'outflow counts conduction only, and not the heat that the fluid carries across right.',
  ]);
});
