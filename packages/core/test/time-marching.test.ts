import { expect, test } from 'vitest';
import { finish } from '../src/solvers/iterate';
import { marchToSteadyState } from '../src/solvers/time-marching';
import type { Solver } from '../src/solvers/roles';
import { branchWarnings } from '../src/study/branch';
import type { GridRecord } from '../src/study/records';

/** Follows z′ = (growth + i turning − |z|²) z, beside a large disturbance that decays as w′ = −decay w. */
function follow(growth: number, turning: number, decay: number, push: number) {
  const state = Float64Array.of(push, 0, 1);
  const solverFor = (rate: number, [x, y, w]: Float64Array): Solver => ({
    smooth: () => undefined,
    *solve() {
      for (let k = 0; k < 200; k++) {
        const diagonal = rate - growth + state[0] ** 2 + state[1] ** 2;
        const factor = rate / (diagonal ** 2 + turning ** 2);
        const next = [factor * (diagonal * x - turning * y), factor * (diagonal * y + turning * x)];
        const weight = rate / (rate + 2 * Math.abs(growth));
        state.set([
          ...next.map((part, n) => state[n] + weight * (part - state[n])),
          (rate * w) / (rate + decay),
        ]);
      }
      yield { iteration: 0, residual: 1 };
      return { reason: 'converged', residuals: [1, 0] };
    },
  });
  const settled = finish(
    marchToSteadyState({ state, rhs: state, weights: state.map(() => 1), implicitStep: solverFor }, 1),
  );
  return { settled, x: state[0] };
}

test.each([
  [1, 1, 1e-6],
  [1, 0.05, -1e-6],
  [0.01, 1, 1e-4],
  [4, 0.3, -0.1],
])(
  'a mode that grows at %d behind one that decays at %d keeps the sign of its push',
  (growth, decay, push) => {
    const { settled, x } = follow(growth, 0, decay, push);
    expect(settled).toBe(true);
    expect(x).toBeCloseTo(Math.sign(push) * Math.sqrt(growth), 5);
  },
);

test('an oscillation that grows does not settle, and one that decays does', () => {
  expect(follow(0.05, 1, 1, 0.01).settled).toBe(false);
  expect(follow(-0.05, 1, 1, 0.01).settled).toBe(true);
});

test('a run warns if the flow did not settle, or if a finer grid lost it', () => {
  const warningOf = (...all: GridRecord['details'][]) =>
    branchWarnings(all.map((details, k) => ({ label: `${k}×${k}`, details }) as GridRecord)).join();
  const [settled, kept, changed] = [{ settled: 1, changedFlow: 0 }, { changedFlow: 0 }, { changedFlow: 1 }];
  expect(warningOf(undefined, undefined)).toBe('');
  expect(warningOf({ ...settled, settled: 0 }, { ...settled, ...changed }, settled, kept)).toBe('');
  expect(warningOf(settled, { ...settled, settled: 0 }, kept)).toMatch(/did not settle.* 1×1 grid/);
  expect(warningOf(settled, changed, kept)).toMatch(/1×1 grid differs/);
  expect(warningOf({ ...settled, pickedSide: 0 }, kept)).toMatch(/mesh chose its side/);
});
