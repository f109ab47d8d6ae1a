import { expect, test } from 'vitest';
import { fluid, run, valuesOf } from './solve';

const corners = [
  [-1, -0.5, 'w'],
  [0, -0.5, 'w'],
  [0, -1.5, 'lo'],
  [16, -1.5, 'o'],
  [16, 1.5, 'hi'],
  [0, 1.5, 'w'],
  [0, 0.5, 'w'],
  [-1, 0.5, 'i'],
] as const;

const expansion = (v: string) =>
  run({
    physics: fluid(1 / 80),
    domain: { shape: 'outline', edges: corners.map(([x, y, name]) => ({ from: [x, y], name })) },
    boundaries: {
      i: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
      o: { type: 'outlet' },
      default: { type: 'wall' },
    },
    initial: { v },
    quantities: { lo: { reattachment: 'lo' }, hi: { reattachment: 'hi' } },
    solve: { refine: 0 },
  });

test.each([1e-4, -1e-4])(
  'a perturbation of %d picks the side of a jet, though the mesh is not symmetric',
  async (perturbation) => {
    const solved = await expansion(`${perturbation}*exp(-(x - 2)^2)`);
    const { lo, hi } = valuesOf(solved);
    expect(Math.sign(perturbation) * (hi - lo)).toBeGreaterThan(5);
    expect(solved.result.notes.join()).not.toMatch(/chose its side|settle/);
  },
);

test('water that is stirred at the start, and that nothing drives, settles to rest', async () => {
  const solved = await run({
    physics: fluid(1e-3, { density: 1000, bodyForce: [0, -9810] }),
    domain: { shape: 'box', size: [0.01, 0.01] },
    boundaries: { default: { type: 'wall' } },
    initial: { u: '0.02*sin(100*pi*x)*cos(100*pi*y)' },
    quantities: { u: { probe: 'u', at: [0.005, 0.008] } },
    solve: { cells: [16, 16] },
  });
  expect(valuesOf(solved).u).toBeCloseTo(0, 12);
  expect(solved.result.notes.join()).not.toMatch(/settle/);
});
