import { methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index';
import { gasErrors } from './manufactured-gas';

describe('lowmach', () => {
  const settings = { options: { degree: 2 }, cells: [6, 6], accuracy: 1e-1 };
  for (const { name, run } of methodConformance(plugin.methods[0], settings)) it(name, run);
});

describe('a manufactured flow of gas', () => {
  it.each([
    [2, 3],
    [3, 3],
    [4, 4],
    [5, 5],
  ])('has at degree %i one order more in temperature, and order %i in velocity', (degree, order) => {
    const [coarse, fine] = [4, 6].map((cells) => gasErrors(degree, cells));
    const observed = (name: keyof typeof fine) => Math.log(coarse[name] / fine[name]) / Math.log(1.5);
    expect(observed('temperature')).toBeGreaterThan(degree + 0.7);
    expect(observed('velocity')).toBeGreaterThan(order - 0.3);
  });
});
