import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import plugin from '@vcycle/fvm-agglomeration';
import { describe, expect, it } from 'vitest';

const [agglomeration] = plugin.methods;
const accepted = await acceptedCases(agglomeration);
it("takes the suite's gas and its radiation", () => {
  expect(Object.keys(accepted)).toEqual(['supersonic', 'radiation']);
});

describe.each(Object.entries(accepted))('conformance: %s', (_, flow) => {
  // The bars are tried at the second point. At the gas's own second point they take a fifth grid.
  const manufactured = { ...flow, points: flow.points.slice(2).concat(flow.points.slice(0, 2)) };
  const settings = { manufactured, cells: [16, 16], accuracy: 5e-2 };
  for (const { name, run } of methodConformance(agglomeration, settings)) it(name, run);
});
