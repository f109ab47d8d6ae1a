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
  'a push of %d picks the side of a jet, though the mesh is not symmetric',
  async (push) => {
    const solved = await expansion(`${push}*exp(-(x - 2)^2)`);
    const { lo, hi } = valuesOf(solved);
    expect(Math.sign(push) * (hi - lo)).toBeGreaterThan(5);
    expect(solved.result.notes.join()).not.toMatch(/lopsided|settle/);
  },
);
