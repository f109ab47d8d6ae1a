import { inflateSync } from 'node:zlib';
import type { Mesh, Run, Solution } from '@vcycle/core';
import { vtkForm } from '@vcycle/mesh/lagrange';
import { describe, expect, it } from 'vitest';
import { keyOf } from '../src/errors/key';
import { layoutOf, fractionsOf, worstPlaces } from '../src/errors/places';
import { reportFiles } from '../src/index';
import { errorSection } from '../src/page/errors';
import { sampleRun } from './sample-run';
import { blockMesh, solutionOn, withSolid } from './solid-run';

const base = await sampleRun({ solve: { cells: [8, 8] } });
const NAME = '<b>"drag" & co';

/** Unit squares of degree 2, or with `halved` two triangles each. Only the floor has a name. */
function planeMesh(columns: number, rows: number, halved = false): Mesh {
  const stride = 2 * columns + 1;
  const points = new Float64Array(2 * stride * (2 * rows + 1)).map((_, k) =>
    k % 2 ? Math.floor((k >> 1) / stride) / 2 : ((k >> 1) % stride) / 2,
  );
  const lower = [0, 1, 2, stride, stride + 1, 2 * stride];
  const steps = halved
    ? [...lower, ...lower.map((step) => 2 * stride + 2 - step)]
    : [0, 1, 2].flatMap((j) => [0, 1, 2].map((i) => j * stride + i));
  const nodes = new Int32Array(columns * rows * steps.length).map((_, k) => {
    const square = Math.floor(k / steps.length);
    return 2 * (stride * Math.floor(square / columns) + (square % columns)) + steps[k % steps.length];
  });
  const floor = new Int32Array(columns).map((_, k) => (halved ? 12 : 6) * k);
  const [a, b, c, d] = [0, stride - 1, points.length / 2 - 1, points.length / 2 - stride];
  return {
    curved: {
      degree: 2,
      blocks: [{ shape: halved ? 'triangle' : 'quadrilateral', nodes }],
      boundaries: new Map([['floor', floor]]),
    },
    points,
    cells: new Int32Array(),
    pointsPerCell: 3,
    outline: Int32Array.of(a, b, b, c, c, d, d, a),
  };
}

/** Each spot is a point and the error of the cells whose centres are within 0.6 of it. */
function errorsOn(mesh: Mesh, ...spots: [number[], number][]): Float64Array {
  const { radii, centreOf } = layoutOf(mesh);
  return radii.map(
    (_, cell) =>
      spots.find(([at]) => Math.hypot(...centreOf(cell).map((x, axis) => x - at[axis])) < 0.6)?.[1] ?? 0,
  );
}

function withErrors(run: Run, mesh: Mesh, errors: Record<string, Float64Array | undefined>): Run {
  const quantities = Object.fromEntries(
    Object.keys(errors).map((name) => [name, base.result.quantities.psi]),
  );
  const solution = { ...run.solution, mesh: () => mesh, errorByCell: (name) => errors[name] } as Solution;
  return { ...run, solution, result: { ...run.result, quantities, extras: {} } };
}

const sectionOf = (run: Run) => {
  const section = errorSection(run);
  return section ? section.source : '';
};
const textOf = (run: Run, name: string) =>
  Buffer.concat([...(reportFiles(run).get(name)?.() ?? [])].map((piece) => Buffer.from(piece))).toString();

