import { type Case, type Point, readCase } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type PlaneMesh, readMeshFile, withGeometry } from '../src/index';
import { breaksOf } from '../src/meshing/breaks';
import { type CellMesh, cellMeshOf, type MeshRequest } from '../src/meshing/index';
import { readAnyMeshFile } from '../src/solid/index';

import { cornersOn, expectSound, facesOf } from './cell-meshes';
import { disc, type Domain, polygon, problemOn, rectangle } from './domains';
import { gmsh, gmshFile, rectangle as squares, type Sample } from './sample-files';
import { block } from './sample-solids';

type Boundaries = Case['boundaries'];

const wall = { type: 'wall' } as const;
const lid = (...velocity: (number | string)[]) => ({ type: 'wall' as const, velocity });
const periodic = (name: string) => ({ type: 'periodic' as const, with: name });
const SQUARE: Domain = { shape: 'box', size: [1, 1] };

function meshOn(
  domain: Domain,
  request: Partial<MeshRequest> = {},
  given: Boundaries = {},
  more: Partial<Case> = {},
  file?: PlaneMesh,
) {
  const problem = problemOn(domain, { boundaries: { default: wall, ...given }, ...more }, file);
  return cellMeshOf(problem, { across: 2, refinements: 0, cornerLayers: 0, ...request });
}
const countOf = ({ blocks }: CellMesh) => blocks.reduce((sum, { count }) => sum + count, 0);
const levels = (points: Point[], axis: number) =>
  [...new Set(points.map((point) => Number(point[axis].toFixed(9))))].sort((a, b) => a - b);
const verticesOf = (mesh: CellMesh) => [...facesOf(mesh).values()].flatMap(({ corners }) => corners);
/** The distance from a point to the nearest other vertex. */
const nearest = (mesh: CellMesh, point: Point) =>
  Math.min(
    ...verticesOf(mesh)
      .map((other) => Math.hypot(...other.map((x, axis) => x - point[axis])))
      .filter((gap) => gap > 1e-8),
  );
const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 997 }).map((k) => min + ((max - min) * k) / 997);

