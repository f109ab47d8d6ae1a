import { methodConformance } from '@vcycle/core/testing';
import plugin from '@vcycle/fdm-3d';
import { describe, it } from 'vitest';
import { manufacturedVolume } from './cases';

const [dgs] = plugin.methods;
const manufactured = manufacturedVolume();

describe('dgs on a grid stretched in all three directions', () => {
  for (const { name, run } of methodConformance(dgs, { manufactured, cells: [8, 7, 9], accuracy: 0.1 }))
    it(name, run);
});

describe('dgs on the collocated grid', () => {
  const [order] = methodConformance(dgs, { manufactured, cells: [6, 6, 6], options: { grid: 'collocated' } });
  it(order.name, order.run);
});
