import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeAirfoil, describeMesh, readMeshFile } from '../src/index';
import { problemOn } from './domains';
import { gmsh, rectangle, su2 } from './sample-files';

function described(content: Uint8Array | string, name = 'm') {
  const read = readMeshFile(Buffer.from(content), name);
  return 'mesh' in read ? describeMesh(read.mesh) : describeAirfoil(read.airfoil);
}

const near = (value: number) => expect.closeTo(value, 6) as number;
const SMALL = rectangle(3, 2);

describe('an airfoil', () => {
  const XS = [0, 0.02, 0.1, 0.3, 0.6, 0.9, 0.97, 0.99, 1];
  const half = (x: number) => Number((0.2 * Math.sqrt(x) * (1 - x)).toFixed(5));
  const [upper, lower] = [1, -0.5].map((factor) => XS.map((x) => [x, factor * half(x)]));
  const ring = [...upper.toReversed(), ...lower.slice(1)];
  const table = (rows: (number | string)[][], between = ' ') =>
    rows.map((row) => row.join(between)).join('\n');
  const area = XS.slice(1).reduce((sum, x, k) => sum + 0.75 * (x - XS[k]) * (half(x) + half(XS[k])), 0);
  const whole = { nodes: 16, area: near(area) };

  it('is the same whatever its name, title, columns, numbers and further tables', () => {
    const property = fc.property(
      fc.constantFrom('a.dat', 'a.xy', 'a.xyz', 'a.x', 'a.txt', 'a.csv', 'a.msh'),
      fc.constantFrom('', '2412\n', '17\n', '64 212\n', '17 1 1\n', 'NACA 0012\nx y\n'),
      fc.constantFrom<(row: string[], k: number) => (string | number)[]>(
        (row) => row,
        (row) => [...row, 0],
        ([x, y]) => [x, '2.5', y],
        (row, k) => [k + 1, ...row],
        (row, k) => [k < 9 ? 'upper side' : 'lower', ...row],
        (row, k) => [...row, Math.cos(k)],
      ),
      fc.constantFrom<(value: number) => string>(
        String,
        (value) => value.toExponential(7).replace('e', 'D'),
        (value) => `"${value}"`,
      ),
      fc.constantFrom(' ', '\t', ',', ';'),
      fc.constantFrom(
        '',
        `\nCamber line\n${table(upper)}\nChord\n0 0\n1 0`,
        '\nalpha cl cd\n0 0.1 0.01\n2 0.3 0.01',
      ),
      (name, title, columns, number, between, more) => {
        const text =
          title +
          table(
            ring.map((row, k) => columns(row.map(number), k)),
            between,
          ) +
          more;
        expect(described(text, name)).toMatchObject(whole);
      },
    );
    fc.assert(property, { seed: 10, numRuns: 400 });
  });

  it.each([
    ['under two headings', `Upper\n${table(upper)}\nLower\n${table(lower)}`],
    ['one after the other', `${table(upper)}\n\n${table(lower)}`],
    ['in three columns', table(upper.map((row, k) => [...row, lower[k][1]]))],
    ['in four columns', table(upper.map((row, k) => [...row, ...lower[k]]))],
    [
      'in columns that touch',
      table(
        ring.map((row) => row.map((value) => value.toFixed(6).padStart(9))),
        '',
      ),
    ],
    ['crossed by rounding', table(ring.with(0, [1, -1e-17]).with(-1, [1, 1e-17]))],
  ])('may have its surfaces %s', (_, text) => {
    expect(described(text)).toMatchObject(whole);
  });

  it('may have brackets round its trailing edge, and not for minus signs', () => {
    const text = table(ring);
    expect(described(text.replace('1 0', '1 (0.0)'))).toMatchObject(whole);
    expect(() => described(text.replace(/-(\S+)/g, '($1)'))).toThrow(/in brackets/);
  });

  it('loses no point to a spoilt line, wherever that is', () => {
    for (let k = 1; k < ring.length - 1; k++)
      for (const spoilt of ['0.5 O.1', `${ring[k].join(' ')} a remark`])
        expect(() => described(table(ring.map((row, n) => (n === k ? [spoilt] : row))))).toThrow(
          `m:${k + 1}: this line among the points`,
        );
  });

  it.each(['999.0 999.0', 'Flap', ''])('is refused with a second element after %j', (between) => {
    const flap = ring.map(([x, y]) => [1.1 + 0.3 * x, 0.3 * y - 0.1]);
    expect(() => described(`${table(ring)}\n${between}\n${table(flap)}`)).toThrow(/several sections.*MSES/);
  });
});

