import { type Case, planSolve, readCase, reduceBy, Runtime } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { vorticityLevel, OMEGA, PSI } from '../src/box/level';
import { dcmg } from '../src/dcmg/method';
import { halvedHierarchy } from '../src/dcmg/solver/hierarchy';
import { cavity, runBox } from './solve-box';

const uniform = (reynolds: number, cells: number, options: Record<string, unknown>): Case =>
  cavity(reynolds, {
    solve: { cells: [cells, cells], grading: 'uniform', options: { order: 2, ...options } },
  });

describe("Luchini's own iteration", () => {
  it('starts from rest, takes no more cycles on a finer grid, and gives the answer of the tuned one', async () => {
    const [coarse, fine] = [
      await runBox(uniform(100, 32, { iteration: 'paper' })),
      await runBox(uniform(100, 64, { iteration: 'paper' })),
    ];
    expect(coarse.history.find(({ grid }) => grid === '32×32')?.residual).toBeCloseTo(1, 12);
    expect(fine.result.work.cycles).toBeLessThanOrEqual(coarse.result.work.cycles);
    const { result } = await runBox(uniform(100, 32, {}));
    expect(coarse.result.quantities.psi.value).toBeCloseTo(result.quantities.psi.value ?? NaN, 7);
  });

  it('has nine sweeps on each level of a cycle, and no acceleration', async () => {
    // No grid leads up to this one, and it has one coarser level.
    const { result, history } = await runBox(uniform(1, 8, { iteration: 'paper' }));
    expect(result.work.workUnits / result.work.cycles).toBeGreaterThan(9 * (1 + 1 / 4));
    // A stationary iteration settles to one rate.
    const [a, b, c] = history.slice(-3).map(({ residual }) => residual);
    expect(c / b / (b / a)).toBeCloseTo(1, 1);
  });

  it('restricts half the residual of each coarse node, over four times the area', () => {
    const runtime = new Runtime(1);
    const axis = Float64Array.from({ length: 9 }, (_, k) => k / 8);
    const fine = vorticityLevel(runtime, { x: axis, y: axis }, [true, true, true, true], { reynolds: 0 });
    const { levels, transfers } = halvedHierarchy(fine, 4);
    const [residual, restricted] = levels.map(({ operator }) => runtime.arena.doubles(operator.size));
    residual[fine.layout.index(4, 2, OMEGA)] = 1;
    residual[fine.layout.index(3, 2, PSI)] = 1;
    transfers[0].restrictResidual(residual, restricted);
    expect([...restricted].filter((value) => value !== 0)).toEqual([2]);
  });

  it('says that it was the one that failed', async () => {
    const { result } = await runBox(uniform(1e6, 12, { iteration: 'paper' }));
    expect(result.status).toMatch(/stalled|diverged/);
    expect(result.message).toMatch(/The paper's iteration/);
  });

  it.each([
    [uniform(1, 50, { iteration: 'paper' }), /solve.cells.*halve[^]*\[52, 52\]/],
    [uniform(1, 32, { iteration: 'paper', accelerate: true }), /options.accelerate.*no acceleration/],
  ])('is refused where it cannot be honoured', async (input, message) => {
    await expect(runBox(input)).rejects.toThrow(message);
  });
});

describe('the tuned iteration', () => {
  it('takes more cycles without acceleration', async () => {
    const [plain, accelerated] = [
      await runBox(uniform(400, 32, { accelerate: false })),
      await runBox(uniform(400, 32, {})),
    ];
    expect(plain.result.status).toBe('converged');
    expect(plain.result.work.cycles).toBeGreaterThan(1.3 * accelerated.result.work.cycles);
  });

  it('counts the cycles of continuation and of failed attempts', async () => {
    const { discretisation } = await planSolve(readCase(uniform(1e6, 12, {})), [dcmg]);
    if (!discretisation.requested) throw new Error('The case must fix its grid.');
    const system = discretisation.open(new Runtime(1), discretisation.requested, undefined);
    const steps = [...system.solve(reduceBy(1e-8))];
    const starts = steps
      .filter(({ iteration }) => iteration === 0)
      .map(({ continuation = 1 }) => continuation);
    const retries = starts.filter((fraction, k) => fraction <= starts[k - 1]).length;
    expect(retries).toBeGreaterThan(0);
    // The cycle in which an attempt diverges is not reported as a step.
    const unreported = system.work().cycles - (steps.length - starts.length);
    expect(unreported).toBeGreaterThanOrEqual(0);
    expect(unreported).toBeLessThanOrEqual(retries + 1);
  });
});
