import { InputError } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Scanner } from '../src/formats/scanner';
import { describeAirfoil, describeMesh, gmshText, type PlaneMesh, readMeshFile } from '../src/index';
import { withParts } from '../src/mesh';
import { gmsh, plot3d, rectangle, type Sample, su2, WRITERS } from './sample-files';

function meshOf(content: Uint8Array | string): PlaneMesh {
  const read = readMeshFile(Buffer.from(content), 'm');
  if (!('mesh' in read)) throw new Error('It was taken for an airfoil.');
  return read.mesh;
}

function described(content: Uint8Array | string) {
  const read = readMeshFile(Buffer.from(content), 'm');
  return 'mesh' in read ? describeMesh(read.mesh) : describeAirfoil(read.airfoil);
}

const near = (value: number, digits = 10) => expect.closeTo(value, digits) as number;
const edited = (content: Buffer, from: string | RegExp, to: string) => content.toString().replace(from, to);
const SMALL = rectangle(3, 2);

describe.each(WRITERS)('%s', (_, write) => {
  it('gives the same mesh whatever the cells, their sense, the tags and the unused nodes', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 6 }),
      fc.func(fc.boolean()),
      fc.constantFrom(1, 7, 1e6),
      (columns, rows, coin, gap) => {
        const sample = rectangle(columns, rows, coin);
        const mesh = meshOf(
          write({
            ...sample,
            points: [...sample.points.map(([x, y]) => [x, y, 5]), [9, 9, 9]],
            cells: sample.cells.map((nodes, k) => (coin(-k) ? nodes.toReversed() : nodes)),
            tagOf: (node) => gap * (100 - node),
          }),
        );
        expect(describeMesh(mesh)).toMatchObject({
          nodes: (columns + 1) * (rows + 1),
          cells: sample.cells.length,
          area: columns * rows,
          boundaries: {
            'in flow': { edges: rows, length: near(rows) },
            floor: { edges: columns },
            unnamed: { edges: columns + rows },
          },
        });
        expect(
          mesh.twins.every(
            (twin, edge) => twin < 0 || (mesh.twins[twin] === edge && mesh.corners[twin] === mesh.ends[edge]),
          ),
        ).toBe(true);
      },
    );
    fc.assert(property, { seed: 11, numRuns: 40 });
  });

  it.each([
    ['a boundary edge in no cell', { edges: { lost: [[0, 7]] } }, /edge of lost.*side of no cell/],
    ['a fold', { points: SMALL.points.with(5, [2.6, 0.5, 0]) }, /overlaps|folds/],
    ['a cell laid over others', { cells: [...SMALL.cells, [0, 2, 9]] }, /overlaps/],
    ['a crossed quadrilateral', { cells: [[0, 3, 4, 7]], edges: {} }, /folds over itself/],
    ['a flat cell', { cells: [[0, 1, 2]], edges: {} }, /no area/],
    ['no cells', { cells: [] }, /no surface cells\n.*Physical Surface/],
    ['a missing node', { cells: [[0, 1, 40]], edges: {} }, /node 4[01]/],
  ] satisfies [string, Partial<Sample>, RegExp][])('refuses %s, with its place', (__, change, message) => {
    expect(() => meshOf(write({ ...SMALL, ...change }))).toThrow(
      new RegExp(`^m(:\\d+|: byte \\d+): .*(${message.source})`),
    );
  });

  it('refuses the file cut short anywhere', () => {
    const whole = write(SMALL);
    // Within the last number of an SU2 file, a cut leaves no trace.
    for (let length = 0; length < whole.length - 2; length++)
      expect(() => described(whole.subarray(0, length)), `at ${length}`).toThrow(InputError);
  });
});

