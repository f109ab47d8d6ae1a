// Spaces whose cells differ in degree.
import { inner, Runtime, sumOf } from '@vcycle/core';
import type { CellMesh } from '@vcycle/mesh/meshing';
import { afterAll, expect, it } from 'vitest';
import {
  asDrawn,
  atOneDegree,
  atPoints,
  condenseHanging,
  faceBlocksOf,
  inBlocksOfOneDegree,
  interpolateHanging,
  onSameMesh,
  pointAt,
  pointsOfFace,
  range,
  spaceOn,
  WeakForm,
} from '../src/index';
import {
  bent,
  cellsOf,
  type Kind,
  KINDS,
  largestGap,
  randomDegrees,
  randomNumbers,
  type Recipe,
  UNSCALED,
} from './meshes';

const runtime = new Runtime(1);
afterAll(() => {
  runtime.close();
});

/** The unit cube, periodic along x. */
function periodic(mesh: CellMesh): CellMesh {
  const linear = spaceOn(mesh, 1, UNSCALED);
  const placeOf = (face: number) =>
    sumOf(pointsOfFace(linear, face).map((point) => inner([0, 1, Math.PI], pointAt(linear, point))));
  const [faces, images] = ['left', 'right'].map((name) =>
    Int32Array.from(mesh.boundaries.get(name) ?? []).sort((a, b) => placeOf(a) - placeOf(b)),
  );
  return { ...mesh, periodic: [{ faces, images, shift: [1, 0, 0] }] };
}

async function sample(kind: Kind, recipe: Recipe, seed: number, changed = (mesh: CellMesh) => mesh) {
  const given = changed(await cellsOf(kind, { ...recipe, seed }));
  const { mesh, degrees } = inBlocksOfOneDegree(given, randomDegrees(given, 2, 4, seed));
  const space = spaceOn(mesh, degrees, UNSCALED);
  expect(space.hanging?.size).toBeGreaterThan(0);
  return { mesh, space };
}

const SAMPLES = KINDS.flatMap((kind) => [1, 2].map((seed) => [kind, seed] as const));

it.each(SAMPLES)(
  'on %s cells (seed %i), every function and the cells’ shapes are continuous',
  async (kind, seed) => {
    const { space } = await sample(
      kind,
      { cells: 3, order: 3, map: (point) => bent(point).map(Math.sinh) },
      seed,
    );
    const values = new Float64Array(space.nodeCount).map(randomNumbers(seed));
    interpolateHanging(space.hanging, values, 1);
    // A point that several blocks have gets the value of the last, so the order would show a jump.
    const drawn = atOneDegree(space);
    const [from, to] = [space, drawn].map((cells) => ({ ...cells, blocks: cells.blocks.toReversed() }));
    for (const [own, width] of [
      [values, 1],
      [space.coordinates, space.dimensions],
    ] as const)
      expect(largestGap(onSameMesh(space, drawn, own, width), onSameMesh(from, to, own, width))).toBeLessThan(
        1e-12,
      );
  },
);

it.each(SAMPLES)(
  'on %s cells (seed %i), each boundary has the parents of its hanging nodes',
  async (kind, seed) => {
    const { mesh, space } = await sample(kind, { cells: 3 }, seed);
    for (const faces of mesh.boundaries.values()) {
      const own = new Set(faceBlocksOf(space, faces).flatMap(({ points }) => [...points]));
      const parents = [...own].flatMap((node) => [...(space.hanging?.get(node)?.parents ?? [])]);
      expect(parents.filter((parent) => !own.has(parent) || space.hanging?.has(parent))).toEqual([]);
    }
  },
);

it.each(KINDS)(
  'on %s cells, a harmonic quadratic leaves no residual inside, and is drawn as itself',
  async (kind) => {
    const { mesh, space } = await sample(kind, { cells: 3 }, 3);
    const exact = ([x, y, z = 0]: number[]) => x * x - y * y + 3 * x * z + y;
    const form = new WeakForm(
      runtime,
      space,
      [{ over: space.blocks, integrand: ({ gradients }) => ({ sources: [0], fluxes: gradients }) }],
      { fields: 1 },
    );
    const [state, free, residual] = range(3).map(() => runtime.arena.doubles(form.size));
    state.set(state.map((_, node) => (space.hanging?.has(node) ? NaN : exact(pointAt(space, node)))));
    free.fill(1);
    for (const { points } of [...mesh.boundaries.values()].flatMap((faces) => faceBlocksOf(space, faces)))
      for (const point of points) free[point] = 0;
    form.apply('residual', state, free, residual, residual);
    expect(largestGap(residual, new Float64Array(form.size))).toBeLessThan(1e-11);

    const places = asDrawn(space, space.blocks, space.coordinates, space.dimensions);
    const values = asDrawn(space, space.blocks, state, 1);
    const expected = values.map((_, point) => exact(pointAt({ ...space, coordinates: places }, point)));
    expect(largestGap(values, expected)).toBeLessThan(1e-11);
  },
);

it.each(['tetrahedron', 'hexahedron'] as const)(
  'periodic %s cells have one function on both sides, and condensing is the transpose',
  async (kind) => {
    const { space } = await sample(kind, { cells: 4 }, 1, periodic);
    const random = randomNumbers(4);
    const [values, residual] = [0, 1].map(() => new Float64Array(space.nodeCount).map(random));
    const [whole, condensed] = [values.slice(), residual.slice()];
    interpolateHanging(space.hanging, whole, 1);
    condenseHanging(space.hanging, condensed, 1);
    expect(sumOf(whole.map((value, k) => value * residual[k]))).toBeCloseTo(
      sumOf(values.map((value, k) => value * condensed[k])),
      10,
    );

    const drawn = atOneDegree(space);
    const atDrawn = onSameMesh(space, drawn, atPoints(space, whole, 1), 1);
    const sides = new Map<string, number[]>();
    atDrawn.forEach((value, point) => {
      const [x, ...others] = pointAt(drawn, point);
      const key = others.map((part) => Math.round(1e7 * Math.PI * part)).join();
      if (Math.abs(x - 0.5) > 0.5 - 1e-9) sides.set(key, [...(sides.get(key) ?? []), value]);
    });
    expect(Math.max(...Array.from(sides.values(), ([a, b]) => Math.abs(a - b)))).toBeLessThan(1e-11);
  },
);