/** The place in its palette of each image's pixel, at fractions of its width and height. */
const imagesOf = (page: string) =>
  [...page.matchAll(/base64,([^"]*)/g)].map(([, text]) => {
    const file = Buffer.from(text, 'base64');
    const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
    const rows = inflateSync(file.subarray(file.indexOf('IDAT') + 4));
    return (x: number, y: number) =>
      rows[Math.floor((1 - y) * height) * (width + 1) + 1 + Math.floor(x * width)];
  });

describe('where an error comes from', () => {
  it('is a list of places, each with its neighbours, its fraction and its nearest boundary', () => {
    const mesh = blockMesh('hexahedron', 2, [12, 3, 3]);
    const errors = errorsOn(
      mesh,
      [[0.5, 1.5, 1.5], 3],
      [[6.5, 0.5, 1.5], 2.5],
      [[7.5, 0.5, 1.5], 2],
      [[11.5, 1.5, 1.5], 0.1],
    );
    const places = worstPlaces(mesh, fractionsOf(errors) ?? errors);
    expect(
      places.map(({ at, radius, boundary, fraction }) => [at, radius, boundary, fraction * 7.6]),
    ).toEqual([
      [[6.5, 0.5, 1.5], 1, 'wall', expect.closeTo(4.5)],
      [[0.5, 1.5, 1.5], Math.sqrt(0.75), 'inlet', expect.closeTo(3)],
    ]);
  });

  it('has colours in steps of 1, 3 and 10', () => {
    const key = keyOf(Float64Array.of(0.2, 0.05, 0.0004, 0));
    expect(key.texts).toEqual(['0.03%', '0.1%', '0.3%', '1%', '3%', '10%']);
    expect([0, 1, 2, 3].map(key.bandOf)).toEqual([6, 5, 1, 0]);
  });

  it.each([false, true])('colours the cells of a plane, and shows a small place close up', (halved) => {
    const mesh = planeMesh(100, 10, halved);
    const page = sectionOf(
      withErrors(base, mesh, { [NAME]: errorsOn(mesh, [[30.5, 0.5], 1], [[5.5, 7.5], 0.1]) }),
    );
    const [whole, close] = imagesOf(page);
    expect([whole(30.5 / 100, 0.5 / 10), whole(5.5 / 100, 7.5 / 10), whole(0.5, 0.5)]).toEqual([7, 5, 1]);
    expect([close(0.5, 0.05), close(0.5, 0.99)]).toEqual([7, 1]);
    expect(page).toMatch(/<td>floor<\/td><td>91%<\/td>/);
    expect([page.includes(NAME), page.includes('&lt;b&gt;&quot;drag')]).toEqual([false, true]);
  });

  it('stays small with many cells and quantities', () => {
    const mesh = planeMesh(200, 30);
    const errors = layoutOf(mesh).radii.map((_, cell) => 1 / (1 + (cell % 200) ** 2));
    const page = sectionOf(
      withErrors(base, mesh, Object.fromEntries(Array.from('abcdefgh', (name) => [name, errors]))),
    );
    expect([page.match(/<table>/g)?.length, page.match(/<use /g)?.length]).toEqual([8, 5]);
    expect(page.length).toBeLessThan(400_000);
  });

  it('is left out where the method knows none, or there is none', () => {
    const mesh = planeMesh(2, 1);
    const errors = { unknown: undefined, exact: new Float64Array(2), failed: Float64Array.of(NaN, 1) };
    expect([sectionOf(base), sectionOf(withErrors(base, mesh, errors))]).toEqual(['', '']);
    expect(textOf(base, 'fields.vtu')).not.toContain('CellData');
  });

  it.each(['tetrahedron', 'pyramid'] as const)('is drawn in a solid, and written for each %s', (shape) => {
    const mesh = blockMesh(shape, 2, [4, 2, 2]);
    const errors = errorsOn(mesh, [[2.5, 0.5, 0.5], 2]);
    const run = withErrors(
      withSolid(
        base,
        solutionOn(mesh, () => [1, 0, 0, 0]),
      ),
      mesh,
      { [NAME]: errors },
    );
    expect(sectionOf(run)).toContain('The 3 worst cells, which have 50% of the error');
    const [, text = ''] =
      /<CellData>\n.*Name="error_&lt;b&gt;[^>]*>([^<]*)/.exec(textOf(run, 'fields.vtu')) ?? [];
    const written = new Float64Array(Uint8Array.from(Buffer.from(text, 'base64').subarray(8)).buffer);
    expect([...written]).toEqual([...errors].flatMap((error) => vtkForm(shape, 2).map(() => error)));
  });
});