describe('a text file', () => {
  it('has its numbers read to the last bit', () => {
    const property = fc.property(fc.stringMatching(/^-?\d{1,12}(\.\d{0,24})?(e-?\d)?$/), (word) =>
      Object.is(new Scanner(Buffer.from(` ${word}\n`), 'm').number(), Number(word)),
    );
    fc.assert(property, { seed: 13, numRuns: 1500 });
  });

  it.each([gmsh(SMALL, 2.2), gmsh(SMALL, 4.1), su2(SMALL)])(
    'reads the same with CRLF, a byte-order mark, or as UTF-16',
    (content) => {
      const windows = `\uFEFF${edited(content, /\n/g, '\r\n')}`;
      for (const bytes of [Buffer.from(windows), Buffer.from(windows, 'utf16le')])
        expect(described(bytes)).toEqual(described(content));
    },
  );

  it.each([
    [
      edited(gmsh(SMALL, 2.2), '$Nodes\n12', '$Nodes\n999999999999'),
      /^m:24: \$Nodes ends here, before it has all that its count says/,
    ],
    [edited(gmsh(SMALL, 2.2), '$Nodes\n12', '$Nodes\n11'), /^m:23: the counts disagree/],
    [edited(gmsh(SMALL, 2.2), '2 1 0 0\n', '2 1,5 0 0\n'), /^m:13: .*\n.*decimal comma/],
    [edited(gmsh(SMALL, 2.2), '6 2 2 1 1', '6 4 2 1 1 3'), /^m:32: this is a 3D mesh/],
    [edited(gmsh(SMALL, 2.2), '2 1 0 0\n', '2 1 0 0.1\n'), /^m:13: this is a 3D mesh/],
    [edited(gmsh(SMALL, 4.1), '1 12 1 12', '1 13 1 12'), /counts disagree: \$Nodes says 13/],
    [edited(gmsh(SMALL, 4.1), '4.1', '4'), /^m:2: version 4 /],
    [edited(su2(SMALL), 'NELEM= 9', 'NELEM= 4000000000'), /^m:13: NELEM ends here/],
    [edited(su2(SMALL), 'NPOIN= 12', 'NPOIN= 11'), /^m:25: the counts disagree/],
    [edited(su2(SMALL), 'NDIME= 2', 'NDIME= 3'), /^m:2: this is a 3D mesh/],
  ])('is refused with its line and cause: %#', (content, message) => {
    expect(() => meshOf(content)).toThrow(message);
  });
});

describe('Gmsh', () => {
  it('takes unknown sections, unnamed groups, curves inside, and an element in several groups', () => {
    const sample = {
      ...SMALL,
      cells: [...SMALL.cells, SMALL.cells[0]],
      edges: {
        a: [[0, 1]],
        b: [
          [0, 1],
          [1, 2],
        ],
        cut: [[1, 5]],
      },
    };
    const content = edited(gmsh(sample, 2.2), '$Nodes', '$Comments\n$Nodes 3\n$EndComments\n$Nodes').replace(
      '1 2 "b"',
      '0 2 "b"',
    );
    expect(described(content)).toMatchObject({
      cells: 9,
      boundaries: { a: { edges: 1 }, 2: { edges: 2 }, unnamed: { edges: 8 } },
      notes: [expect.stringMatching(/cut.*inside/)],
    });
  });

  const curved = (bulge: number, nodes: number[]): Sample => ({
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
      [0.5, -bulge],
      [1, 0.5],
      [0.5, 1],
      [0, 0.5],
      [0.5, 0.5],
    ].map(([x, y]) => [x, y, 0]),
    cells: [nodes],
    edges: { arc: [[0, 1, 4]] },
  });

  it.each([
    [[0, 1, 2, 4, 5, 8], 0.5],
    [[0, 2, 1, 8, 5, 4], 0.5],
    [[0, 3, 2, 1, 7, 6, 5, 4], 1],
    [[0, 1, 2, 3, 4, 5, 6, 7, 8], 1],
  ])('follows the curved side of the cell %j, also when written again', (nodes, straightArea) => {
    const mesh = meshOf(gmsh(curved(0.15, nodes), 4.1));
    // A parabola of slope 0.6 at its ends.
    const length = (Math.sqrt(1.36) + Math.asinh(0.6) / 0.6) / 2;
    expect(describeMesh(mesh)).toMatchObject({
      order: 2,
      nodes: nodes.length,
      area: near(straightArea + 0.1),
      boundaries: { arc: { length: near(length, 5) } },
    });
    expect(meshOf([...gmshText(mesh)].join(''))).toEqual(mesh);
  });

  it('refuses a cell that curves through itself', () => {
    expect(() => meshOf(gmsh(curved(-0.45, [0, 1, 2, 4, 5, 8]), 2.2))).toThrow(/curved cell folds/);
  });
});