describe('an outline', () => {
  const shapes = fc.record({
    radii: fc.array(between(0.8, 2), { minLength: 5, maxLength: 7 }),
    bulge: between(-0.15, 0.3),
    hole: between(0.01, 0.33),
    across: between(1.5, 3),
    wallCell: fc.option(between(0.01, 0.3), { nil: undefined }),
    cornerLayers: fc.nat(2),
  });

  it('gets sound cells of its exact area, the same in other units and far from the origin', () => {
    fc.assert(
      fc.property(shapes, ({ radii, bulge, hole, wallCell, ...request }) => {
        const corners = radii.map((radius, k) =>
          [Math.cos, Math.sin].map((f) => radius * f((2 * Math.PI * k) / radii.length)),
        );
        const [[ax, ay], [bx, by]] = corners;
        const through = [(ax + bx + bulge * (by - ay)) / 2, (ay + by - bulge * (bx - ax)) / 2];
        const [sweep, chord] = [4 * Math.atan(bulge), Math.hypot(bx - ax, by - ay)];
        const area = corners.reduce(
          (sum, [x, y], k) =>
            sum + (x * corners[(k + 1) % radii.length][1] - y * corners[(k + 1) % radii.length][0]) / 2,
          ((sweep - Math.sin(sweep)) * chord ** 2) / 8 / Math.sin(sweep / 2) ** 2 - Math.PI * hole ** 2,
        );
        const [plain, moved] = [
          [1, 0],
          [1e-3, 0.7],
        ].map(([unit, origin]) => {
          const place = (point: number[]) => point.map((x) => origin + unit * x);
          const edges = polygon(corners.map(place)).map((edge, k) =>
            k > 0 ? edge : { ...edge, through: place(through) },
          );
          const holes = [disc('pin', place([0, 0]), unit * hole)];
          return meshOn(
            { shape: 'outline', edges, holes },
            { ...request, wallCell: wallCell && unit * wallCell },
          );
        });
        expect(expectSound(plain, 1e-12, 4).volume).toBeCloseTo(area, 6);
        for (const point of cornersOn(plain, 'pin')) expect(Math.hypot(...point)).toBeCloseTo(hole, 12);
        expect(moved.blocks).toEqual(plain.blocks);
      }),
      { seed: 1, numRuns: 3, endOnFailure: true },
    );
  });

  it('is coarse round a cylinder, with stretched quadrilaterals in the channel and on the walls', () => {
    const edges = rectangle(0, 0, 2.2, 0.41).map((edge, k) => ({
      ...edge,
      name: ['wall', 'out', 'wall', 'in'][k],
    }));
    const domain: Domain = { shape: 'outline', edges, holes: [disc('pin', [0.2, 0.2], 0.05)] };
    const ends = {
      in: { type: 'inlet', profile: 'developed', meanVelocity: 1 },
      out: { type: 'outlet' },
    } as const;
    const count = countOf(meshOn(domain, { across: 3 }, ends));
    expect(count > 100 && count < 200).toBe(true);
    const mesh = meshOn(domain, { wallCell: 0.01 }, ends);
    expect(expectSound(mesh, 1e-12, 4).volume).toBeCloseTo(2.2 * 0.41 - Math.PI * 0.05 ** 2, 8);
    expect([levels(cornersOn(mesh, 'out'), 0), levels(cornersOn(mesh, 'out'), 1)[1]]).toEqual([
      [2.2],
      expect.closeTo(0.01, 2),
    ]);
  });

  it('gets a tensor grid if its edges follow the axes, with layers at the step alone', () => {
    const domain: Domain = {
      shape: 'outline',
      edges: polygon([
        [0, 1],
        [2, 1],
        [2, 0],
        [9, 0],
        [9, 2],
        [0, 2],
      ]),
    };
    const [plain, graded] = [0, 3].map((cornerLayers) => meshOn(domain, { cornerLayers }));
    expect(expectSound(graded).volume).toBeCloseTo(16, 8);
    expect([graded.blocks.length, countOf(graded) - countOf(plain)]).toEqual([1, 3 * 3 * 2]);
    expect(nearest(graded, [2, 1])).toBeCloseTo(nearest(plain, [2, 1]) / 64, 12);
  });

  it.each([0, 0.4])('pairs periodic faces, with walls that lean by %f', (lean) => {
    const edges = polygon([
      [0, 0],
      [2, lean],
      [2, 1 + lean],
      [0, 1],
    ]).map((edge, k) => ({ ...edge, name: ['wall', 'b', 'wall', 'a'][k] }));
    const domain: Domain = { shape: 'outline', edges, holes: [disc('pin', [0.3, 0.5], 0.1)] };
    const mesh = meshOn(domain, { wallCell: 0.05 }, { a: periodic('b'), b: periodic('a') });
    expectSound(mesh, 1e-12, 2);
    expect(mesh.periodic.map(({ faces, shift }) => [faces.length, Math.hypot(...shift)])).toEqual([
      [mesh.boundaries.get('a')?.length, expect.closeTo(Math.hypot(2, lean), 12)],
    ]);
  });
});

