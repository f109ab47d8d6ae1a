import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import plugin from '@vcycle/fvm-agglomeration';
import { describe, expect, it } from 'vitest';

const [agglomeration] = plugin.methods;
const accepted = await acceptedCases(agglomeration);
it("takes the suite's gas and its radiation", () => {
  expect(Object.keys(accepted)).toEqual(['supersonic', 'radiation']);
});

describe.each(Object.entries(accepted))('conformance: %s', (_, manufactured) => {
  const settings = { manufactured, cells: [16, 16], accuracy: 5e-2 };
  for (const { name, run } of methodConformance(agglomeration, settings)) it(name, run);
});
