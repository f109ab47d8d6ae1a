import { Runtime, sumOf } from '@vcycle/core';
import { afterAll, expect, it } from 'vitest';
import {
  abs,
  add,
  div,
  dot,
  faceBlocksOf,
  frozen,
  type Integral,
  max,
  mul,
  type PointwiseFunction,
  range,
  scaled,
  type Space,
  spaceOn,
  sqrt,
  step,
  sub,
  sum,
  WeakForm,
} from '../src/index';
import { bent, cellsOf, dimensionsOf, KINDS, largestGap, randomNumbers, UNSCALED } from './meshes';

const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

type Options = ConstructorParameters<typeof WeakForm>[3];

/** A form, as a function that returns its action on a vector. */
function formOn(space: Space, integrals: Integral[], options: Options, parameters: number[] = []) {
  const form = new WeakForm(runtime, space, integrals, options);
  form.setParameters(parameters);
  const [vector, weights, zero, out] = range(4).map(() => runtime.arena.doubles(form.size));
  weights.fill(-1);
  return (action: Parameters<WeakForm['apply']>[0], values: ArrayLike<number>) => {
    vector.set(values);
    form.apply(action, vector, weights, zero, out);
    return [...out];
  };
}

const inner = (a: number[], b: number[]) => sumOf(a.map((x, k) => x * b[k]));

/** It has every operation and every input, and couples each field to the next. Values near 1 keep it off the kinks. */
const tangle: PointwiseFunction = ({ values, gradients, position, parameters: [rate], data: [given] }) => {
  const next = (k: number) => (k + 1) % values.length;
  return {
    sources: values.map((u, k) =>
      add(
        mul(rate, u, dot(position, gradients[next(k)])),
        div(given, add(2, values[next(k)])),
        mul(step(u), abs(sub(-1, u)), max(u, -3), max(-3, u)),
      ),
    ),
    fluxes: gradients.map((gradient, k) =>
      sum(scaled(sqrt(add(1, dot(gradient, gradient))), gradients[next(k)]), scaled(values[k], position)),
    ),
  };
};
const damping: PointwiseFunction = ({ values, gradients, steps }) => ({
  sources: values.map(() => 0),
  fluxes: gradients.map((gradient, k) =>
    scaled(mul(values[k], values[0], dot(steps[0], steps[0])), gradient),
  ),
});
const radiating: PointwiseFunction = ({ values, gradients, normal }) => ({
  sources: values.map((u) => mul(u, values[0], normal[0])),
  fluxes: gradients,
});

it.each([
  ['mixed plane', 1, 'double', 4],
  ['mixed plane', 2, 'single', 2],
  ['mixed plane', 5, 'double', 3],
  ['mixed', 1, 'single', 3],
  ['mixed', 2, 'double', 2],
  ['mixed', 5, 'single', 2],
] as const)(
  'on %s cells, with %i fields in %s precision, the Jacobian is the derivative and has its transpose',
  async (kind, fields, precision, degree) => {
    const mesh = await cellsOf(kind, { cells: [3, 3, 2], map: bent, order: 2, seed: 2 });
    const space = spaceOn(mesh, degree, UNSCALED);
    const data = { count: 1, at: ([x, y]: number[]) => [x - y] };
    const apply = formOn(
      space,
      [
        { over: space.blocks, integrand: tangle, stabilisation: damping, data },
        { over: faceBlocksOf(space, mesh.boundaries.get('floor') ?? []), integrand: radiating },
      ],
      { fields, parameters: 1, actions: ['jacobian', 'transposed'], precision },
      [0.7],
    );
    const random = randomNumbers(fields);
    const [noise, x, y] = range(3).map(() => range(fields * space.nodeCount).map(random));
    const residualAt = (h: number) =>
      apply(
        'residual',
        noise.map((own, k) => 1 + 0.05 * own + h * x[k]),
      );
    const [ahead, behind] = [1e-7, -1e-7, 0].map(residualAt);
    const differences = ahead.map((value, k) => (value - behind[k]) / 2e-7);
    const [product, transposed] = [apply('jacobian', x), apply('transposed', y)];
    const size = Math.sqrt(inner(product, product));
    expect(size).toBeGreaterThan(1);
    expect(largestGap(differences, product) / size).toBeLessThan(precision === 'single' ? 2e-6 : 2e-8);
    expect(Math.abs(inner(product, y) - inner(x, transposed)) / size).toBeLessThan(
      precision === 'single' ? 1e-5 : 1e-13,
    );
  },
);

it.each(KINDS)('integrals over %s cells and their faces obey the divergence theorem', async (kind) => {
  const dimensions = dimensionsOf(kind);
  const mesh = await cellsOf(kind, { cells: 2, map: bent, order: 2 });
  const space = spaceOn(mesh, 3, UNSCALED);
  const faces = new Set([...mesh.boundaries.values()].flatMap((own) => [...own]));
  const none = range(2).map(() => range(dimensions).map(() => 0));
  const integrals: Integral[] = [
    { over: space.blocks, integrand: () => ({ sources: [1, 0], fluxes: none }) },
    {
      over: faceBlocksOf(space, [...faces]),
      integrand: ({ position, normal }) => ({ sources: [0, dot(position, normal)], fluxes: none }),
    },
  ];
  const tested = formOn(space, integrals, { fields: 2 })('residual', []);
  const [volume, outflow] = [0, 1].map((field) => sumOf(tested.filter((_, k) => k % 2 === field)));
  expect(volume).toBeCloseTo(1, 11);
  expect(outflow).toBeCloseTo(dimensions, 11);
});

it('leaves a frozen factor out of the derivative, and refuses an action that it was not built for', async () => {
  const space = spaceOn(await cellsOf('triangle', { cells: 1 }), 2, UNSCALED);
  const integrand: PointwiseFunction = ({ values: [u] }) => ({
    sources: [mul(frozen(u), u)],
    fluxes: [[0, 0]],
  });
  const apply = formOn(space, [{ over: space.blocks, integrand }], { fields: 1, actions: ['jacobian'] });
  const uniform = (value: number) => range(space.nodeCount).map(() => value);
  expect(sumOf(apply('residual', uniform(3)))).toBeCloseTo(9, 12);
  expect(sumOf(apply('jacobian', uniform(1)))).toBeCloseTo(3, 5);
  expect(() => apply('transposed', uniform(1))).toThrow('without the action transposed');
});
