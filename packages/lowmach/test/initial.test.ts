import type { Case } from '@vcycle/core';
import { expect, test } from 'vitest';
import { solveCase, valuesOf } from './cases';

/** Air, 10 mm deep, at Ra = 1e4 and Pr = 0.71. */
function benard(width: number, push: string): Case {
  const heat = {
    conductivity: 0.02,
    specificHeat: 1000,
    expansion: 'Ra*1.42e-5*2e-5/(9.81*10*1e-6)',
    referenceTemperature: 300,
    gravity: [0, -9.81],
  };
  return {
    parameters: { Ra: 1e4 },
    physics: { model: 'incompressible', density: 1, viscosity: 1.42e-5, heat },
    domain: { shape: 'box', size: [width, 0.01] },
    boundaries: {
      bottom: { type: 'wall', temperature: 305 },
      top: { type: 'wall', temperature: 295 },
      default: { type: 'wall' },
    },
    initial: { T: `305 - 1000*y + ${push}*sin(100*pi*y)` },
    quantities: {
      Nu: { heatFlow: 'bottom', scale: 5 },
      left: { probe: 'v', at: [0.002, 0.005] },
      right: { probe: 'v', at: [width - 0.002, 0.005] },
    },
    solve: { cells: [4, 4] },
  };
}

test.each([3, -1e-4])('a push of %d K towards a roll leads to that roll', async (push) => {
  const run = await solveCase(benard(0.01, `${push}*cos(100*pi*x)`));
  const { Nu, left } = valuesOf(run);
  expect(Nu).toBeCloseTo(2.15808, 3);
  expect(Math.sign(left)).toBe(Math.sign(push));
  expect(run.result.notes.join()).not.toMatch(/settle|differs/);
});

test('a push towards two rolls leads to two', async () => {
  const { left, right } = valuesOf(await solveCase(benard(0.02, '-0.01*cos(100*pi*x)')));
  expect(left).toBeLessThan(-0.01);
  expect(right).toBeCloseTo(left, 6);
});
