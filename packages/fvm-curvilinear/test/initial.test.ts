import { expect, test } from 'vitest';
import { solve, valueOf } from './solve';

const benard = (Ra: number, perturbation: number, cells: number) =>
  solve({
    physics: {
      model: 'incompressible',
      viscosity: 0.71,
      heat: {
        conductivity: 1,
        specificHeat: 1,
        expansion: 0.71 * Ra,
        referenceTemperature: 0.5,
        gravity: [0, -1],
      },
    },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: {
      bottom: { type: 'wall', temperature: 1 },
      top: { type: 'wall', temperature: 0 },
      default: { type: 'wall' },
    },
    initial: { T: `1 - y + ${perturbation}*cos(pi*x)*sin(pi*y)` },
    quantities: { Nu: { heatFlow: 'bottom' }, v: { probe: 'v', at: [0.2, 0.5] } },
    solve: { cells: [cells, cells] },
  });

test.each([1e-5, -1e-5])('a perturbation of %d towards a roll leads to that roll', async (perturbation) => {
  const run = await benard(1e4, perturbation, 16);
  expect(Math.abs(valueOf(run, 'Nu') - 2.15808)).toBeLessThan(0.03);
  expect(Math.sign(valueOf(run, 'v'))).toBe(Math.sign(perturbation));
});

test('below the onset of convection, at Ra = 2585, a perturbation dies away', async () => {
  const run = await benard(2000, 0.3, 16);
  expect(valueOf(run, 'Nu')).toBeCloseTo(1, 6);
  expect(run.result.notes.join()).not.toMatch(/settle|differs/);
});
