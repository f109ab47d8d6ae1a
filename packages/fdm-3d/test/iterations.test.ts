import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { cubeCase, ductCase, solveCase } from './cases';

/** With the paper's scheme and outflow. No grid leads up to one of 8³ cells. */
function duct(reynolds: number, cells: number, options: Record<string, unknown>): Case {
  return {
    ...ductCase(reynolds, 1),
    quantities: { w: { probe: 'w', at: [0.5, 0.5, 0.5] } },
    solve: {
      cells: [cells, cells, cells],
      grading: 'uniform',
      options: { order: 1, outflow: 'developed', ...options },
    },
  };
}

describe("Fuchs and Zhao's own iteration", () => {
  it('has about the rate of their Table II from rest, and the answer of the tuned one', async () => {
    const { result, history } = await solveCase(duct(2, 8, { iteration: 'paper' }));
    const { cycles, workUnits, details } = result.work;
    expect(history[0].residual).toBeCloseTo(1, 12);
    expect(details?.levels).toBe(2);
    // Two sweeps of 8³ cells, and eight of 4³.
    expect(workUnits).toBeCloseTo(3 * cycles, 9);
    const reached = history.find(({ residual }) => residual < 1e-4);
    expect(
      Math.abs((reached?.residual ?? NaN) ** (1 / (3 * (reached?.iteration ?? NaN))) - 0.58),
    ).toBeLessThan(0.05);
    const tuned = (await solveCase(duct(2, 8, {}))).result;
    expect(result.quantities.w.value).toBeCloseTo(tuned.quantities.w.value ?? NaN, 6);
  });

  it('has no more grids than levels allows', async () => {
    const levelsOf = async (options = {}) =>
      (await solveCase(duct(2, 12, { iteration: 'paper', ...options }))).result.work.details?.levels;
    expect([await levelsOf(), await levelsOf({ levels: 2 })]).toEqual([3, 2]);
    await expect(solveCase(duct(2, 12, { levels: 2 }))).rejects.toThrow(/options.levels.*only the paper's/);
  });
});

describe('the tuned iteration', () => {
  it('takes more cycles without acceleration', async () => {
    const cycles = async (options = {}) =>
      (await solveCase({ ...cubeCase(100), solve: { cells: [8, 8, 8], options } })).result.work.cycles;
    expect(await cycles({ accelerate: false })).toBeGreaterThan(1.1 * (await cycles()));
  });

  it('counts the cycles of continuation, and those of the Stokes flow that it starts from', async () => {
    const { result, history } = await solveCase({ ...cubeCase(400), solve: { cells: [8, 8, 8] } });
    const steps = history.filter(({ iteration }) => iteration > 0);
    expect(steps.some(({ continuation }) => continuation)).toBe(true);
    expect(result.work.cycles - steps.length).toBeGreaterThan(0);
    expect(result.work.cycles - steps.length).toBeLessThan(6);
  });
});
