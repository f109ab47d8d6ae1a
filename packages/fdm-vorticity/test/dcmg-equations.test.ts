import { Runtime } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { vorticityLevel, OMEGA, PSI } from '../src/box/level';
import { upwindOperator } from '../src/dcmg/discretisation/upwind';
import { coupledSmoother } from '../src/dcmg/solver/hierarchy';
import { dcmgWith, type Scheme } from '../src/index';
import { plainSweep } from './plain-sweep';
import { cavity, runBox, solveBox } from './solve-box';

const SLIPPING = [false, false, false, false];

/** A level with irregular values at its nodes, in both layouts. */
function irregularLevel(cells: number[], stretch: number, reynolds: number, threads = 1) {
  const runtime = new Runtime(threads);
  const [x, y] = cells.map((count) =>
    Float64Array.from({ length: count + 1 }, (_, k) => k / 8 + stretch * Math.sin(k)),
  );
  const level = vorticityLevel(runtime, { x, y }, SLIPPING, { reynolds });
  const [psi, omega, ...sources] = [1, 2, 3, 4].map((seed) =>
    Float64Array.from({ length: x.length * y.length }, (_, k) => Math.sin(seed * k * k)),
  );
  const [state, rhs, out] = [[psi, omega], sources, []].map((fields) => {
    const vector = runtime.arena.doubles(2 * level.layout.plane);
    for (const [field, values] of fields.entries()) level.layout.write(values, vector, field);
    return vector;
  });
  return { level, plain: { psi, omega, rhs: sources }, state, rhs, out };
}

describe("dcmg's smoother", () => {
  it('is a red-black sweep of the plain loop, for any cell counts', () => {
    const count = fc.integer({ min: 2, max: 14 });
    const property = fc.property(count, count, (columns, rows) => {
      const { level, plain, state, rhs } = irregularLevel([columns, rows], 0.04, 30);
      coupledSmoother(level).smooth(state, rhs, 2);
      for (let sweep = 0; sweep < 2; sweep++) plainSweep(level.grid, 30, plain);
      for (const [field, expected] of [
        [PSI, plain.psi],
        [OMEGA, plain.omega],
      ] as const) {
        expect([...level.layout.read(state, field)]).toEqual(
          [...expected].map((value) => expect.closeTo(value, 10) as number),
        );
      }
    });
    fc.assert(property, { seed: 7, numRuns: 60 });
  });

  it.each([
    [12_000, 2, 2],
    [12_000, 3, 7],
    [200, 201, 3],
  ])('gives the same bits on %d × %d cells with %d threads', (columns, rows, threads) => {
    const [alone, shared] = [1, threads].map((count) => {
      const { level, state, rhs } = irregularLevel([columns, rows], 0.04, 30, count);
      expect(level.rows.shared).toBe(count > 1);
      coupledSmoother(level).smooth(state, rhs, 3);
      level.runtime.close();
      return Buffer.from(state.slice().buffer);
    });
    expect(shared.equals(alone)).toBe(true);
  });

  it("has the residual of Luchini's equation (9), written out in his ζ = −ω", () => {
    const reynolds = 30;
    const { level, state, rhs, out } = irregularLevel([6, 5], 0, reynolds);
    upwindOperator(level, true).residual(state, rhs.fill(0), out);
    const { layout } = level;
    const around = (field: number, sign: number) =>
      [
        [3, 2],
        [4, 2],
        [2, 2],
        [3, 3],
        [3, 1],
      ].map(([i, j]) => sign * state[layout.index(i, j, field)]);
    const [[pC, pE, pW, pN, pS], [zC, zE, zW, zN, zS]] = [around(PSI, 1), around(OMEGA, -1)];
    const [pNS, pEW, zNS, zEW] = [pN - pS, pE - pW, zN - zS, zE - zW];
    const { abs } = Math;
    const convection =
      (pNS - abs(pNS)) * (zE - zC) +
      (pNS + abs(pNS)) * (zC - zW) -
      (pEW + abs(pEW)) * (zN - zC) -
      (pEW - abs(pEW)) * (zC - zS) +
      (zEW + abs(zEW)) * (pN - pC) +
      (zEW - abs(zEW)) * (pC - pS) -
      (zNS - abs(zNS)) * (pE - pC) -
      (zNS + abs(zNS)) * (pC - pW) -
      pNS * zEW +
      pEW * zNS;
    expect(out[layout.index(3, 2, PSI)]).toBeCloseTo(pE + pW + pN + pS - 4 * pC - zC / 64, 12);
    expect(out[layout.index(3, 2, OMEGA)]).toBeCloseTo(
      (reynolds * convection) / 4 - (zE + zW + zN + zS - 4 * zC),
      12,
    );
  });
});