describe('a grid', () => {
  it.each<[string, Domain, number]>([
    ['an annulus', { shape: 'annulus', innerRadius: 1, outerRadius: 3, offset: 1.5 }, 8 * Math.PI],
    ['a mirrored mapping', { shape: 'mapped', x: 'eta*(1 + xi^2)', y: 'xi' }, 4 / 3],
    ['a sector', { shape: 'mapped', x: 'xi*cos(2*eta)', y: 'xi*sin(2*eta)' }, 1],
    ['a lens', { shape: 'mapped', x: 'xi', y: 'eta*xi*(1 - xi)' }, 1 / 6],
    ['a kinked mapping', { shape: 'mapped', x: '3*xi', y: 'eta*(1 + abs(xi - 0.3))' }, 3 * 1.29],
  ])('fills %s', (_, domain, area) => {
    expect(expectSound(meshOn(domain, { cornerLayers: 1 }), 1e-12, 4).volume).toBeCloseTo(area, 6);
  });

  it('joins the seam of a ring', () => {
    const ring: Domain = { shape: 'mapped', x: '(1 + eta)*cos(2*pi*xi)', y: '(1 + eta)*sin(2*pi*xi)' };
    const mesh = meshOn(ring, {}, { left: periodic('right'), right: periodic('left') });
    expect([expectSound(mesh).volume, mesh.periodic]).toEqual([expect.closeTo(3 * Math.PI, 6), []]);
  });

  it('has exactly the cells that are asked for, or says that they are too few', () => {
    const domain: Domain = { ...SQUARE, parts: { slot: 'y < 0.001 and x > 0.3 and x < 0.4' } };
    const mesh = meshOn(domain, { cells: [5, 4] }, {}, { solve: { grading: 'uniform' } });
    expect([countOf(mesh), levels(cornersOn(mesh, 'slot'), 0), levels(verticesOf(mesh), 1).length]).toEqual([
      20,
      [0.3, 0.4],
      5,
    ]);
    expect(() => meshOn(domain, { cells: [2, 4] })).toThrow(/solve.cells: are too few/);
    expect(() => meshOn({ shape: 'outline', edges: rectangle(0, 0, 1, 1) }, { cells: [2, 4] })).toThrow(
      /no directions/,
    );
  });

  it('grows from the walls by about 2 at most', () => {
    const ys = levels(verticesOf(meshOn(SQUARE, { wallCell: 1e-3 })), 1);
    const steps = ys.slice(1).map((y, k) => y - ys[k]);
    expect(steps[0]).toBeCloseTo(1e-3, 3);
    expect(Math.max(...steps.slice(1).map((step, k) => step / steps[k]))).toBeLessThan(2.1);
  });

  it('has a vertex at a kink in the data, and small cells at a narrow feature', () => {
    const mesh = meshOn(
      SQUARE,
      {},
      { top: lid('max(0, (x - 0.37)*(1 - x))', 0), left: lid(0, 'exp(-((y - 0.6)/0.005)^2)') },
    );
    expect(levels(cornersOn(mesh, 'top'), 0)).toContain(0.37);
    expect(nearest(mesh, [0, 0.6])).toBeLessThan(0.006);
  });

  it.each<[string, (t: number) => number, number[]]>([
    ['a jump', (t) => Math.sin(9 * t) + Number(t > 0.3), [0.3]],
    ['kinks', (t) => Math.abs((t - 0.25) * (t - 0.7)), [0.25, 0.7]],
    ['a jump in curvature', (t) => Math.cos(4 * Math.max(0, t - 0.41)), [0.41]],
    ['nothing in a narrow bump', (t) => Math.exp(-(((t - 0.4) / 0.002) ** 2)), []],
  ])('finds %s', (_, f, places) => {
    expect(breaksOf(f)).toEqual(places.map((place) => expect.closeTo(place, 5) as number));
  });
});

