import { applyStencil, finish, iterate, readCase, reduceBy, Runtime } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { bearingOf, mapped, unmapped } from '../src/conformal/discretisation/bearing';
import {
  annulusGrid,
  coarsenedAnnulus,
  gradingFor,
  paperGrading,
} from '../src/conformal/discretisation/grid';
import { minimiseQuartic } from '../src/conformal/solver/convection';
import { annulusLevel, differenceWeights, transposedLevel } from '../src/conformal/discretisation/level';
import { annulusHierarchy, poissonCycle } from '../src/conformal/solver/poisson';
import { qmrRelaxation } from '../src/conformal/solver/relaxation';
import { axisTransfer } from '../src/conformal/solver/transfer';
import { bearingCase } from './wannier';

const bearing = bearingOf(readCase(bearingCase({ radius: 2, offset: -0.7, spins: [1, 0] }, 0)));
const gridOf = (cells: number[]) => annulusGrid(bearing, gradingFor(bearing), cells);

describe('the conformal map', () => {
  it('takes the edges of the strip to the cylinders, and has an inverse', () => {
    for (const xi of [-2, 0.3, 3]) {
      const [inner, outer] = [0, bearing.depth].map((eta) => mapped(bearing, xi, eta));
      expect(Math.hypot(inner[0], inner[1])).toBeCloseTo(1, 13);
      expect(Math.hypot(outer[0] + 0.7, outer[1])).toBeCloseTo(2, 13);
      const back = unmapped(bearing, outer[0], outer[1]);
      expect(Math.hypot(back[0] - xi, back[1] - bearing.depth)).toBeLessThan(1e-13);
    }
  });
});

describe('the second derivative', () => {
  it.each([[[-3, -1, 0, 1.5, 2]], [[-2.5, -2, 0, 1, 4]]])(
    'is exact for a cubic on %j with four points only',
    (nodes) => {
      const cubic = Float64Array.from(nodes, (x) => x ** 3 + x * x - x + 1);
      const [three, four] = ([3, 4] as const).map((stencil) =>
        differenceWeights((shift) => nodes[shift + 2], stencil).slice(0, 5),
      );
      expect(applyStencil({ start: 0, weights: four }, cubic)).toBeCloseTo(2, 12);
      expect(Math.abs(applyStencil({ start: 0, weights: three }, cubic) - 2)).toBeGreaterThan(0.5);
      expect(four[nodes[3] > -nodes[1] ? 0 : 4]).toBe(0);
    },
  );
});

describe('five points', () => {
  it.each([[[-4, -3, -1, 0, 1.5, 2, 3]], [[NaN, NaN, -1, 0, 1.5, 2, 3]], [[-4, -3, -1, 0, 1.5, NaN, NaN]]])(
    'give the second derivative of a quartic on %j, and the first of a cubic',
    (nodes) => {
      const weights = differenceWeights((shift) => nodes[shift + 3], 5);
      const quartic = (x: number) => x ** 4 + x ** 3 + x * x - x + 1 || 0;
      const near = Float64Array.from(nodes.slice(1, 6));
      const beyond = weights[13] * quartic(Number.isNaN(nodes[0]) ? nodes[6] : nodes[0]);
      expect(
        applyStencil({ start: 0, weights: weights.slice(0, 5) }, near.map(quartic)) + beyond,
      ).toBeCloseTo(2, 11);
      const cubic = near.map((x) => quartic(x) - x ** 4 || 0);
      expect(applyStencil({ start: 0, weights: weights.slice(5, 10) }, cubic)).toBeCloseTo(-1, 11);
    },
  );
});

describe('the coarser grids', () => {
  it("keep the paper's nodes next to a wall", () => {
    const grids = coarsenedAnnulus(gridOf([32, 32]), false);
    const kept = grids.map(({ eta }) =>
      Array.from(eta, (at) => grids[0].eta.indexOf(at)).filter((node) => node <= 8),
    );
    expect(kept.slice(1, 3)).toEqual([
      [0, 1, 2, 4, 6, 8],
      [0, 1, 2, 4, 8],
    ]);
  });

  const uniform = Float64Array.from({ length: 64 }, (_, k) => (k * Math.PI) / 32);
  it.each([
    { implicit: true, gain: (cosine: number) => (2 * (1 + cosine)) / (3 + cosine) },
    { implicit: false, gain: (cosine: number) => (1 + cosine) / 2 },
  ])("restrict a wave by Appendix A's factor, implicit $implicit", ({ implicit, gain }) => {
    const [restriction] = axisTransfer(
      uniform,
      uniform.filter((_, k) => k % 2 === 0),
      true,
      implicit,
    );
    for (const waves of [0, 4, 16, 32]) {
      const values = uniform.map((at) => Math.cos(waves * at));
      expect(applyStencil(restriction[16], values)).toBeCloseTo(gain(Math.cos((waves * Math.PI) / 32)), 2);
    }
  });

  it('prolong a cubic far better by the implicit transfer, on any count of cells', () => {
    const [fine, coarse] = coarsenedAnnulus(gridOf([16, 21]), false).map(({ eta }) => eta);
    const cubic = (eta: number) => (eta / bearing.depth - 0.3) ** 3;
    const [implicit, explicit] = [true, false].map((kind) =>
      Math.hypot(
        ...axisTransfer(fine, coarse, false, kind)[1].map(
          (stencil, j) => applyStencil(stencil, coarse.map(cubic)) - cubic(fine[j]),
        ),
      ),
    );
    expect(implicit).toBeLessThan(0.02 * explicit);
  });
});

