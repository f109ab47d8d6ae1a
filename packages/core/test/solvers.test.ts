import { describe, expect, it } from 'vitest';
import {
  accelerate,
  continuation,
  defectCorrection,
  finish,
  type Iteration,
  iterate,
  multigridCycle,
  type Operator,
  reduceBy,
  Runtime,
} from '../src/index';
import { checkJacobian } from '../src/testing/index';
import { bratu, uniformAxis } from './bratu';

const SWEEPS = { preSweeps: 2, postSweeps: 1, coarsestSweeps: 30 };
const square = (cells: number) => ({ x: uniformAxis(cells), y: uniformAxis(cells) });

/** N(x) = diagonal × x, on a few unknowns. */
function diagonal(entries: number[]): Operator {
  return {
    size: entries.length,
    residual(state, rhs, out) {
      entries.forEach((entry, k) => (out[k] = rhs[k] - entry * state[k]));
    },
  };
}

function richardson(operator: Operator, step: number): Iteration {
  return {
    operator,
    advance(state, _rhs, residual) {
      residual.forEach((value, k) => (state[k] += step * value));
    },
  };
}

function solveDiagonal(entries: number[], iteration: (runtime: Runtime, operator: Operator) => Iteration) {
  const runtime = new Runtime(1);
  const [state, rhs] = [runtime.arena.doubles(entries.length), runtime.arena.doubles(entries.length).fill(1)];
  return {
    state,
    ...finish(iterate(runtime, iteration(runtime, diagonal(entries))).solve(state, rhs, reduceBy(1e-12))),
  };
}

describe('the cycle', () => {
  function solveBratu(
    grid: ReturnType<typeof square>,
    lambda: number,
    shape: 'V' | 'W' | 'F',
    scheme: 'linear' | 'fas',
  ) {
    const runtime = new Runtime(1);
    const { hierarchy, state, rhs, centre } = bratu(runtime, grid, lambda);
    if (lambda === 0) rhs.fill(1 / ((grid.x.length - 1) * (grid.y.length - 1)));
    const cycle = multigridCycle(runtime, hierarchy, { shape, scheme, ...SWEEPS });
    const { reason } = finish(iterate(runtime, cycle).solve(state, rhs, reduceBy(1e-9)));
    expect(reason).toBe('converged');
    return { cycles: cycle.cycles, work: cycle.workUnits / cycle.cycles, centre: centre() };
  }

  it.each(['V', 'W', 'F'] as const)(
    '%s solves the Poisson equation in cycles that do not grow, alike by both schemes',
    (shape) => {
      const [coarse, fine] = [16, 64].map((cells) => solveBratu(square(cells), 0, shape, 'linear'));
      expect(fine.cycles).toBeLessThanOrEqual(Math.min(10, coarse.cycles + 1));
      expect(fine.centre).toBeCloseTo(0.0736714, 4);
      const full = solveBratu(square(64), 0, shape, 'fas');
      expect(full.cycles).toBe(fine.cycles);
      expect(full.centre).toBeCloseTo(fine.centre, 12);
    },
  );

  it('under adaptive control converges, and smooths more where it is told that smoothing pays', () => {
    const [hasty, patient] = [0.05, 0.9].map((slow) => {
      const runtime = new Runtime(1);
      const { hierarchy, state, rhs } = bratu(runtime, square(32), 1);
      const adaptive = { slow, enough: 0.2 };
      const cycle = multigridCycle(runtime, hierarchy, { shape: 'V', scheme: 'fas', ...SWEEPS, adaptive });
      expect(finish(iterate(runtime, cycle).solve(state, rhs, reduceBy(1e-9))).reason).toBe('converged');
      expect(cycle.cycles).toBeLessThan(14);
      return cycle.workUnits / cycle.cycles;
    });
    expect(patient).toBeGreaterThan(hasty);
  });

  it('costs more from V to F to W, and always a few sweeps of the finest grid', () => {
    const [v, f, w] = (['V', 'F', 'W'] as const).map(
      (shape) => solveBratu(square(64), 0, shape, 'linear').work,
    );
    expect([3, v, f, w, 12]).toEqual([3, v, f, w, 12].toSorted((a, b) => a - b));
    expect(new Set([v, f, w]).size).toBe(3);
  });

  it('solves a nonlinear equation by FAS, at second order', () => {
    const [a, b, c] = [16, 32, 64].map((cells) => solveBratu(square(cells), 5, 'W', 'fas'));
    expect(c.cycles).toBeLessThanOrEqual(11);
    expect(Math.log2((b.centre - a.centre) / (c.centre - b.centre))).toBeCloseTo(2, 0);
  });

  it.each([
    ['prime cell counts', { x: uniformAxis(53), y: uniformAxis(47) }],
    ['long cells', { x: uniformAxis(256), y: uniformAxis(8) }],
    [
      'graded cells',
      { x: uniformAxis(48).map((t) => t - 0.145 * Math.sin(2 * Math.PI * t)), y: uniformAxis(48) },
    ],
  ])('keeps its pace with a point smoother on %s', (_, grid) => {
    expect(solveBratu(grid, 1, 'F', 'fas').cycles).toBeLessThanOrEqual(30);
  });

  it('takes another solver as its coarsest smoother', () => {
    const runtime = new Runtime(1);
    const {
      hierarchy: { levels, transfers },
      state,
      rhs,
    } = bratu(runtime, square(32), 1);
    const options = { shape: 'V', scheme: 'fas', ...SWEEPS } as const;
    const inner = iterate(
      runtime,
      multigridCycle(runtime, { levels: levels.slice(1), transfers: transfers.slice(1) }, options),
    );
    const twoGrid = {
      levels: [levels[0], { operator: levels[1].operator, smoother: inner }],
      transfers: [transfers[0]],
    };
    const cycle = multigridCycle(runtime, twoGrid, { ...options, coarsestSweeps: 3 });
    expect(
      finish(iterate(runtime, cycle).solve(state, rhs, reduceBy(1e-9))).residuals.length,
    ).toBeLessThanOrEqual(10);
  });
});

