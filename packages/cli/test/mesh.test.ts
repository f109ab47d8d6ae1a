import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { gmshFile } from '../../mesh/test/sample-files';
import { bent, block } from '../../mesh/test/sample-solids';
import { workspace } from './program';

const SQUARE = `NDIME= 2
NPOIN= 5\n0 0\n2 0\n2 1\n0 1\n3 0
NELEM= 2\n9 0 1 2 3\n5 1 4 2
NMARK= 1\nMARKER_TAG= <b>&"floor"\nMARKER_ELEMS= 2\n3 0 1\n3 1 4
`;

function withMesh() {
  const space = workspace();
  writeFileSync(space.path('m.su2'), SQUARE);
  const described = (...words: string[]) =>
    JSON.parse(space.vcycle('mesh', ...words, '--json').stdout) as object;
  return { ...space, described };
}

describe('vcycle mesh', () => {
  it('describes a mesh, and converts it to a Gmsh file that says the same', () => {
    const { described } = withMesh();
    const expected = { nodes: 5, cells: 2, area: 2.5, boundaries: { unnamed: { edges: 3 } } };
    expect(described('m.su2', '--out', 'm.msh')).toMatchObject(expected);
    expect(described('m.msh')).toMatchObject(expected);
  });

  it("draws it, with users' names as text", () => {
    const { vcycle, path } = withMesh();
    vcycle('mesh', 'm.su2', '--out', 'm.svg');
    expect(readFileSync(path('m.svg'), 'utf8')).toMatch(
      /^<svg xmlns[^]*class="edges" d="M[^]*&lt;b&gt;&amp;&quot;floor/,
    );
  });

  it.runIf(spawnSync('/usr/bin/python3', ['-c', 'import meshio']).status === 0)(
    'converts it to files that meshio reads',
    () => {
      const { vcycle, path } = withMesh();
      for (const name of ['m.vtu', 'm.msh']) {
        vcycle('mesh', 'm.su2', '--out', name);
        const script =
          'import meshio, sys; print(sorted((kind, len(cells)) for kind, cells in meshio.read(sys.argv[1]).cells_dict.items()))';
        expect(
          spawnSync('/usr/bin/python3', ['-c', script, path(name)], { encoding: 'utf8' }).stdout.trim(),
        ).toBe("[('line', 5), ('quad', 1), ('triangle', 1)]");
      }
    },
  );

  it("finds a case's mesh beside the case, and applies its parts", () => {
    const { described, path } = withMesh();
    mkdirSync(path('cases'));
    const text =
      'physics: { model: incompressible, viscosity: 1 }\nboundaries: { default: { type: wall } }\n';
    writeFileSync(
      path('cases', 'c.yaml'),
      `${text}domain: { shape: mesh, file: ../m.su2, parts: { inlet: x < 1e-9 } }`,
    );
    expect(described('cases/c.yaml')).toMatchObject({
      boundaries: { inlet: { edges: 1, length: 1 }, unnamed: { edges: 2 } },
    });
  });

  it('says its notes on standard error beside the JSON', () => {
    const { vcycle, path } = withMesh();
    writeFileSync(path('m.su2'), `AOA_OFFSET= 2\n${SQUARE}`);
    expect(vcycle('mesh', 'm.su2', '--json').stderr).toMatch(/AOA_OFFSET = 2/);
  });

  it('shows the triangles of a generated domain', () => {
    const { described } = withMesh();
    expect(described('bearing')).toMatchObject({ order: 2, area: expect.closeTo(3 * Math.PI, 2) as number });
  });

  it.each([
    [['absent.msh'], /cannot be read/],
    [['m.su2', '--out', 'm.png'], /\.svg/],
    [['m.msh', '--out', 'm.msh'], /the file that was read/],
    [['cube'], /no plane mesh/],
  ])('exits with 2 for %j', (words, message) => {
    const { vcycle, path } = withMesh();
    writeFileSync(path('m.msh'), SQUARE);
    const { status, stderr } = vcycle('mesh', ...words);
    expect([status, stderr, readFileSync(path('m.msh'), 'utf8')]).toEqual([
      2,
      expect.stringMatching(message),
      SQUARE,
    ]);
  });
});

describe('a solid mesh', () => {
  function withSolid() {
    const space = withMesh();
    const periodic = [1, 0, 0, 3, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const sample = block({ size: [3, 2, 2], kind: 'mixed', seed: 5, order: 2, map: bent, periodic });
    writeFileSync(space.path('s.msh'), gmshFile(sample, 4.1, 'LE'));
    return space;
  }

  it('is described, drawn, and converted to a Gmsh file that says the same', () => {
    const { vcycle, described, path } = withSolid();
    expect(vcycle('mesh', 's.msh', '--out', 's.svg').stdout).toMatch(
      /tetrahedra, .* pyramids, of second order\n.*volume 12\n[^]*left onto right: .* moved by \(3, 0, 0\)\nWorst cells.*\n +0\.\d+ +\w+ at \(/,
    );
    expect(readFileSync(path('s.svg'), 'utf8')).toMatch(
      /^<svg xmlns[^]*<path fill[^]*>floor<[^]*>middle \(inside\)<[^]*<\/svg>\n$/,
    );
    const first = described('s.msh', '--out', 'again.msh');
    expect(first).toMatchObject({
      boundaries: { floor: { area: expect.closeTo(6, 10) as number } },
      regions: { upper: { volume: expect.closeTo(6, 10) as number } },
    });
    expect(described('again.msh')).toEqual(first);
  });

  it("is converted to VTK's Lagrange cells", () => {
    const { vcycle, path } = withSolid();
    vcycle('mesh', 's.msh', '--out', 's.vtu');
    const [, types = ''] = /Name="types"[^>]*>([^<]*)/.exec(readFileSync(path('s.vtu'), 'utf8')) ?? [];
    expect(new Set(Buffer.from(types, 'base64').subarray(8))).toEqual(new Set([69, 70, 71, 72, 73]));
  });

  it('is shown for a case, and refused by a method for plane meshes', () => {
    const { vcycle, described, path } = withSolid();
    writeFileSync(
      path('case.yaml'),
      'physics: { model: incompressible, viscosity: 1 }\ndomain: { shape: mesh, file: s.msh }\nboundaries: { default: { type: wall } }\n',
    );
    expect({ ...described('case.yaml'), notes: [] }).toEqual({ ...described('s.msh'), notes: [] });
    expect(vcycle('run', 'case.yaml', '--no-output', '--method', 'supg')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/supg does not take three dimensions/) as string,
    });
  });
});
