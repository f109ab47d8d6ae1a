import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatWithError, sumOf } from '../src/index';
import { type Assumptions, estimate, type GridValue } from '../src/quantities/estimate';
import { correctionFor } from '../src/quantities/extrapolation';

const CELLS = [16, 24, 32, 48, 64, 96];

/** The estimate for values 1 + error(h), where h is 1 on the first grid. */
function estimateFor(
  error: (h: number) => number,
  { grids = 5, order = 2, extrapolate = true, erratic = false, knownToConverge = false, noise = 1e-15 } = {},
) {
  const sequence = CELLS.slice(0, grids).map((cells) => ({
    spacing: 16 / cells,
    value: 1 + error(16 / cells),
    noise,
  }));
  return estimate(sequence, { order, extrapolate, erratic, knownToConverge });
}

describe('the error estimate', () => {
  it('gives no bar from three grids, but their order', () => {
    expect(estimateFor((h) => 0.1 * h * h, { grids: 3 })).toMatchObject({ error: null, order: 2 });
  });

  it('doubles the error that a steady order implies', () => {
    const { value, error } = estimateFor((h) => 0.1 * h * h, { extrapolate: false });
    expect(value).toBe(1.00625);
    expect(error).toBeCloseTo(0.0125, 8);
  });

  it('extrapolates from five grids at the stated order, unless the error is erratic', () => {
    const law = (h: number) => 0.1 * h * h;
    expect(estimateFor(law).value).toBeCloseTo(1, 9);
    expect(estimateFor(law, { grids: 4 }).value).toBeGreaterThan(1.01);
    expect(estimateFor(law, { erratic: true }).value).toBe(1.00625);
  });

  it('covers a slow error that a fast one has hidden so far, if the value is certain to converge', () => {
    const law = (h: number) => 0.01 * Math.sqrt(h) - 0.004 * h ** 3;
    expect(estimateFor(law, { grids: 4 }).error).toBeNull();
    expect(estimateFor(law, { grids: 4, knownToConverge: true }).error).toBeGreaterThan(law(1 / 3));
  });

  it('lets a fast error on the first grids widen the bar only so far', () => {
    const law = (h: number) => 1e-3 * h ** 4 + 0.05 * h ** 10;
    const ratio = (estimateFor(law, { order: 4, grids: 4 }).error ?? NaN) / law(1 / 3);
    expect(ratio).toBeGreaterThan(2);
    expect(ratio).toBeLessThan(20);
  });

  it('follows an order below the stated one', () => {
    const { error, order } = estimateFor((h) => 0.1 * h, { order: 4 });
    expect(order).toBe(1);
    expect(error).toBeCloseTo(0.05, 8);
  });

  it.each([
    ['a logarithm', Math.log],
    ['a pole', (h: number) => 1 / h],
    ['a growing oscillation', (h: number) => (-1) ** CELLS.indexOf(Math.round(16 / h)) / h],
  ])('gives no bar to %s', (_, law) => {
    expect(estimateFor(law).error).toBeNull();
  });

  it('bounds a constant by its noise', () => {
    const { error } = estimateFor(() => 0, { noise: 1e-9 });
    expect(error).toBeGreaterThan(1e-9);
    expect(error).toBeLessThan(3e-8);
  });

  it('covers two errors that cancel, wherever the hump falls', () => {
    const property = fc.property(
      fc.double({ min: -30, max: 30, noNaN: true }),
      fc.constantFrom([2, 3], [2, 4], [3, 4], [4, 5], [4, 6]),
      (weight, [low, high]) => {
        const { value, error } = estimateFor((h) => 1e-3 * (h ** low + weight * h ** high), {
          order: Math.min(high, 4),
          grids: 6,
        });
        return error === null || Math.abs(value - 1) <= error;
      },
    );
    fc.assert(property, { seed: 5, numRuns: 2000 });
  });
});

describe('extrapolation', () => {
  it('is exact for any sum of the powers that it is given', () => {
    const weight = fc.double({ min: -10, max: 10, noNaN: true });
    const property = fc.property(
      fc.shuffledSubarray([1, 2, 3.5, 4], { minLength: 1 }),
      fc.array(weight, { minLength: 4, maxLength: 4 }),
      (powers, weights) => {
        const errorAt = (h: number) => sumOf(powers.map((power, k) => weights[k] * h ** power));
        const sequence = CELLS.map((cells) => ({ spacing: 1 / cells, value: 7 + errorAt(16 / cells) }));
        return Math.abs(correctionFor(sequence, powers) + errorAt(16 / 96)) < 1e-11;
      },
    );
    fc.assert(property, { seed: 9, numRuns: 300 });
  });
});

