import { acceptedCases, manufacturedFlow, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index';

const SLIDING = { walls: 'sliding', size: [1, 1.25], cells: [16, 20] } as const;
const SLIP = { walls: 'slip', size: [1.5, 1], cells: [24, 16] } as const;

// Each two methods in a row solve the same equations, so between them each stencil meets both kinds of wall.
const TRIALS = plugin.methods.map((method, k) => ({
  name: method.name,
  method,
  ...(k % 2 ? SLIDING : SLIP),
}));

describe.each(TRIALS)('$name with $walls walls', ({ method, walls, size, cells }) => {
  const scale = method.name.startsWith('medg') ? 2 : 1;
  const checks = methodConformance(method, {
    manufactured: manufacturedFlow({ walls, size }),
    cells: cells.map((count) => scale * count),
    accuracy: 6e-2,
  });
  it("takes only the suite's closed boxes", async () => {
    expect(Object.keys(await acceptedCases(method))).toEqual(['sliding', 'slip']);
  });
  // SOR counts its sweeps, which grow with the grid.
  const applies = (name: string) => method.name.endsWith('multigrid') || !name.includes('cycles');
  for (const { name, run } of checks) if (applies(name)) it(name, run);
});
