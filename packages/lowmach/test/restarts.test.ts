import { readFileSync } from 'node:fs';
import type { Case } from '@vcycle/core';
import { expect, it } from 'vitest';
import { EXPERIMENTS, hotCavity, solveCase, valuesOf } from './cases';

it('opens a checkpoint of format 1 whole, and refines it further', async () => {
  const resume = [{ bytes: readFileSync(new URL('fixtures/format-1.checkpoint.bin', import.meta.url)) }];
  const upTo = (maxUnknowns: number) =>
    solveCase(hotCavity(EXPERIMENTS.E3, { accuracy: 1e-4, maxUnknowns }), { resume });
  const { solution, result } = await upTo(1);
  expect(result.grids.map(({ grid }) => grid)).toEqual(['4×4', '6×6']);
  expect(solution?.extra?.('nusselt left').value).toBeCloseTo(result.quantities.Nu.value ?? NaN, 10);
  expect(solution?.field('T').at([0.02, 0.05])).toBeCloseTo(729.6931441, 6);

  const { value, error } = (await upTo(20_000)).result.quantities.Nu;
  expect(Math.abs((value ?? NaN) - 8.686582)).toBeLessThan(error ?? NaN);
});

it("starts from a neighbouring case's solution, and saves its continuation", async () => {
  const cavity = hotCavity(EXPERIMENTS.E3, { cells: [4, 4] });
  const at = (hot: number): Case => ({
    ...cavity,
    boundaries: { ...cavity.boundaries, left: { type: 'wall', temperature: hot } },
  });
  const neighbour = (await solveCase(at(900))).asNeighbour();
  const [alone, led] = [await solveCase(at(960)), await solveCase(at(960), { neighbour })];
  expect(valuesOf(led).Nu).toBeCloseTo(valuesOf(alone).Nu, 5);
  expect(led.history.length).toBeLessThan(alone.history.length / 2);
});
