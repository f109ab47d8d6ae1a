import { acceptedCases, manufacturedFlow, methodConformance } from '@vcycle/core/testing';
import { describe, expect, it } from 'vitest';
import { supg } from '../src/index';
import { run } from './solve';

const flow = manufacturedFlow();
const accepted = await acceptedCases(supg);
it("takes the suite's plane cases without heat", () => {
  expect(Object.keys(accepted)).toEqual(['sliding', 'slip', 'open']);
});

describe.each([
  ...Object.keys(accepted).map((title) => ({
    title,
    degree: 2,
    smoother: 'coupled',
    cells: [8, 8],
    accuracy: 1e-2,
  })),
  { title: 'sliding', degree: 1, smoother: 'simple', cells: [24, 24], accuracy: 0.2 },
])('$title, at degree $degree with the $smoother smoother', ({ title, cells, accuracy, ...options }) => {
  // Pressure and vorticity are an order less accurate than the velocity.
  const { u, v, streamfunction } = accepted[title].exact;
  const manufactured = { ...accepted[title], exact: { u, v, streamfunction } };
  // Degree 1 needs fine grids, and the test below has its order too.
  const tags = options.degree === 1 ? ['long'] : [];
  for (const { name, run: check } of methodConformance(supg, { options, manufactured, cells, accuracy }))
    it(name, { tags }, check);
});

it.each([1, 2])(
  'has one order more in velocity than its degree, %i, on unstructured meshes',
  async (degree) => {
    const errors = [];
    for (const refine of [3 - degree, 4 - degree]) {
      const { solution } = await run({ ...flow.case, solve: { refine, options: { degree } } });
      const rootMeanSquare = (name: 'u' | 'p') => {
        const { points } = solution?.mesh() ?? { points: [] };
        const gaps = solution
          ?.field(name)
          .nodal()
          .map((value, k) => value - (flow.exact[name]?.([points[2 * k], points[2 * k + 1]]) ?? NaN));
        return Math.hypot(...(gaps ?? [NaN])) / Math.sqrt(points.length / 2);
      };
      errors.push([rootMeanSquare('u'), rootMeanSquare('p')]);
    }
    expect(Math.log2(errors[0][0] / errors[1][0])).toBeGreaterThan(degree + 0.8);
    expect(Math.log2(errors[0][1] / errors[1][1])).toBeGreaterThan(degree - 0.2);
  },
);