describe('a solve that does not converge says why', () => {
  it.each([
    ['diverged', 3],
    ['diverged', NaN],
    ['stalled', 1e-4],
  ])('%s, with a step of %d', (reason, step) => {
    const report = solveDiagonal([1, 1], (_, operator) => richardson(operator, step));
    expect(report.reason).toBe(reason);
    expect(report.residuals.length).toBeLessThan(50);
  });
});

describe('acceleration', () => {
  it('solves a linear problem with a few slow and unstable modes in about as many steps, to double precision', () => {
    const entries = [1, 1, 0.01, 0.5, -0.3, 2.5, 1];
    const { reason, residuals, state } = solveDiagonal(entries, (runtime, operator) =>
      accelerate(runtime, richardson(operator, 1), { depth: 6 }),
    );
    expect(reason).toBe('converged');
    expect(residuals.length).toBeLessThan(22);
    for (const [k, entry] of entries.entries()) expect(state[k] * entry).toBeCloseTo(1, 11);
  });
});

describe('defect correction', () => {
  it('solves the accurate equations, at the rate that the approximate ones allow', () => {
    const { state, residuals } = solveDiagonal([3, 4], (runtime, accurate) =>
      defectCorrection(runtime, {
        accurate,
        approximate: diagonal([4, 4]),
        inverse: {
          smooth: (values, rhs) => {
            values.set(rhs.map((value) => value / 4));
          },
        },
      }),
    );
    expect(state[0]).toBeCloseTo(1 / 3, 11);
    expect(residuals[5] / residuals[4]).toBeCloseTo(0.25, 9);
  });
});

describe('continuation', () => {
  function towards(lambda: number, limit?: () => number) {
    const runtime = new Runtime(1);
    const { hierarchy, state, rhs, strength, centre } = bratu(runtime, square(16), 0);
    const solver = iterate(
      runtime,
      multigridCycle(runtime, hierarchy, { shape: 'W', scheme: 'fas', ...SWEEPS }),
    );
    const moveTo = (fraction: number) => (strength.lambda = fraction * lambda);
    const reset = () => state.fill(0);
    return {
      ...finish(
        continuation(
          { state, rhs, start: 0, easy: 0.05, moveTo, reset, solver: () => solver, limit },
          reduceBy(1e-8),
        ),
      ),
      centre,
    };
  }

  it('reaches the real problem', () => {
    const { reason, reached, centre } = towards(6);
    expect([reason, reached]).toEqual(['converged', 1]);
    expect(centre()).toBeCloseTo(0.797, 2);
  });

  it('keeps the last good state when the real problem has no solution', () => {
    // Bratu's problem has none beyond λ = 6.81.
    const { reason, reached, centre } = towards(20);
    expect(reason).not.toBe('converged');
    expect(20 * reached).toBeGreaterThan(2.9);
    expect(20 * reached).toBeLessThan(6.81);
    expect(centre()).toBeLessThan(1.4);
  });

  it('stops at the limit of the grid', () => {
    expect(towards(6, () => 0.4)).toMatchObject({ reason: 'too-coarse', reached: 0.4 });
  });
});

describe('checkJacobian', () => {
  it('accepts the right Jacobian alone', () => {
    const runtime = new Runtime(1);
    const state = runtime.arena.doubles(3).fill(2);
    const squares: Operator = {
      size: 3,
      residual: (values, rhs, out) => {
        out.set(values.map((value, k) => rhs[k] - value ** 2));
      },
    };
    const check = (slope: number) => () => {
      checkJacobian(runtime, squares, state, (direction, out) => {
        out.set(direction.map((value) => slope * value));
      });
    };
    expect(check(4)).not.toThrow();
    expect(check(4.01)).toThrow(/differs/);
  });
});
