import { describe, expect, it } from 'vitest';
import { Runtime } from '../src/runtime/runtime';
import { gmres, type GmresOptions } from '../src/solvers/gmres';
import { finish, reduceBy, residualSize } from '../src/solvers/iterate';
import type { Operator } from '../src/solvers/roles';

const SIZE = 24;
const unchanged = (residual: Float64Array, correction: Float64Array) => {
  correction.set(residual);
};

/** A tridiagonal matrix with these three values in each row, and a right-hand side whose solution is known. */
function problem(options: GmresOptions, [below, centre, above] = [-1.6, 2.2, -0.4]) {
  const runtime = new Runtime(1);
  const times = (x: Float64Array) =>
    x.map((own, k) => below * (k > 0 ? x[k - 1] : 0) + centre * own + above * (x.at(k + 1) ?? 0));
  const operator: Operator = {
    size: SIZE,
    residual(state, rhs, out) {
      out.set(times(state).map((value, k) => rhs[k] - value));
    },
  };
  const [state, rhs] = [runtime.arena.doubles(SIZE), runtime.arena.doubles(SIZE)];
  const exact = state.map((_, k) => Math.sin(k * k));
  rhs.set(times(exact));
  const solver = gmres(runtime, operator, options);
  return {
    solver,
    state,
    rhs,
    solve: () => finish(solver.solve(state, rhs, reduceBy(1e-11))),
    error: () => Math.hypot(...state.map((value, k) => value - exact[k])),
    residual: () => residualSize(runtime, operator, state, rhs),
  };
}

describe('GMRES', () => {
  it('ends within as many iterations as there are unknowns, and never lets the residual rise', () => {
    const { solve, error } = problem({ restart: SIZE, preconditioner: unchanged }, [-3, 0.5, 3]);
    const { reason, residuals } = solve();
    expect(reason).toBe('converged');
    expect(residuals.length).toBeLessThanOrEqual(SIZE + 1);
    expect(residuals).toEqual(residuals.toSorted((a, b) => b - a));
    expect(error()).toBeLessThan(1e-9);
  });

  it('knows the residual from its recurrence when it solves from zero', () => {
    const { solver, state, rhs, residual } = problem({ restart: 6, preconditioner: unchanged });
    const sizes = solver.solveFromZero(state.fill(7), rhs, reduceBy(0));
    expect(sizes).toHaveLength(7);
    expect(sizes[6]).toBeCloseTo(residual(), 12);
  });

  it('converges through restarts, with a smoother that changes from call to call', () => {
    let calls = 0;
    const smooth = (state: Float64Array, rhs: Float64Array) => {
      const damping = [0.3, 1, 0.7][calls++ % 3];
      for (let k = 0; k < SIZE; k++)
        state[k] += (damping * (rhs[k] + (k > 0 ? 1.6 * state[k - 1] : 0))) / 2.2;
    };
    const [plain, helped] = [unchanged, { smooth }].map((preconditioner) =>
      problem({ restart: 4, preconditioner }),
    );
    expect(helped.solve().residuals.length).toBeLessThan(0.7 * plain.solve().residuals.length);
    expect(Math.max(plain.error(), helped.error())).toBeLessThan(1e-9);
  });

  it.each([false, true])(
    'keeps its vectors in single precision, and restarts to double: fixed %s',
    (fixed) => {
      const [double, single] = [false, true].map((rounded) =>
        problem({ restart: 8, preconditioner: unchanged, fixed, single: rounded }),
      );
      for (const { solver, state, rhs } of [double, single]) solver.smooth(state, rhs, 8);
      expect(single.residual() / double.residual()).toBeCloseTo(1, 4);
      expect(single.residual()).not.toBe(double.residual());
      expect(single.solve().reason).toBe('converged');
      expect(single.error()).toBeLessThan(1e-9);
    },
  );

  it('reaches the same iterate as a smoother and as a solver', () => {
    const [solved, smoothed] = [0, 1].map(() => problem({ restart: 3, preconditioner: unchanged }));
    smoothed.solver.smooth(smoothed.state, smoothed.rhs, 7);
    expect(smoothed.residual() / solved.solve().residuals[7]).toBeCloseTo(1, 10);
  });

  it('keeps an exact solution when the basis is exhausted', () => {
    const { solver, state, rhs, error } = problem({ restart: 5, preconditioner: unchanged }, [0, 2, 0]);
    solver.smooth(state, rhs, 9);
    expect(error()).toBeLessThan(1e-14);
  });

  it('says when it stalls or diverges', () => {
    const filling = (value: number) => (_: Float64Array, correction: Float64Array) =>
      void correction.fill(value);
    expect(problem({ restart: 1, preconditioner: unchanged }, [-1, 0, 1]).solve().reason).toBe('stalled');
    expect(problem({ restart: 3, preconditioner: filling(0) }).solve().reason).toBe('stalled');
    expect(problem({ restart: 3, preconditioner: filling(NaN) }).solve().reason).toBe('diverged');
  });
});
