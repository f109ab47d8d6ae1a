// −∇²u + b·∇u = f in the unit square or cube, with u = Π sin πx.
import { setTimeout } from 'node:timers/promises';
import { gmres, memoised, Runtime, sumOf } from '@vcycle/core';
import { expect, it } from 'vitest';
import {
  dot,
  inBlocksOfOneDegree,
  interpolateHanging,
  Multigrid,
  onSameMesh,
  pointAt,
  pointsOfFace,
  type PointwiseFunction,
  range,
  spaceOn,
  sub,
  WeakForm,
} from '../src/index';
import { cellsOf, dimensionsOf, type Kind, largestGap, randomDegrees, UNSCALED } from './meshes';

const WIND = [4, -3, 2];
const exact = (point: number[]) => point.reduce((all, x) => all * Math.sin(Math.PI * x), 1);
/** The derivative of sin πx is π sin π(x + ½). */
const source = (point: number[]) =>
  Math.PI *
  sumOf(point.map((x, axis) => Math.PI * exact(point) + WIND[axis] * exact(point.with(axis, x + 0.5))));

const integrand: PointwiseFunction = ({ gradients, data }) => ({
  sources: [sub(dot(gradients[0], WIND), data.at(0) ?? 0)],
  fluxes: gradients,
});

/** The cells' degrees are drawn from `least` to `degree`. */
async function solve(kind: Kind, cells: number, degree: number, threads = 1, least = degree) {
  const given = await cellsOf(kind, { cells });
  const { mesh, degrees } = inBlocksOfOneDegree(given, randomDegrees(given, least, degree));
  const spaceOf = memoised((own: number) => {
    const space = spaceOn(
      mesh,
      degrees.map((ofBlock) => Math.min(ofBlock, own)),
      UNSCALED,
    );
    const free = new Uint8Array(space.nodeCount).fill(1);
    for (const faces of mesh.boundaries.values())
      for (const face of faces) for (const point of pointsOfFace(space, face)) free[point] = 0;
    for (const node of space.hanging?.keys() ?? []) free[node] = 0;
    return { space, constraints: { free, directions: [] } };
  });
  const { space, constraints } = spaceOf(degree);
  const runtime = new Runtime(threads);
  // Threads would otherwise leave so small a problem to one of them.
  runtime.span(1, Infinity);
  try {
    const data = { count: 1, at: (point: number[]) => [source(point)] };
    const form = new WeakForm(runtime, space, [{ over: space.blocks, integrand, data }], {
      fields: 1,
      actions: ['jacobian'],
      precision: 'double',
    });
    const [state, rhs, weights] = range(3).map(() => runtime.arena.doubles(form.size));
    weights.set(constraints.free);
    const operator = {
      size: form.size,
      residual(vector: Float64Array, given: Float64Array, out: Float64Array) {
        form.apply('jacobian', vector, weights, given, out);
      },
    };
    const multigrid = new Multigrid(runtime, {
      ...{ operator, weights, degree, spaceOf, floating: [] },
      form: { fields: 1, parameters: 0, integrands: [integrand] },
    });
    let cycles = 0;
    const krylov = gmres(runtime, operator, {
      restart: 30,
      preconditioner(residual, correction) {
        cycles++;
        multigrid.precondition(residual, correction);
      },
    });
    form.apply('residual', state, weights, rhs, rhs);
    multigrid.update(state, []);
    // Workers start in the background, and until then the one thread does their part.
    if (threads > 1) await setTimeout(300);
    expect(krylov.reduce(state, rhs, 1e-9, 30)).toBeLessThan(1e-9);
    interpolateHanging(space.hanging, state, 1);
    const finer = spaceOn(mesh, degree + 1, UNSCALED);
    const squares = onSameMesh(space, finer, state, 1).map(
      (value, node) => (value - exact(pointAt(finer, node))) ** 2,
    );
    return { cycles, error: Math.sqrt(sumOf(squares) / squares.length), state: state.slice() };
  } finally {
    runtime.close();
  }
}

it.each([
  ['triangle', 3, 8],
  ['quadrilateral', 3, 8],
  ['tetrahedron', 3, 3],
  ['hexahedron', 2, 5],
  ['prism', 3, 3],
  ['pyramid', 2, 3],
] as const)(
  'on %s cells of degree %i, the order is one more and the cycles do not grow',
  async (kind, degree, cells) => {
    const factor = dimensionsOf(kind) === 2 ? 3 : 2;
    const [coarse, fine] = [await solve(kind, cells, degree), await solve(kind, factor * cells, degree)];
    expect(Math.log(coarse.error / fine.error) / Math.log(factor)).toBeGreaterThan(degree + 0.7);
    expect(fine.cycles).toBeLessThanOrEqual(Math.min(15, 1.25 * coarse.cycles + 3));
  },
);

it.each([
  ['mixed plane', 20, 3, 6],
  ['mixed', 4, 2, 4],
  ['hexahedron', 5, 2, 4],
] as const)(
  'on %s cells, %i across, degrees from %i to %i lose no accuracy and take no more cycles',
  async (kind, cells, least, most) => {
    const [low, high] = [await solve(kind, cells, least), await solve(kind, cells, most)];
    const between = await solve(kind, cells, most, 1, least);
    expect(between.error).toBeLessThan(low.error);
    expect(between.error).toBeGreaterThan(high.error);
    expect(between.cycles).toBeLessThanOrEqual(high.cycles + 2);
  },
);

it.each([4, 3])('gives the same bits on one thread and on two, at degrees from %i to 4', async (least) => {
  const [one, two] = [
    await solve('mixed plane', 32, 4, 1, least),
    await solve('mixed plane', 32, 4, 2, least),
  ];
  expect(one.error).toBeLessThan(1e-6);
  expect(largestGap(one.state, two.state)).toBe(0);
});
