import { manufacturedFlow, methodConformance } from '@vcycle/core/testing';
import { describe, it } from 'vitest';
import plugin from '../src/index';

describe.each(['sliding', 'slip'] as const)('arakawa with %s walls', (walls) => {
  const manufactured = manufacturedFlow({ walls, size: [1.5, 1] });
  for (const { name, run } of methodConformance(plugin.methods[0], { manufactured, cells: [27, 18] }))
    it(name, run);
});
