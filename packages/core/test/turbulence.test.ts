import { describe, expect, it } from 'vitest';
import { readCase } from '../src/case/resolve';
import type { Case } from '../src/case/types';
import type { Field, Solution } from '../src/method/solution';
import { turbulenceData } from '../src/turbulence/data';
import { turbulenceResult, wallFriction } from '../src/turbulence/walls';

const TYPICAL = { speed: 10, length: 3 };

const channel = (sections: Partial<Case> = {}, turbulence: 'k-omega' | 'k-epsilon' = 'k-epsilon') =>
  readCase({
    physics: { model: 'incompressible', density: 2, viscosity: 2e-3, turbulence },
    domain: { shape: 'box', size: [10, 2] },
    boundaries: {
      left: { type: 'periodic', with: 'right' },
      bottom: { type: 'wall' },
      top: { type: 'slip' },
    },
    ...sections,
  });

const fedBy = (left: Case['boundaries'][string], top: 'wall' | 'slip' = 'wall') =>
  turbulenceData(
    channel({
      boundaries: { left, right: { type: 'outlet' }, bottom: { type: 'wall' }, top: { type: top } },
    }),
    TYPICAL,
  );

const lengthOf = ({ k = NaN, epsilon = NaN }) => (0.09 ** 0.75 * k ** 1.5) / epsilon;

describe('the turbulence at an inlet', () => {
  it('has stated defaults, on the mean speed and the width', () => {
    const { inlets, notes } = fedBy({ type: 'inlet', velocity: ['6*y*(2 - y)', 0] });
    expect(inlets.get('left')?.k).toBeCloseTo(1.5 * 0.2 ** 2, 9);
    expect(lengthOf(inlets.get('left') ?? {})).toBeCloseTo(0.14, 9);
    expect(notes).toContain('The turbulence at left has the default intensity 0.05 and lengthScale 0.14.');
  });

  it('is the same for half of a symmetric inlet as for the whole', () => {
    const { inlets } = fedBy({ type: 'inlet', velocity: [1, 0] }, 'slip');
    expect(lengthOf(inlets.get('left') ?? {})).toBeCloseTo(0.28, 9);
  });

  it('is the developed flow’s unless the case gives its own', () => {
    const developed = { type: 'inlet', profile: 'developed', meanVelocity: 2 } as const;
    expect(fedBy(developed).inlets.get('left')?.developed).toBe(true);
    const { inlets, notes } = fedBy({ ...developed, turbulence: { intensity: 0.1, lengthScale: 0.5 } });
    expect(inlets.get('left')?.developed).toBe(false);
    expect(inlets.get('left')?.omega).toBeCloseTo(Math.sqrt(0.06) / (0.09 ** 0.25 * 0.5), 9);
    expect(notes).toEqual(['The error bars cover the numerics, and not the k-epsilon model.']);
  });
});

describe('the turbulence at the start', () => {
  it('is stated, and not 0, in a case with no inlet', () => {
    const data = turbulenceData(channel(), TYPICAL);
    expect(data.atStart([1, 1]).k).toBeCloseTo(0.375, 12);
    expect(data.notes[1]).toMatch(/starts from k = 0.375 and a length scale of 0.21/);
  });

  it('is the case’s own, which must be positive', () => {
    const data = turbulenceData(channel({ initial: { k: 'y', omega: 5 } }, 'k-omega'), TYPICAL);
    expect(data.atStart([0, 2]).epsilon).toBeCloseTo(0.9, 12);
    expect(() => data.atStart([3, 0])).toThrow(/initial.k.*must be positive, and is 0 at \(3, 0\)/);
  });

  it('needs a density', () => {
    const physics = { model: 'incompressible', density: 0, viscosity: 1, turbulence: 'k-omega' } as const;
    expect(() => channel({ physics })).toThrow(/density 0 has no turbulence/);
  });
});

describe('walls', () => {
  /** The log law with a friction velocity of 0.5, towards −x, on faces that have these y+. */
  function logLayer(yPlus: readonly number[]): Solution {
    const points = yPlus.map((_, k) => ({ at: [k + 0.5, 0], normal: [0, -1], weight: 1 }));
    const at = (name: string) => (point: readonly number[]) =>
      name === 'u' && point[1] > 0 ? -0.5 * (Math.log(500 * point[1]) / 0.41 + 5) : 0;
    const parts: Partial<Solution> = {
      field: (name) => ({ at: at(name) }) as Field,
      boundary: () => points,
      traction: () => [-0.5, 7],
      yPlus: (point) => yPlus[Math.floor(point.at[0])],
    };
    return parts as Solution;
  }

  it('have a range of y+, with a warning only if much of them is wrong for the model', () => {
    const solution = logLayer([2, 40, 40, 40, 40, 78]);
    expect(turbulenceResult(channel(), solution)).toEqual({
      model: 'k-epsilon',
      yPlus: { min: 2, mean: 40, max: 78 },
    });
    expect(turbulenceResult(channel({}, 'k-omega'), solution, 'Refine.')?.warning).toMatch(
      /^y\+ is above 2.5 on 83 % of the walls, and runs from 2 to 78\. .* Refine\.$/,
    );
    expect(turbulenceResult(channel(), logLayer([3, 50]))?.warning).toMatch(/below 20 on 50 %/);
  });

  it('give their shear, and the velocity in wall units as far as the fluid goes', () => {
    const [{ shear, profile }] = wallFriction(channel(), logLayer([30, 30, 30]));
    expect(shear).toEqual([-0.5, -0.5, -0.5]);
    expect(profile.yPlus.at(-1)).toBeGreaterThan(880);
    expect(profile.yPlus.at(-1)).toBeLessThan(1000);
    profile.yPlus.forEach((y, k) => {
      expect(profile.uPlus[k]).toBeCloseTo(Math.log(y) / 0.41 + 5, 10);
    });
  });
});
