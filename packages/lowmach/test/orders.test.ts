import { acceptedCases, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index';
import { EXPERIMENTS, hotCavity, solveCase } from './cases';
import { gasErrors } from './manufactured-gas';

const accepted = await acceptedCases(plugin.methods[0]);
it("takes the suite's plane incompressible cases", () => {
  expect(Object.keys(accepted)).toEqual(['sliding', 'slip', 'open', 'heated']);
});

describe.each(Object.entries(accepted))('conformance: %s', (title, flow) => {
  // The heated case has a sliding wall too.
  const tags = title === 'sliding' ? ['long'] : [];
  // An element's error at a point depends on where in its cell that lies, so it takes many points to show an order.
  const points = Array.from({ length: 150 }, (_, k) => [(0.3 + 0.7549 * k) % 1, (0.1 + 0.5698 * k) % 1]);
  const manufactured = { ...flow, points };
  const settings = { options: { degree: 2 }, manufactured, cells: [9, 9], accuracy: 1e-1 };
  for (const { name, run } of methodConformance(plugin.methods[0], settings)) it(name, { tags }, run);
});

describe('the cycle', () => {
  it.each([
    [2, 24],
    [4, 16],
  ])("reduces the residual by 0.35 or better at degree %i on Heuveline's mesh", async (degree, cells) => {
    const { result } = await solveCase(
      hotCavity(EXPERIMENTS.E3, { cells: [cells, cells], options: { degree, layers: 3 } }),
    );
    expect(result.work.details?.levels).toBeGreaterThan(1);
    expect(result.work.convergenceFactor).toBeLessThan(0.35);
  });
});

describe("the paper's iteration", () => {
  const solved = async (options: object) => {
    const settings = { cells: [16, 16], options: { degree: 2, layers: 3, gradDiv: false, ...options } };
    return (await solveCase(hotCavity(EXPERIMENTS.E1, settings))).result;
  };

  it('has a level for each bisection, and the answer of the tuned one', async () => {
    const [paper, tuned] = [await solved({ iteration: 'paper' }), await solved({})];
    expect(paper.work.details?.levels).toBe(2);
    expect(paper.work.details?.linearFactor).toBeLessThan(0.3);
    expect(paper.work.details?.linearFactor).not.toBe(tuned.work.details?.linearFactor);
    expect(paper.quantities.Nu.value).toBeCloseTo(tuned.quantities.Nu.value ?? NaN, 6);
  });

  it('has a far smaller error on a coarse grid with the grad-div term', async () => {
    const [plain, stabilised] = [await solved({}), await solved({ gradDiv: true })];
    const errors = [plain, stabilised].map(
      ({ quantities }) => (quantities.Nu.value ?? NaN) - EXPERIMENTS.E1.Nu,
    );
    expect(Math.abs(errors[0])).toBeLessThan(1e-2);
    expect(Math.abs(errors[1] / errors[0])).toBeLessThan(0.25);
  });
});

describe('the count of cycles', () => {
  it('has those of continuation, and of attempts that failed', async () => {
    const { result, history } = await solveCase(hotCavity({ ...EXPERIMENTS.E3, Ra: 1e8 }, { cells: [5, 5] }));
    // Each solve starts at iteration 0. One that does not gain a factor of 50 has failed.
    const starts = [...history.keys()].filter((k) => history[k].iteration === 0);
    const gains = starts.map(
      (start, k) => history[start].residual / history[(starts.at(k + 1) ?? history.length) - 1].residual,
    );
    const { newtonSteps, directSolves } = result.work.details ?? {};
    expect(Math.min(...gains)).toBeLessThan(50);
    expect(newtonSteps).toBe(history.length - starts.length);
    // Each step has at least one cycle, or once the cycle has lost its levels, one direct solve.
    expect(result.work.cycles + directSolves).toBeGreaterThan(newtonSteps);
    expect(result.work.cycles).toBeGreaterThan(starts[gains.findIndex((gain) => gain < 50)]);
  });

  it('has no direct solves', async () => {
    const { result } = await solveCase(hotCavity(EXPERIMENTS.E1, { cells: [4, 4] }));
    expect(result.work.cycles).toBe(0);
    expect(result.work.details?.directSolves).toBeGreaterThanOrEqual(result.work.details?.newtonSteps ?? NaN);
  });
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