describe('a mesh', () => {
  it.each([0, 1, 2])('may lie in a plane where coordinate %i is constant', (axis) => {
    const points = SMALL.points.map(([x, y]) => [x, y].toSpliced(axis, 0, 7));
    const files = [
      gmsh({ ...SMALL, points }, 4.1),
      `1\n${[4, 3].toSpliced(axis, 0, 1).join(' ')}\n${[0, 1, 2].flatMap((k) => points.map((at) => at[k])).join(' ')}`,
      su2(SMALL)
        .toString()
        .replace('NDIME= 2', 'NDIME= 3')
        .replace(/(?<=NPOIN= 12\n)[^N]*/, points.map((at) => `${at.join(' ')}\n`).join('')),
    ];
    for (const file of files)
      expect(described(file)).toMatchObject({
        bounds: [
          [0, 0],
          [3, 2],
        ],
        notes: { length: axis < 2 ? 1 : 0 },
      });
  });

  it('of Gmsh 2.2 may have parametric nodes', () => {
    const text = gmsh(SMALL, 2.2).toString();
    const parametric = text.replace(/\$Nodes\n12\n([^$]*)\$EndNodes/, (_, nodes: string) => {
      const lines = nodes.trim().split('\n');
      const tails = ['0 1', '1 1 0.5', '2 1 0.5 0.5'];
      return `$ParametricNodes\n12\n${lines.map((line, k) => `${line} ${tails[k % 3]}\n`).join('')}$EndParametricNodes`;
    });
    expect([parametric === text, described(parametric)]).toEqual([false, described(text)]);
  });

  it('that was saved with all elements says where its names went', () => {
    const read = readMeshFile(
      Buffer.from(
        gmsh(SMALL, 2.2)
          .toString()
          .replace(/^(\d+ 1 2) \d(?=( \d+){3}$)/gm, '$1 0'),
      ),
    );
    const boundaries = { floor: { type: 'wall' }, default: { type: 'wall' } } as const;
    expect(() =>
      problemOn({ shape: 'mesh', file: 'm' }, { boundaries }, 'mesh' in read ? read.mesh : undefined),
    ).toThrow(/no boundary floor\n.*SaveAll/);
  });

  it('of SU2 tells of an offset to the angle of attack', () => {
    const notes = (offset: string) => described(`AOA_OFFSET= ${offset}\n${su2(SMALL).toString()}`).notes;
    expect([notes('0.0'), notes('-2.5')]).toEqual([
      [],
      [expect.stringMatching(/AOA_OFFSET = -2.5.*not applied/)],
    ]);
  });

  it('of Plot3D is the same however its header and numbers are wrapped and repeated', () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 4 }),
      fc.boolean(),
      fc.boolean(),
      fc.func(fc.boolean()),
      (blocks, spatial, blanked, coin) => {
        const each = (words: (block: number) => string[]) => [...Array(blocks).keys()].flatMap(words);
        const sizes = each((k) => [...(coin(k, 0) ? ['2*2'] : ['2', '2']), ...(spatial ? ['1'] : [])]);
        const numbers = each((k) => [
          ...[k, k + 1, k, k + 1].map((x) => `${x}.0D+00`),
          ...['0.1234567-101', '0', '2*3.'],
          ...(spatial ? ['4*0.0'] : []),
          ...(blanked ? ['4*1'] : []),
        ]);
        const header = blocks === 1 && coin() ? sizes : [String(blocks), ...sizes];
        const wrapped = (words: string[]) => words.map((word, k) => word + (coin(k) ? '\n' : ' ')).join('');
        expect(described(`${wrapped(header)}\n${wrapped(numbers)}`)).toMatchObject({
          cells: blocks,
          area: 3 * blocks,
        });
      },
    );
    fc.assert(property, { seed: 10, numRuns: 300 });
  });
});

it.each([
  ['Fluent', 'a.msh', '(0 "Grid")\n(2 2)\n(10 (0 1 c 0))\n'],
  ['CGNS', 'a', '\xc0\xa8\xa3\xa9ADF Database Version\0'],
  ['CGNS file', 'a.cgns', '\x89HDF\r\n\x1a\n\0\0'],
  ['STL', 'a', 'solid wing\n facet normal 0 0 1\n'],
  ['STL', 'a', `${'\0'.repeat(80)}\x01${'\0'.repeat(53)}`],
  ['VTK', 'a.dat', '# vtk DataFile Version 2.0\nPOINTS 5 float\n1 0 0\n.5 .1 0\n0 0 0\n.5 -.1 0\n1 0 0\n'],
  ['VTK', 'a', '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">'],
  ['OpenFOAM', 'points', '/* banner */\nFoamFile\n{\n'],
  ['OpenFOAM', 'case.foam', ''],
  ['Gmsh script', 'a', 'h = 0.1;\nPoint(1) = {0, 0, 0, h};\n'],
  ['Abaqus', 'a', '*Heading\n*NODE\n1, 0, 0\n'],
  ['FreeFEM', 'a.msh', '4 2 4\n0 0 4\n1 0 2\n0 1 4\n1 1 3\n1 2 4 0\n'],
  ['compressed', 'a.su2.gz', '\x1f\x8b\x08\0'],
  ['unformatted', 'a.x', `\x04\0\0\0\x01\0\0\0\x04\0\0\0${'\0'.repeat(100)}`],
])('refuses %s by its name', (format, name, content) => {
  expect(() => described(Buffer.from(content, 'latin1'), name)).toThrow(
    new RegExp(`this is an? .*${format}`),
  );
});
