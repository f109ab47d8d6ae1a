import { describe, expect, it } from 'vitest';
import { finish, newton, reduceBy, Runtime } from '../src/index';

function root(f: (x: number) => number, slope: (x: number) => number, guess: number) {
  const runtime = new Runtime(1);
  const [state, rhs] = [runtime.arena.doubles(1).fill(guess), runtime.arena.doubles(1)];
  const solver = newton(
    runtime,
    { size: 1, residual: ([x], [wanted], out) => void out.fill(wanted - f(x)) },
    { solveLinear: ([x], [residual], step) => void step.fill(residual / slope(x)) },
  );
  return { ...finish(solver.solve(state, rhs, reduceBy(1e-13))), x: state[0] };
}

describe("Newton's method", () => {
  it('converges from where full steps would diverge, and never raises the residual', () => {
    const { reason, residuals } = root(Math.atan, (x) => 1 / (1 + x * x), 20);
    expect(reason).toBe('converged');
    expect(residuals.length).toBeLessThan(10);
    expect(residuals).toEqual(residuals.toSorted((a, b) => b - a));
  });

  it('steps back from states that have no meaning', () => {
    expect(root(Math.log, (x) => 1 / x, 30).x).toBeCloseTo(1, 12);
    expect(root(Math.log, (x) => 1 / x, -1).reason).toBe('diverged');
  });

  it('stalls where there is no root, and keeps its best state', () => {
    const { reason, x } = root(
      (at) => at * at + 1,
      (at) => 2 * at,
      3,
    );
    expect(reason).toBe('stalled');
    expect(Math.abs(x)).toBeLessThan(0.1);
  });
});
