import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import plugin from '@vcycle/fdm-3d';
import { describe, expect, it } from 'vitest';
import { manufacturedVolume } from './cases';

const [dgs] = plugin.methods;
const manufactured = manufacturedVolume();

describe('dgs on a grid stretched in all three directions', () => {
  for (const { name, run } of methodConformance(dgs, { manufactured, cells: [8, 7, 9], accuracy: 0.1 }))
    it(name, run);
});

const accepted = await acceptedCases(dgs);
it("takes the suite's three-dimensional case", () => {
  expect(Object.keys(accepted)).toEqual(['open-3d']);
});

describe.each(Object.entries(accepted))('conformance: %s', (_, flow) => {
  for (const { name, run } of methodConformance(dgs, { manufactured: flow, cells: [8, 8, 3], accuracy: 0.1 }))
    it(name, run);
});

describe('dgs on the collocated grid', () => {
  const [order] = methodConformance(dgs, { manufactured, cells: [6, 6, 6], options: { grid: 'collocated' } });
  it(order.name, order.run);
});
