import { acceptedCases, manufacturedFlow, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import { dcmg } from '../src/dcmg/method';
import plugin from '../src/index';

it("takes only the suite's closed boxes, with any method", async () => {
  for (const method of plugin.methods)
    expect(Object.keys(await acceptedCases(method))).toEqual(
      method.name === 'conformal' ? [] : ['sliding', 'slip'],
    );
});

describe.each([
  { order: 4, walls: 'sliding', size: [1, 1], cells: [32, 32] },
  { order: 4, walls: 'slip', size: [1.5, 1], cells: [37, 23] },
  { order: 2, walls: 'sliding', size: [1, 1.25], cells: [25, 33] },
  { order: 2, walls: 'slip', size: [1, 1], cells: [32, 32] },
  { order: 1, walls: 'sliding', size: [1, 1], cells: [48, 48] },
] as const)('dcmg of order $order with $walls walls', ({ order, walls, size, cells }) => {
  const manufactured = manufacturedFlow({ walls, size });
  for (const { name, run } of methodConformance(dcmg, { options: { order }, manufactured, cells }))
    it(name, run);
});