describe('the margins of laminar flow', () => {
  const sequenceOf = (errors: readonly number[], cells = CELLS) =>
    errors.map((error, k) => ({ spacing: 1 / cells[k], value: 1 + error, noise: 1e-15 }));
  const covers = (sequence: GridValue[], assumptions: Assumptions, times: number) => {
    const { value, error } = estimate(sequence, assumptions);
    return error === null || times * Math.abs(value - 1) <= error;
  };
  const smooth = { order: 2, erratic: false, extrapolate: true, laminar: true };
  const elements = { ...smooth, order: 4, erratic: true, highOrderElements: true };

  it('cover any one power of the spacing nearly twice over', () => {
    const property = fc.property(fc.double({ min: 0.55, max: 8, noNaN: true }), (power) => {
      const sequence = sequenceOf(CELLS.slice(0, 4).map((cells) => 1e-2 * (16 / cells) ** power));
      return [smooth, elements].every((assumptions) => covers(sequence, assumptions, 1.9));
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it('cover a term of half the order that hides behind the leading one', () => {
    const weights = fc.double({ min: -0.5, max: 0.5, noNaN: true });
    const property = fc.property(weights, fc.constantFrom(2, 4), (weight, order) => {
      const errors = CELLS.slice(0, 5).map((cells) => (16 / cells) ** (order / 2));
      return covers(sequenceOf(errors.map((h) => 1e-3 * (h * h + weight * h))), { ...smooth, order }, 1);
    });
    fc.assert(property, { seed: 8, numRuns: 1000 });
  });

  it('do not take the next term of a smooth error for a slow one', () => {
    const sequence = sequenceOf(CELLS.slice(0, 5).map((cells) => (4 / cells) ** 2 + (4 / cells) ** 4));
    const { value, error } = estimate(sequence, smooth);
    expect((error ?? NaN) / Math.abs(value - 1)).toBeGreaterThan(1.3);
    expect((error ?? NaN) / Math.abs(value - 1)).toBeLessThan(3);
  });

  it('find a slow term behind two fast ones', () => {
    // The errors in the mean pressure at the inlet of Kovasznay's flow, by curvilinear.
    const errors = [0.126102056, 0.072486505, 0.032740687, 0.018731907, 0.008685919];
    expect(covers(sequenceOf(errors, [15, 20, 30, 40, 60]), smooth, 1)).toBe(true);
  });

  it('heed a slow order before a small last change', () => {
    // The error in a cavity's drag, on supg's adapted meshes.
    const stalling = sequenceOf([-5.6e-6, -3.1e-6, -1.1e-6, -1.4e-6], [16, 24, 36, 54]);
    expect(covers(stalling, elements, 1)).toBe(true);
  });

  it('are not those of other flows, or of rough data', () => {
    const wandering = sequenceOf([4e-3, -1e-3, 3e-4, 5e-4]);
    const [narrow, other, rough] = [smooth, { ...smooth, laminar: false }, { ...smooth, erratic: true }].map(
      (assumptions) => estimate(wandering, assumptions).error ?? NaN,
    );
    expect(other).toBe(rough);
    expect(narrow).toBeLessThan(0.7 * other);
  });
});

describe('a printed value', () => {
  it.each([
    [-0.11893683, 2.81e-6, '-0.1189368 ± 0.0000029'],
    [153.10812, 0.0651, '153.108 ± 0.066'],
    [123456, 780, '(1.2346 ± 0.0079)e5'],
    [3.34561e-7, 1.6e-10, '(3.3456 ± 0.0017)e-7'],
    [-1e-17, 3.3e-13, '(0.0 ± 3.4)e-13'],
    [0.123456, null, '0.1235 ± unknown'],
    [null, null, 'no value'],
  ])('%s with a bar of %s is %s', (value, error, text) => {
    expect(formatWithError(value, error)).toBe(text);
  });

  it('covers all that the bar covers, and little more', () => {
    const size = (low: number, high: number) =>
      fc.double({ min: low, max: high, noNaN: true }).map((power) => 10 ** power);
    const property = fc.property(
      size(-20, 20),
      size(-11, 1),
      fc.boolean(),
      (magnitude, fraction, negative) => {
        const [value, error] = [negative ? -magnitude : magnitude, fraction * magnitude];
        const [, shown, bar, power = '0'] =
          /^\(?(\S+) ± ([\d.]+)(?:\)e(\S+))?$/.exec(formatWithError(value, error)) ?? [];
        const [centre, width] = [shown, bar].map((digits) => Number(`${digits}e${power}`));
        return Math.abs(centre - value) + error <= 1.001 * width && width <= 1.25 * error;
      },
    );
    fc.assert(property, { seed: 6, numRuns: 2000 });
  });
});