describe('the sawtooth cycle', () => {
  it.each([
    { stencil: 5, transfers: 'implicit', coarsening: 'near-double', iteration: 'tuned' },
    { stencil: 4, transfers: 'implicit', coarsening: 'near-double', iteration: 'tuned' },
    { stencil: 3, transfers: 'explicit', coarsening: 'near-double', iteration: 'tuned' },
    { stencil: 3, transfers: 'explicit', coarsening: 'semi', iteration: 'tuned' },
    { stencil: 4, transfers: 'implicit', coarsening: 'near-double', iteration: 'paper' },
  ] as const)('gains eight digits in eight cycles on any grid, with %j', (options) => {
    for (const cells of [
      [24, 8],
      [77, 23],
      [192, 64],
    ]) {
      const runtime = new Runtime(1);
      const cycle = poissonCycle(annulusHierarchy(runtime, gridOf(cells), options), 0);
      const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(cycle.operator.size));
      rhs.set(rhs.map((_, k) => 1 + Math.sin(k * k)));
      const { reason, residuals } = finish(iterate(runtime, cycle).solve(state, rhs, reduceBy(1e-8)));
      expect(reason).toBe('converged');
      expect(residuals.length).toBeLessThanOrEqual(9);
    }
  });
});

describe.each([4, 5] as const)('the quasi-minimal residual method, with %i points', (stencil) => {
  const runtime = new Runtime(1);
  const level = annulusLevel(runtime, gridOf([14, 9]), stencil);
  const vector = () => runtime.arena.doubles(level.operator.size);
  /** Irregular values, which are 0 on the walls. */
  function scattered(seed: number): Float64Array {
    const values = vector();
    values.set(values.map((_, k) => Math.sin(seed * k * k)));
    level.operator.residual(vector(), values, values);
    return values;
  }
  const dot = (a: Float64Array, b: Float64Array) => a.reduce((sum, value, k) => sum + value * b[k], 0);

  it('has the transpose of the Laplacian', () => {
    const [x, y, onX, onY] = [scattered(1), scattered(2), vector(), vector()];
    level.operator.residual(x, vector(), onX);
    transposedLevel(level).operator.residual(y, vector(), onY);
    expect(dot(onX, y) / dot(x, onY)).toBeCloseTo(1, 12);
  });

  it('converges as a Krylov method does, in far fewer steps than there are unknowns', () => {
    const [state, rhs, residual] = [vector(), scattered(3), vector()];
    qmrRelaxation(level).smooth(state, rhs, 20);
    level.operator.residual(state, rhs, residual);
    expect(Math.sqrt(dot(residual, residual) / dot(rhs, rhs))).toBeLessThan(1e-10);
  });
});

describe("the paper's grid", () => {
  it("has equal angles on the inner cylinder, and Legendre's abscissae across", () => {
    const { xi, eta } = annulusGrid(bearing, paperGrading(bearing), [12, 4]);
    const [x, y] = mapped(bearing, xi[1], 0);
    expect(Math.atan2(y, x)).toBeCloseTo(Math.PI / 6, 12);
    expect((2 * eta[3]) / bearing.depth - 1).toBeCloseTo(Math.sqrt(0.6), 14);
  });
});

describe('the line search', () => {
  it('finds the least of any quartic from 0 to 1', () => {
    for (let seed = 1; seed < 200; seed++) {
      const coefficients = [0, 1, 2, 3, 4].map((k) =>
        k > 1 + (seed % 4) ? 0 : (1 + k) * Math.sin(seed * (k + 1) ** 2),
      );
      const value = (mu: number) =>
        coefficients.reduce((sum, coefficient, k) => sum + coefficient * mu ** k, 0);
      const sampled = Math.min(...Array.from({ length: 201 }, (_, k) => value(k / 200)));
      expect(value(minimiseQuartic(coefficients))).toBeLessThanOrEqual(sampled + 1e-12);
    }
  });
});
