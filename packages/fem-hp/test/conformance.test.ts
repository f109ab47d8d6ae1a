import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import { hp } from '../src/index';

const accepted = await acceptedCases(hp);
it("takes the suite's incompressible cases", () => {
  expect(Object.keys(accepted)).toEqual(['sliding', 'slip', 'open', 'open-3d', 'heated']);
});

describe.each(['sliding', 'slip', 'open', 'heated'])('conformance: %s', (key) => {
  // The stated order is the velocity's. The pressure and the vorticity have one less.
  const { u, v } = accepted[key].exact;
  // An element's error at a point depends on where in its cell that lies, so it takes many points to show an order.
  const points = Array.from({ length: 150 }, (_, k) => [(0.3 + 0.7549 * k) % 1, (0.1 + 0.5698 * k) % 1]);
  const settings = {
    options: { degree: 2 },
    manufactured: { ...accepted[key], exact: { u, v }, points },
    cells: [4, 4],
    accuracy: 0.1,
  };
  // Only the first check, that of the order, depends on the kind of boundary.
  for (const { name, run } of methodConformance(hp, settings).slice(0, key === 'open' ? undefined : 1))
    it(name, run);
});