describe('Plot3D', () => {
  const block = (shift: number) => ({
    columns: 3,
    rows: 2,
    at: (i: number, j: number) => [i + shift, 2 * j],
  });

  it('joins a cut, and blocks that touch', () => {
    const ring = {
      columns: 13,
      rows: 3,
      at: (i: number, j: number) => [Math.cos, Math.sin].map((f) => (1 + j) * f((Math.PI * i) / 6)),
    };
    const { nodes, area, boundaries } = described(plot3d([ring]));
    expect([nodes, area, Object.keys(boundaries)]).toEqual([36, near(24), ['bottom', 'top']]);
    expect(described(plot3d([block(0), block(2)]))).toMatchObject({
      nodes: 10,
      area: 8,
      boundaries: { left: { edges: 1 }, top: { edges: 4 } },
    });
  });

  it('takes one plane of a 3D file, blanking that blanks nothing, and the ways of Fortran', () => {
    expect(described('3 2 1\n0, 1.0D0, 2, 0, 1, 2\n3*0.0 3*2.0\n6*7.5\n6*1\n')).toMatchObject({
      cells: 2,
      area: 4,
    });
  });

  it.each([
    ['1\n2 2 2\n', /3D grid/],
    ['1\n99999 99999\n0 1 2\n', /ends after 3 of the 19999600002/],
    ['1\n99999 99999\n19999600002*0\n', /counts disagree/],
    [`${plot3d([block(0)]).toString()}5\n`, /^m:5: the counts disagree/],
  ])('refuses %j', (content, message) => {
    expect(() => described(content)).toThrow(message);
  });
});

describe('an airfoil file', () => {
  const surface = (sign: number) => [0, 0.25, 0.5, 1].map((x, k) => `${x} ${sign * [0, 0.1, 0.1, 0][k]}`);
  const selig = ['A title, 12 %', ...surface(1).reverse(), ...surface(-1).slice(1)].join('\n');
  const lednicer = ['A title', '4. 4.', '', ...surface(1), '', ...surface(-1)].join('\r\n');

  it.each([
    ['Selig', selig],
    ['a number for a title, and CRLF', selig.replace(/.*\n.*/, '0012\n1.0 0.0').replaceAll('\n', '\r\n')],
    ['Lednicer', lednicer],
    ['no title', selig.replace(/.*\n/, '')],
    [
      'prose and limits around it',
      `${selig.replace('\n', '\n-2 3 -2.5 2.5\n')}\n\nDrawn in 1979, at 2 scales.`,
    ],
    ['commas and tabs', selig.replace(/(\d) (-?\d)/g, '$1,\t$2').replaceAll('0.', '.')],
    ['the bottom first', ['Title', ...surface(-1).reverse(), ...surface(1).slice(1)].join('\n')],
  ])('with %s gives the same section', (_, text) => {
    expect(described(text)).toMatchObject({ nodes: 6, area: near(0.125) });
  });

  it.each([
    [selig.replace('\n0 0\n', '\n0 O\n'), /^m:5: this line among the points/],
    [selig.slice(0, -4), /^m:7: the outline has an end here/],
    [selig.replace('0.5 0.1', '0.5 -0.3'), /crosses itself/],
    [selig.replaceAll('.', ','), /^m:3: .*decimal commas/],
    [lednicer.replace('4. 4.', '4. 5.'), /^m:2: the counts disagree/],
    ['Dear Sir,\n', /not a mesh or an airfoil/],
  ])('is refused with its line and cause: %#', (text, message) => {
    expect(() => described(text)).toThrow(message);
  });

  it.each([
    ...WRITERS.map(([, write]) => write(SMALL)),
    plot3d([{ columns: 3, rows: 3, at: (i, j) => [i, j] }]),
    Buffer.from(selig),
    Buffer.from(lednicer),
  ])('or any other, mutated, gives a sound result or an InputError: %#', (content) => {
    const insert = fc.oneof(
      fc
        .constantFrom('', '-', '0', '9', '99999999999', '\n', ' ', '$', '1e999', '.')
        .map((text) => Buffer.from(text)),
      fc.uint8Array({ maxLength: 4 }),
    );
    const property = fc.property(
      fc.array(fc.tuple(fc.nat(content.length), fc.nat(4), insert), { minLength: 1, maxLength: 3 }),
      (edits) => {
        try {
          return (
            described(
              edits.reduce(
                (bytes, [at, cut, put]) =>
                  Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + cut)]),
                content,
              ),
            ).area > 0
          );
        } catch (error) {
          if (error instanceof InputError) return true;
          throw error;
        }
      },
    );
    fc.assert(property, { seed: 12, numRuns: 800 });
  });
});

it('parts rename the edges whose midpoints pass', () => {
  const mesh = withParts(meshOf(su2(SMALL)), [
    ['outlet', ([x]) => x > 2.9],
    ['step', ([x, y]) => y < 0.1 && x < 1],
  ]);
  expect(describeMesh(mesh).boundaries).toMatchObject({
    outlet: { edges: 2 },
    step: { edges: 1 },
    floor: { edges: 2 },
    unnamed: { edges: 3 },
  });
});