/** Luchini's (2a) and (10) with Woods's wall formula, on a uniform square grid with no-slip walls. */
const papersScheme: Scheme = {
  order: 2,
  residual: ({ grid, layout, convection }) => ({
    size: 2 * layout.plane,
    residual(state, rhs, out) {
      const [last, h] = [grid.x.length - 1, grid.x[1]];
      const psi = (i: number, j: number) => state[layout.index(i, j, 0)];
      const omega = (i: number, j: number) => state[layout.index(i, j, 1)];
      const laplacian = (f: typeof psi, i: number, j: number) =>
        f(i + 1, j) + f(i - 1, j) + f(i, j + 1) + f(i, j - 1) - 4 * f(i, j);
      const across = (i: number, j: number) => (psi(i, j + 1) - psi(i, j - 1)) * omega(i, j);
      const up = (i: number, j: number) => (psi(i - 1, j) - psi(i + 1, j)) * omega(i, j);
      const subtract = (index: number, value: number) => (out[index] = rhs[index] - value);
      for (let j = 1; j < last; j++) {
        for (let i = 1; i < last; i++) {
          const flux = across(i + 1, j) - across(i - 1, j) + up(i, j + 1) - up(i, j - 1);
          subtract(layout.index(i, j, 0), -laplacian(psi, i, j) - h * h * omega(i, j));
          subtract(layout.index(i, j, 1), (convection.reynolds * flux) / 4 - laplacian(omega, i, j));
        }
        for (const [i0, j0, i1, j1] of [
          [0, j, 1, j],
          [last, j, last - 1, j],
          [j, 0, j, 1],
          [j, last, j, last - 1],
        ]) {
          subtract(layout.index(i0, j0, 0), -psi(i1, j1) - h * h * (omega(i0, j0) / 3 + omega(i1, j1) / 6));
        }
      }
    },
  }),
};

describe('the accurate residual', () => {
  const solve = { cells: [40, 40], grading: 'uniform' as const, tolerance: 1e-12 };

  it("can be replaced, and order 2 is the paper's scheme", async () => {
    const builtIn = await solveBox(cavity(400, { solve: { ...solve, options: { order: 2 } } }));
    const written = await solveBox(cavity(400, { solve }), dcmgWith('paper', papersScheme));
    expect(written.psi.value).toBeCloseTo(builtIn.psi.value, 10);
  });

  it('is what decides the answer: each order is closer than the one below', async () => {
    const errors = [];
    for (const order of [1, 2, 4])
      errors.push(
        Math.abs(
          (await solveBox(cavity(400, { solve: { ...solve, options: { order } } }))).psi.value + 0.1139906,
        ),
      );
    expect(errors[1]).toBeLessThan(errors[0] / 2);
    expect(errors[2]).toBeLessThan(errors[1] / 2);
  });

  it('takes no more cycles on the cavity as the grid grows', { tags: ['long'] }, async () => {
    const cycles = [];
    for (const count of [64, 150, 512])
      cycles.push((await runBox(cavity(100, { solve: { cells: [count, count] } }))).result.work.cycles);
    expect(Math.max(...cycles)).toBeLessThanOrEqual(14);
    expect(cycles[2]).toBeLessThanOrEqual(cycles[0]);
  });
});