describe('a solid', () => {
  it.each<Domain>([
    { shape: 'box', size: [1, 1, 1] },
    { ...SQUARE, extrude: 1 },
  ])('has layers along the edges of a lid', (domain) => {
    const mesh = meshOn(domain, { cornerLayers: 1 }, { top: lid(1, 0, 0) });
    expect(expectSound(mesh, 1e-12, 2).volume).toBeCloseTo(1, 8);
    const both = [0, 0.125, 0.5, 0.875, 1];
    expect([0, 1, 2].map((axis) => levels(verticesOf(mesh), axis))).toEqual([
      both,
      both.toSpliced(1, 1),
      both,
    ]);
  });

  it("names a box's parts", () => {
    const mesh = meshOn({
      shape: 'box',
      size: [1, 1, 1],
      parts: { vent: 'x < 0.001 and y > 0.3 and z < 0.6' },
    });
    expectSound(mesh, 1e-12, 2);
    const [xs, ys, zs] = [0, 1, 2].map((axis) => levels(cornersOn(mesh, 'vent'), axis));
    expect([xs[0], ys[0], zs.at(-1)]).toEqual([0, 0.3, 0.6]);
  });

  it('is extruded in prisms and hexahedra, with periodic ends', () => {
    const domain: Domain = {
      shape: 'outline',
      edges: rectangle(0, 0, 1, 1),
      holes: [disc('pin', [0.5, 0.5], 0.2)],
      extrude: 0.3,
    };
    const mesh = meshOn(domain, {}, { back: periodic('front'), front: periodic('back') });
    expect(expectSound(mesh, 1e-12, 2).volume).toBeCloseTo(0.3 * (1 - 0.04 * Math.PI), 4);
    expect(mesh.blocks.map(({ shape }) => shape)).toEqual(['prism', 'hexahedron']);
    expect(mesh.periodic.map(({ shift }) => Math.abs(shift[2]))).toEqual([expect.closeTo(0.3, 12)]);
  });

  it('is refined from a file, with its regions and periodic faces', () => {
    const read = readAnyMeshFile(gmshFile(block({ size: [2, 1, 2], kind: 'mixed', seed: 3 }), 2.2));
    const boundaries = { default: wall, left: periodic('right'), right: periodic('left') };
    const problem = readCase({
      physics: { model: 'incompressible', viscosity: 1 },
      domain: { shape: 'mesh', file: 'm' },
      boundaries,
    });
    const mesh = cellMeshOf(
      withGeometry(problem, () => read),
      { across: 2, refinements: 1, cornerLayers: 2 },
    );
    const { volumes } = expectSound(mesh, 1e-12, 2);
    expect(mesh.regions.get('lower')?.reduce((sum, cell) => sum + volumes[cell], 0)).toBeCloseTo(2, 8);
    expect(mesh.periodic[0].faces).toHaveLength(mesh.boundaries.get('left')?.length ?? 0);
  });
});

describe('a plane file', () => {
  const meshOf = (sample: Sample, request: Partial<MeshRequest>, given: Boundaries) =>
    meshOn(
      { shape: 'mesh', file: 'm' },
      request,
      given,
      {},
      (readMeshFile(gmsh(sample, 4.1)) as { mesh: PlaneMesh }).mesh,
    );
  const sample = squares(4, 4);

  it.each([0, 1])('has layers at both tips of a short baffle, after %i refinements', (refinements) => {
    const edges = {
      ...sample.edges,
      plate: [
        [7, 12],
        [12, 17],
      ],
    };
    const mesh = meshOf({ ...sample, edges }, { refinements, cornerLayers: 2 }, { plate: wall });
    expect(expectSound(mesh, 1e-12, 2).volume).toBeCloseTo(16, 6);
    for (const y of [1, 3]) expect(nearest(mesh, [2, y])).toBeCloseTo(1 / 16 / 2 ** refinements, 6);
  });

  it('is refused if its periodic faces do not match', () => {
    const edges = { ...sample.edges, out: [4, 9, 14, 19].map((node) => [node, node + 5]) };
    const pair = { 'in flow': periodic('out'), out: periodic('in flow') };
    expect(meshOf({ ...sample, edges }, {}, pair).periodic[0].images).toHaveLength(4);
    const points = sample.points.with(9, [4, 1.2, 0]);
    expect(() => meshOf({ ...sample, edges, points }, {}, pair)).toThrow(
      /the face of .* at \(.*cannot be periodic/,
    );
  });
});
