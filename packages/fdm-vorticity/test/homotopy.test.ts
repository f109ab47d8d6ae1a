import { type Case, coarsenedGrids, finish, iterate, multigridCycle, reduceBy, Runtime } from '@vcycle/core';
import { manufacturedFlow, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import { vorticityLevel } from '../src/box/level';
import { centralEquations } from '../src/homotopy/discretisation/equations';
import { cubicFormula, thomFormula } from '../src/homotopy/discretisation/lines';
import { homotopy } from '../src/homotopy/method';
import { linearisedHierarchy } from '../src/homotopy/solver/linearised';
import { homotopyStep, minimiseNear } from '../src/homotopy/solver/step';
import { solveCase } from './solve';

describe.each([
  { order: 2, walls: 'sliding', size: [1, 1.25], cells: [21, 27] },
  { order: 3, walls: 'slip', size: [1.5, 1], cells: [30, 20] },
] as const)('homotopy of order $order with $walls walls', ({ order, walls, size, cells }) => {
  const manufactured = manufacturedFlow({ walls, size });
  for (const { name, run } of methodConformance(homotopy, { options: { order }, manufactured, cells }))
    it(name, run);
});

/** A level on the unit square with no-slip walls, and a maker of smooth vectors on it. */
function square(cells: number, reynolds: number) {
  const runtime = new Runtime(1);
  const axis = Float64Array.from({ length: cells + 1 }, (_, k) => k / cells);
  const level = vorticityLevel(runtime, { x: axis, y: axis }, [true, true, true, true], { reynolds });
  function wave(psi: number, omega: number, number = 1): Float64Array {
    const vector = runtime.arena.doubles(2 * level.layout.plane);
    axis.forEach((x, i) => {
      axis.forEach((y, j) => {
        vector[level.layout.index(i, j, 0)] = psi * x * (1 - x) * y * (1 - y) * (2 + Math.sin(number * x));
        vector[level.layout.index(i, j, 1)] = omega * Math.cos(number * (x + 2 * y));
      });
    });
    return vector;
  }
  return { runtime, level, wave };
}

const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe('the parts of homotopy', () => {
  it("has the paper's wall formula on equal steps", () => {
    const [omega, near, far] = cubicFormula(0.5, 1);
    // ∇²ψ = (8 ψ₁ − ψ₂ − 6 h ψₙ)/(2 h²), with h = 1/2
    [16, -2, 6].forEach((weight, k) => {
      expect([near, far, 1][k] / omega).toBeCloseTo(weight, 12);
    });
  });

  it('solves its linear problem in as few cycles on a fine grid as on a coarse one', () => {
    for (const cells of [32, 75, 128]) {
      const { runtime, level, wave } = square(cells, 100);
      const hierarchy = linearisedHierarchy(level, {
        grids: coarsenedGrids(level.grid, 8),
        wallFormula: thomFormula,
      });
      hierarchy.freeze(wave(1, 0));
      const cycle = multigridCycle(runtime, hierarchy, {
        shape: 'F',
        scheme: 'linear',
        preSweeps: 1,
        postSweeps: 1,
        coarsestSweeps: 4,
      });
      const { residuals } = finish(iterate(runtime, cycle).solve(wave(1, 0, 5), wave(0, 0), reduceBy(1e-8)));
      expect(residuals[residuals.length - 1]).toBeLessThan(1e-8 * residuals[0]);
      expect(residuals.length).toBeLessThanOrEqual(12);
    }
  });

  it("gives the coefficients of the equations' power series", () => {
    const { level, wave } = square(9, 50);
    const equations = centralEquations(level);
    const terms = [wave(1, 2, 1), wave(-2, 1, 2), wave(1, 3, 3), wave(0, 0), wave(0, 0)];
    const [s, sum, expected, part] = [0.7, wave(0, 0), wave(0, 0), wave(0, 0)];
    terms.forEach((term, k) => {
      sum.set(sum.map((value, n) => value + s ** k * term[n]));
    });
    equations.residual(sum, wave(0, 0), expected);
    for (const k of terms.keys()) {
      if (k === 0) equations.residual(terms[0], wave(0, 0), part);
      else equations.seriesResidual(terms, k, part);
      expected.set(expected.map((value, n) => value - s ** k * part[n]));
    }
    expect(largest(expected)).toBeLessThan(1e-12);
  });

  it.each([1, 2, 5])('leaves (1 + η) to the power %i of a residual that L inverts exactly', (order) => {
    const { runtime, level, wave } = square(8, 0);
    const equations = centralEquations(level);
    const hierarchy = linearisedHierarchy(level, {
      grids: coarsenedGrids(level.grid, 8),
      wallFormula: thomFormula,
    });
    const [{ smoother }] = hierarchy.levels;
    const change = wave(0, 0);
    const exactly = iterate(runtime, {
      operator: equations,
      advance(values, _rhs, defect) {
        smoother.smooth(change.fill(0), defect, 8);
        values.set(values.map((value, k) => value + 0.7 * change[k]));
      },
    });
    const step = homotopyStep(runtime, {
      equations,
      order,
      eta: -0.4,
      shortest: 0,
      solver: {
        freeze: (state) => {
          hierarchy.freeze(state);
        },
        invert: (rhs, term) => {
          exactly.smooth(term.fill(0), rhs, 60);
        },
      },
    });
    const { residuals } = finish(
      iterate(runtime, step).solve(wave(1, 1), wave(0, 0), ({ length }) => length > 1),
    );
    expect(residuals[1] / residuals[0]).toBeCloseTo(0.6 ** order, 8);
  });

  it('finds the step of least residual, within its bounds', () => {
    const around = (best: number) => (length: number) => 1 + (length - best) ** 2;
    expect(minimiseNear(around(0.45), 1, 0.1)).toBeCloseTo(0.45, 1);
    expect(minimiseNear(around(1.2), 0.3, 0.1)).toBeCloseTo(1.2, 1);
    expect(minimiseNear(around(-1), 1, 0.1)).toBe(0.1);
    expect(minimiseNear(() => NaN, 1, 0.1)).toBe(0.1);
  });
});

describe('homotopy on the cavity', () => {
  const cavity = (solve: Case['solve'], reynolds = 1000): Case => ({
    physics: { model: 'incompressible', viscosity: 1 / reynolds },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: { psi: { min: 'streamfunction' } },
    solve: { method: 'homotopy', ...solve },
  });

  it("covers Botella and Peyret's value at Re 1000", async () => {
    const { psi } = (await solveCase(cavity({ accuracy: 1e-3 }))).result.quantities;
    expect(Math.abs((psi.value ?? NaN) + 0.1189366)).toBeLessThan(psi.error ?? 0);
  });

  it('takes fewer iterations at order 2 than at order 1, to the same answer', async () => {
    const solved = async (order: number) =>
      (await solveCase(cavity({ cells: [64, 64], options: { order, eta: -0.7, accelerate: false } }))).result;
    const [first, second] = [await solved(1), await solved(2)];
    expect(second.work.details?.iterations).toBeLessThan(0.7 * (first.work.details?.iterations ?? 0));
    expect(second.quantities.psi.value).toBeCloseTo(first.quantities.psi.value ?? NaN, 5);
  });

  it("has the paper's V-cycles and stopping test as an option, and comes to the same answer", async () => {
    const solved = async (options: Record<string, unknown>) =>
      (
        await solveCase(
          cavity({ cells: [32, 32], tolerance: 1e-9, options: { order: 1, eta: -0.7, ...options } }, 100),
        )
      ).result;
    const tuned = await solved({ accelerate: false });
    const [two, four] = [
      await solved({ iteration: 'paper' }),
      await solved({ iteration: 'paper', sweeps: 4 }),
    ];
    expect(two.quantities.psi.value).toBeCloseTo(tuned.quantities.psi.value ?? NaN, 5);
    expect(two.notes.join()).toMatch(/Liao and Mashayek/);
    // Under-relaxed cycles are weak, so some problems need more than one.
    expect(tuned.work.cycles).toBe(tuned.work.details?.outerIterations);
    expect(two.work.cycles).toBeGreaterThan(two.work.details?.outerIterations ?? NaN);
    expect(four.work.cycles).toBeLessThan(two.work.cycles);
  });

  it('counts a cycle for each linear problem, those of continuation too', async () => {
    const { result, history } = await solveCase(cavity({ cells: [12, 12], options: { order: 3 } }, 300));
    const steps = history.filter(({ iteration }) => iteration > 0);
    expect(steps.some(({ continuation }) => continuation)).toBe(true);
    expect(result.work).toMatchObject({
      cycles: 3 * steps.length,
      details: { outerIterations: steps.length },
    });
  });

  it.each([
    [{ iteration: 'paper' }, /fixed η/],
    [{ sweeps: 3 }, /options.sweeps.*only the paper's/],
  ])('refuses %j', async (options, message) => {
    await expect(solveCase(cavity({ options }))).rejects.toThrow(message);
  });

  it('does not call a diverging η a success', async () => {
    const { result } = await solveCase(cavity({ cells: [16, 16], options: { eta: -2, accelerate: false } }));
    expect(['diverged', 'stalled']).toContain(result.status);
  });

  it('is not what auto takes', async () => {
    expect((await solveCase(cavity({ method: 'auto', cells: [24, 24] }))).plan.capable).toEqual([
      'dcmg',
      'homotopy',
    ]);
  });
});
