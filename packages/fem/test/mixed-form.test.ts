import { Runtime, sumOf } from '@vcycle/core';
import { afterAll, describe, expect, it } from 'vitest';
import {
  add,
  dot,
  faceBlocksOf,
  mul,
  onSameMesh,
  partOf,
  type PointwiseFunction,
  range,
  scaled,
  spaceOn,
  sum,
  WeakForm,
} from '../src/index';
import { bent, cellsOf, KINDS, largestGap, randomNumbers, UNSCALED } from './meshes';

const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

/** Each field's value and gradient enter each equation, but the last has no flux, as a pressure's has none. */
const integrand: PointwiseFunction = ({ values: [a, b, p], gradients: [ofA, ofB, ofP], position }) => ({
  sources: [mul(a, dot(ofB, position)), add(mul(b, p), dot(ofP, ofA)), add(dot(ofA, position), mul(p, p))],
  fluxes: [sum(scaled(b, ofA), scaled(p, position)), sum(ofB, scaled(a, ofP)), scaled(0, position)],
});

function applied(form: WeakForm, action: 'residual' | 'jacobian', values: Float64Array): Float64Array {
  const [weights, out] = [-1, 0].map((value) => runtime.arena.doubles(form.size).fill(value));
  form.apply(action, runtime.arena.copyOf(values), weights, out, out);
  return out;
}

const inner = (a: Float64Array, b: Float64Array) => sumOf(a.map((x, k) => x * b[k]));

describe.each(KINDS)('a last field of lower degree, on cells of the kind %s', async (kind) => {
  const mesh = await cellsOf(kind, { cells: [3, 2, 1], map: bent });
  const [space, lower] = [3, 2].map((degree) => spaceOn(mesh, degree, UNSCALED));
  const split = 2 * space.nodeCount;
  const [state, direction, test] = range(3).map((seed) =>
    new Float64Array(split + lower.nodeCount).map(randomNumbers(seed)),
  );

  it('is that field in the whole space, on parts and faces too', () => {
    const over = [
      ...partOf(space, (cell) => cell !== 1).blocks,
      ...faceBlocksOf(space, mesh.boundaries.get('floor') ?? []),
    ];
    const [mixed, whole] = [lower, undefined].map(
      (own) =>
        new WeakForm(runtime, space, [{ over, integrand }], {
          ...{ fields: 3, lower: own, actions: ['jacobian'] },
          precision: 'double',
        }),
    );
    function embedded(vector: Float64Array): Float64Array {
      const last = onSameMesh(lower, space, vector.subarray(split), 1);
      return new Float64Array(whole.size).map((_, k) =>
        k % 3 < 2 ? vector[k - Math.floor(k / 3)] : last[Math.floor(k / 3)],
      );
    }
    for (const [action, vector] of [
      ['residual', state],
      ['jacobian', direction],
    ] as const) {
      const expected = inner(applied(whole, action, embedded(vector)), embedded(test));
      expect(inner(applied(mixed, action, vector), test) / expected).toBeCloseTo(1, 9);
    }
  });

  it('has cell matrices that add up to the Jacobian, in any order and with padding', () => {
    const form = new WeakForm(runtime, space, [{ over: space.blocks, integrand }], {
      ...{ fields: 3, lower, actions: ['jacobian', 'matrices'] },
      precision: 'mixed',
    });
    applied(form, 'residual', state);
    const product = new Float64Array(form.size + 1);
    space.blocks.forEach(({ element }, block) => {
      const count = 2 * element.nodes.length + lower.blocks[block].element.nodes.length;
      const order = range(4 * Math.ceil(count / 4)).map((slot) => Math.max(-1, count - 1 - slot));
      const [matrices, { length }] = [form.cellMatrices(block, order), order];
      matrices.update();
      matrices.unknowns.forEach((unknown, column) => {
        const first = column - (column % length);
        for (let row = 0; row < length; row++)
          product[matrices.unknowns[first + row]] +=
            matrices.values[length * column + row] * (direction.at(unknown) ?? 1);
      });
    });
    const expected = [...applied(form, 'jacobian', direction), 0];
    expect(largestGap(product, expected)).toBeLessThan(1e-5 * Math.max(...expected));
  });
});
