import { readCase, Runtime } from '@vcycle/core';
import { afterAll, expect, it } from 'vitest';
import { OPERATIONS, type PointwiseFunction, type Scalar, scaled, spaceOn, WeakForm } from '../src/index';
import { cellsOf, randomNumbers, UNSCALED } from './meshes';

const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

const formulaOf = (text: string) => {
  const { initial } = readCase({
    physics: { model: 'incompressible', viscosity: 1 },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { default: { type: 'wall' } },
    initial: { u: text },
  });
  if (!initial?.u?.survey || !initial.u.fold) throw new TypeError(`${text} is constant.`);
  return { at: initial.u.survey.at, fold: initial.u.fold };
};

const EXPRESSIONS = [
  ...['sin', 'cos', 'tan', 'atan', 'sinh', 'cosh', 'tanh', 'exp', 'log', 'sqrt', 'abs'].map(
    (name) => `${name}(x)`,
  ),
  ...[
    'asin(x/40)',
    'acos(x/40)',
    'atan2(x, y)',
    'exp(20*x)',
    'log(x^2*1e-200)',
    'x^y',
    'x^7',
    'x^-2.5',
    'abs(x)^0.3',
  ],
  ...[
    'min(x, y) - max(x, 1)',
    'if(x > 0, sqrt(x), -y)',
    '(x <= y) + 2*(x >= 1 and y < 0) + 4*(x == 0 or y != y)',
  ],
];

it.each(EXPRESSIONS)('compiles %s to the value that a case gives it', async (text) => {
  const { at, fold } = formulaOf(text);
  const space = spaceOn(await cellsOf('quadrilateral', { cells: 1 }), 1, UNSCALED);
  const integrand: PointwiseFunction = ({ parameters, position }) => ({
    sources: [
      fold<Scalar>(
        (name) => parameters['xy'.indexOf(name)],
        (name, [a, b, c]) => OPERATIONS[name](a, b, c),
      ),
    ],
    fluxes: [scaled(0, position)],
  });
  const form = new WeakForm(runtime, space, [{ over: space.blocks, integrand }], {
    fields: 1,
    parameters: 2,
  });
  const [weights, zero, out] = [-4, 0, 0].map((value) => runtime.arena.doubles(form.size).fill(value));
  const random = randomNumbers(7);
  for (let count = 0; count < 200; count++) {
    const [x, y] = count === 0 ? [0, 1] : [30 * random() * 10 ** -(count % 5), 3 * random()];
    form.setParameters([x, y]);
    form.apply('residual', zero, weights, zero, out);
    const expected = at([x, y]);
    if (Number.isFinite(expected))
      expect(Math.abs(out[0] - expected), `at ${x}, ${y}`).toBeLessThanOrEqual(1e-12 * Math.abs(expected));
    else expect(Number.isFinite(out[0]), `at ${x}, ${y}`).toBe(false);
  }
});
