import { expect, test } from 'vitest';
import {
  finish,
  newton,
  type Operator,
  pseudoTransient,
  reduceBy,
  Runtime,
  switchedEvolutionRelaxation,
} from '../src/index';

/** One equation f(x) = 0, solved from `guess` by both drivers. */
function solveBoth(
  f: (x: number) => number,
  slope: (x: number) => number,
  guess: number,
  firstTimeStep: number,
) {
  const runtime = new Runtime(1);
  const [state, rhs] = [0, 1].map(() => runtime.arena.doubles(1));
  const operator: Operator = {
    size: 1,
    residual([x], [given], out) {
      out[0] = given - f(x);
    },
  };
  const lineSearch = newton(runtime, operator, {
    solveLinear([x], [residual], step) {
      step[0] = residual / slope(x);
    },
  });
  const timeSteps: number[] = [];
  const continued = pseudoTransient(runtime, operator, {
    control: switchedEvolutionRelaxation({ firstTimeStep }),
    solveLinear({ timeStep, state: [x], residual, step }) {
      timeSteps.push(timeStep);
      step[0] = residual[0] / (1 / timeStep + slope(x));
      return 0;
    },
  });
  const byNewton = finish(lineSearch.solve(state.fill(guess), rhs, reduceBy(1e-12)));
  const report = finish(continued.solve(state.fill(guess), rhs, reduceBy(1e-12)));
  return { byNewton, ...report, timeSteps, root: state[0] };
}

test('pseudo-transient continuation passes a local minimum of the residual, and ends as fast as Newton', () => {
  const { byNewton, reason, residuals, root } = solveBoth(
    (x) => x ** 3 - 2 * x + 2,
    (x) => 3 * x ** 2 - 2,
    1,
    0.1,
  );
  expect(byNewton.reason).toBe('stalled');
  expect(reason).toBe('converged');
  expect(root).toBeCloseTo(-1.769292354239, 10);
  const [before, last] = residuals.slice(-2);
  expect(last / before).toBeLessThan(1e-3);
});

test('a step to a state without meaning is taken back, and the time step is cut', () => {
  const { reason, residuals, timeSteps, root } = solveBoth(Math.log, (x) => 1 / x, 10, 100);
  expect(residuals[1]).toBe(residuals[0]);
  expect(timeSteps[1]).toBe(25);
  expect(reason).toBe('converged');
  expect(root).toBeCloseTo(1, 10);
});

test('an equation with no root stalls', () => {
  expect(
    solveBoth(
      (x) => x ** 2 + 1,
      (x) => 2 * x,
      1,
      0.1,
    ).reason,
  ).toBe('stalled');
});
