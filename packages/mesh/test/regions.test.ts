import type { Case, Problem } from '@vcycle/core';
import { flowModel, singularitiesOf, strongestHeatSingularity } from '@vcycle/core/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  type CellMesh,
  cellMeshOf,
  type MeshRequest,
  refined,
  singularVertices,
  withLayers,
} from '../src/meshing/index';
import { expectSound, facesOf } from './cell-meshes';
import { disc, type Domain, problemOn } from './domains';

const REQUEST: MeshRequest = { across: 2, refinements: 0, cornerLayers: 0 };
const [SOLID, POROUS] = [{ type: 'solid' }, { type: 'porous', permeability: 1 }] as const;
const { PI } = Math;

const shape = (name: string, ...corners: number[][]) => ({ name, edges: corners.map((from) => ({ from })) });
const block = (name: string, x: number, y: number, width: number, height: number) =>
  shape(name, [x, y], [x + width, y], [x + width, y + height], [x, y + height]);
type Regions = NonNullable<Extract<Domain, { shape: 'box' }>['regions']>;
const box = (...regions: Regions) => ({ shape: 'box' as const, size: [4, 2], regions });
const channel = (regions: Regions, holes: Regions = []): Domain => ({
  shape: 'outline',
  edges: block('', 0, 0, 4, 2).edges.map((edge, k) => ({
    ...edge,
    name: ['bottom', 'right', 'top', 'left'][k],
  })),
  holes,
  regions,
});
const bump = { name: 'a', edges: [{ from: [1, 0] }, { from: [2, 0], through: [1.5, 0.5] }] };
const periodic: Partial<Case> = {
  boundaries: { left: { type: 'periodic', with: 'right' }, default: { type: 'wall' } },
};

function expectSizes(mesh: CellMesh, sizes: Record<string, number>, unit = 1) {
  const { volumes } = expectSound(mesh, 1e-11 * unit);
  expect([...mesh.regions.keys()].sort()).toEqual(Object.keys(sizes).sort());
  for (const [name, cells] of mesh.regions)
    expect(cells.reduce((sum, cell) => sum + volumes[cell], 0) / sizes[name]).toBeCloseTo(1, 6);
}

const DOMAINS: Record<string, [Domain, Record<string, number>, Partial<Case>?]> = {
  discs: [channel([disc('a', [1, 1], 0.3), disc('b', [2, 0.8], 0.3)]), { a: 0.09 * PI, b: 0.09 * PI }],
  'a periodic slab': [box(block('a', 0, 0, 4, 0.4)), { a: 1.6 }, periodic],
  'a periodic slab and a disc': [
    box(block('a', 0, 0, 4, 0.4), disc('b', [2, 1], 0.2)),
    { a: 1.6, b: 0.04 * PI },
    periodic,
  ],
  'a thin wall': [box(block('a', 0, 1, 4, 0.02)), { a: 0.08 }],
  'a fin beside a disc': [box(block('a', 1, 0, 0.01, 1), disc('b', [2, 1], 0.2)), { a: 0.01, b: 0.04 * PI }],
  'a slanted fin': [box(shape('a', [1, 0], [1.01, 0], [1.51, 1], [1.5, 1])), { a: 0.01 }],
  'part of an edge in common': [
    box(block('a', 1, 0, 2, 0.5), block('b', 1.5, 0.5, 0.5, 1)),
    { a: 1, b: 0.5 },
  ],
  'a corner in common': [box(shape('a', [1, 0], [2, 1], [1, 1]), block('b', 2, 1, 1, 1)), { a: 0.5, b: 1 }],
  'a core in a cladding': [
    box(disc('a', [2, 1], 0.5), disc('b', [2, 1], 0.45)),
    { a: 0.0475 * PI, b: 0.2025 * PI },
  ],
  'two coatings': [
    channel([disc('a', [2, 1], 0.5), disc('b', [2, 1], 0.49)], [disc('bore', [2, 1], 0.48)]),
    { a: 0.0099 * PI, b: 0.0097 * PI },
    { regions: { a: SOLID, b: SOLID } },
  ],
  'a periodic coating': [
    box(block('a', 0, 0, 4, 0.01), disc('b', [2, 1], 0.2)),
    { a: 0.04, b: 0.04 * PI },
    periodic,
  ],
  'a frame': [
    box(
      shape('a', [2, 0.2], [2.8, 1], [2, 1.8], [1.2, 1]),
      shape('b', [2, 0.22], [2.78, 1], [2, 1.78], [1.22, 1]),
    ),
    { a: 0.0632, b: 1.2168 },
  ],
  'a tapered fin on its base': [
    box(shape('a', [1, 0], [2, 0], [2, 0.3], [1.52, 0.3], [1.51, 1.3], [1.49, 1.3], [1.48, 0.3], [1, 0.3])),
    { a: 0.33 },
  ],
  'a core listed first': [box(block('b', 1, 1, 1, 0.5), block('a', 1, 0.5, 2, 1)), { a: 1.5, b: 0.5 }],
  'a pipe round a hole': [channel([disc('a', [2, 1], 0.5)], [disc('bore', [2, 1], 0.3)]), { a: 0.16 * PI }],
  'a bump': [box(bump), { a: PI / 8 }],
  'half of a disc': [
    box(disc('a', [2, 1], 0.5), {
      name: 'b',
      edges: [{ from: [2, 0.5], through: [2.5, 1] }, { from: [2, 1.5] }],
    }),
    { a: PI / 8, b: PI / 8 },
  ],
  'the whole domain': [channel([block('a', 0, 0, 4, 2)], [disc('bore', [2, 1], 0.5)]), { a: 8 - PI / 4 }],
  'an extruded box': [{ ...box(bump), extrude: 2 }, { a: PI / 4 }],
  'a box of three sizes': [{ ...box(block('a', 0, 0, 4, 0.4)), size: [4, 2, 3] }, { a: 4.8 }],
};

describe('regions of a box or an outline', () => {
  it.each(Object.entries(DOMAINS))('are followed by the mesh: %s', (_, [domain, sizes, more]) => {
    for (const [a, wallCell] of [[SOLID], [SOLID, 0.03], [POROUS, 0.03]] as const) {
      const problem = problemOn(domain, { regions: { a }, ...more });
      for (const [name, size] of Object.entries(sizes))
        expect(problem.shape?.regions?.get(name)?.size).toBeCloseTo(size, 12);
      const mesh = cellMeshOf(problem, { ...REQUEST, wallCell });
      expectSizes(mesh, sizes);
      if (!wallCell) expect(mesh.vertexCount).toBeLessThan(250);
    }
  });

  it('keep their sizes and places in any arrangement and units, and through refinement', () => {
    const fraction = fc.integer({ min: 0, max: 100 }).map((k) => k / 100);
    const piece = fc.record({
      kind: fc.constantFrom('disc', 'fin', 'wedge', 'dome'),
      material: fc.constantFrom<NonNullable<Case['regions']>[string]>(SOLID, POROUS, { type: 'fluid' }),
      ...{ a: fraction, b: fraction, standing: fc.boolean() },
    });
    const drawn = fc.tuple(
      fc.array(piece, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(1e-3, 1, 70),
      fc.boolean(),
    );
    fc.assert(
      fc.property(drawn, ([pieces, unit, layered]) => {
        const at = (x: number, y: number) => [unit * (x + 5), unit * (y - 0.3)];
        const outline = (name: string, ...corners: number[][]) =>
          shape(name, ...corners.map(([x, y]) => at(x, y)));
        const regions: Regions = [outline('base', [0, 0], [4, 0], [4, 0.3], [0, 0.3])];
        const sizes: Record<string, number> = { base: 1.2 * unit ** 2 };
        pieces.forEach(({ kind, a, b, standing }, k) => {
          const [name, x, y, width, height] = [
            `r${k}`,
            k,
            standing ? 0.3 : 0.6,
            0.01 + 0.99 * a ** 3,
            0.2 + b,
          ];
          const [foot, radius] = [
            [
              [x, y],
              [x + width, y],
            ],
            width / 2,
          ];
          const dome = [
            { from: at(x, y) },
            { from: at(x + width, y), through: at(x + radius, y + radius / 2) },
          ];
          const [region, area] = {
            disc: [disc(name, at(x + 0.5, 1 + b / 3), 0.8 * unit * radius), 0.64 * PI * radius ** 2] as const,
            fin: [outline(name, ...foot, [x + width, y + height], [x, y + height]), width * height] as const,
            wedge: [outline(name, ...foot, [x + radius, y + height]), radius * height] as const,
            dome: [{ name, edges: dome }, (1.5625 * Math.asin(0.8) - 0.75) * radius ** 2] as const,
          }[kind];
          regions.push(region);
          sizes[name] = area * unit ** 2;
        });
        const materials = Object.fromEntries(pieces.map(({ material }, k) => [`r${k}`, material]));
        const problem = problemOn(
          { shape: 'box', origin: at(0, 0), size: [4 * unit, 2 * unit], regions },
          { regions: { base: SOLID, ...materials } },
        );
        const mesh = cellMeshOf(problem, {
          ...REQUEST,
          cornerLayers: 1,
          wallCell: layered ? 0.1 * unit : undefined,
        });
        const edges = Int32Array.from(
          [...facesOf(mesh).values()].flatMap(({ vertices }, k) => (k % 17 ? [] : vertices)),
        );
        const finer = refined(mesh, { edges, corners: singularVertices(mesh, problem) }, problem).mesh;
        expectSizes(finer, sizes, unit);
        const all = [...(problem.shape?.regions ?? [])];
        for (const [name, { size, points }] of all) {
          expect(size / sizes[name]).toBeCloseTo(1, 10);
          for (const point of points.slice(0, 8))
            expect(all.flatMap(([other, region]) => (region.contains(point) ? other : []))).toEqual([name]);
        }
      }),
      { seed: 1, numRuns: 10 },
    );
  });

  it('take the counts of a grid, if they follow the axes', () => {
    const counted = (region: Regions[number]) =>
      cellMeshOf(problemOn(box(region)), { ...REQUEST, cells: [7, 5] });
    expect(counted(block('a', 1, 0, 1, 0.3)).blocks).toMatchObject([{ count: 35 }]);
    expect(() => counted(bump)).toThrow(/solve.cells: a grid cannot follow/);
  });

  const solid = { regions: { a: SOLID } };
  const flowing = (left: Case['boundaries'][string]) => ({
    ...solid,
    boundaries: { left, top: { type: 'outlet' }, default: { type: 'wall' } } as const,
  });
  const inlet = { type: 'inlet', profile: 'developed', meanVelocity: 1 } as const;
  const slab = block('a', 0, 0, 4, 0.5);
  it.each<[RegExp, Domain, Partial<Case>?]>([
    [/b crosses the region a near/, box(disc('a', [1, 1], 0.5), disc('b', [1.5, 1], 0.5))],
    [/b crosses the region a near/, box(block('a', 0, 0, 2, 1), block('b', 1, 0, 2, 1))],
    [/a crosses the boundary near \(4, /, box(disc('a', [3.9, 1], 0.5))],
    [/a crosses the hole bore/, channel([block('a', 1, 0, 1, 1)], [disc('bore', [2, 1], 0.3)])],
    [/a lies outside the domain/, box(block('a', 0, -1, 4, 1))],
    [/a touches the boundary in a cusp/, box(disc('a', [1, 0.5], 0.5))],
    [/b touches the region a in a cusp/, box(disc('a', [1, 1], 0.5), disc('b', [2, 1], 0.5))],
    [/b takes the place of the region a/, box(disc('a', [1, 1], 0.5), disc('b', [1, 1], 0.5))],
    [/fill all of the region a/, box(block('a', 0, 0, 2, 1), block('b', 0, 0, 1, 1), block('c', 1, 0, 1, 1))],
    [/a crosses or touches itself/, box(shape('a', [1, 1], [2, 1], [1, 1.5], [2, 1.5]))],
    [/too thin/, box(block('a', 0, 1, 4, 1e-7))],
    [/an earlier region is called a/, box(slab, disc('a', [1, 1], 0.2))],
    [/top is the name of a boundary/, box(disc('top', [1, 1], 0.2))],
    [/takes no name/, box({ name: 'a', edges: slab.edges.map((edge) => ({ ...edge, name: 'b' })) })],
    [/no region secnd[^]*second/, box(disc('second', [1, 1], 0.2)), { regions: { secnd: SOLID } }],
    [/no region a[^]*domain.regions/, box(), solid],
    [/left is of type inlet, but bounds the solid a[^]*domain.parts/, box(slab), flowing(inlet)],
    [/left is a moving wall/, box(slab), flowing({ type: 'wall', velocity: [0, 1] })],
    [/fluid on its partner/, box(block('a', 0, 0, 1, 1)), { ...solid, ...periodic }],
  ])('are refused: %s', (message, domain, more) => {
    expect(() => cellMeshOf(problemOn(domain, more), REQUEST)).toThrow(message);
  });

  it('are a still wall to a developed inlet, whatever their own sides are', () => {
    const { boundaries } = flowing(inlet);
    const problem = problemOn(
      { ...box(slab), parts: { end: 'x < 1e-9 and y < 0.5' } },
      { ...solid, boundaries: { ...boundaries, end: { type: 'slip' } } },
    );
    const speed = flowModel(problem).conditions.get('left')?.velocity?.[0];
    expect([0.5, 1.25].map((y) => speed?.at([0, y]))).toEqual([expect.closeTo(0, 9), expect.closeTo(1.5, 9)]);
  });

  it("have ends of their own where fluid passes through an extrusion's", () => {
    const boundaries = {
      back: { ...inlet, meanVelocity: undefined, flowRate: 3 },
      front: { type: 'outlet' },
      default: { type: 'wall' },
    } as const;
    const problem = problemOn({ ...box(slab), extrude: 3 }, { ...solid, boundaries });
    expect(flowModel(problem).conditions.get('back')?.developed?.meanVelocity).toBeCloseTo(0.5, 9);
    const mesh = cellMeshOf(problem, REQUEST);
    expect([...mesh.boundaries.keys()].sort()).toEqual([...problem.boundaries.keys()].sort());
    const solidCells = [...(mesh.regions.get('a') ?? [])];
    for (const [name, isSolid] of [
      ['a_back', true],
      ['back', false],
    ] as const)
      for (const face of mesh.boundaries.get(name) ?? [])
        expect(solidCells.includes(Math.floor(face / 6))).toBe(isSolid);
  });
});

describe('the singular corners of regions', () => {
  const physics = {
    model: 'incompressible',
    viscosity: 1,
    heat: { conductivity: 1, specificHeat: 1 },
  } as const;
  const metal = { type: 'solid', conductivity: 100 } as const;
  const heated = (domain: Domain, regions: Case['regions'], boundaries: Case['boundaries'] = {}) =>
    problemOn(domain, {
      physics,
      regions,
      boundaries: { top: { type: 'wall', temperature: 0 }, default: { type: 'wall' }, ...boundaries },
    });
  const unbounded = (problem: Problem, field: 'shearRate' | 'nusselt') =>
    singularitiesOf(flowModel(problem), () => 0)
      .flatMap((own) => (own.unbounded.includes(field) ? own.at.join() : []))
      .sort();
  function layered(problem: Problem): string[] {
    const mesh = cellMeshOf(problem, REQUEST);
    const singular = singularVertices(mesh, problem);
    const places = [...facesOf(mesh).values()].flatMap(({ vertices, corners }) =>
      corners.filter((_, k) => singular.includes(vertices[k])),
    );
    const finer = withLayers(mesh, 1, problem);
    if (finer) expectSound(finer.mesh, 1e-11, 2);
    return [
      ...new Set(
        places.map((place) =>
          place
            .slice(0, 2)
            .map((x) => Number(x.toFixed(9)))
            .join(),
        ),
      ),
    ].sort();
  }
  const fin = box(block('a', 1, 0, 1, 1));

  it('are none on a disc or a slab', () => {
    expect(
      layered(heated(box(block('a', 0, 0, 4, 0.5), disc('b', [2, 1], 0.2)), { a: metal, b: metal })),
    ).toEqual([]);
  });

  it("are a fin's tips, also in an extrusion", () => {
    const problem = heated(fin, { a: metal });
    for (const found of [unbounded(problem, 'shearRate'), unbounded(problem, 'nusselt'), layered(problem)])
      expect(found).toEqual(['1,1', '2,1']);
    const slip = { type: 'slip' } as const;
    expect(layered(heated({ ...fin, extrude: 1 }, { a: metal }, { back: slip, front: slip }))).toEqual([
      '1,1',
      '2,1',
    ]);
  });

  it('are none between equal materials, and get layers alone where all is finite', () => {
    const halves = box(block('a', 0, 0, 1.5, 0.5), block('b', 1.5, 0, 2.5, 0.5));
    expect(layered(heated(halves, { a: metal, b: metal }))).toEqual([]);
    expect(layered(heated(halves, { a: metal, b: { ...metal, conductivity: 3 } }))).toEqual(['1.5,0.5']);
    for (const problem of [
      heated(fin, { a: POROUS }),
      heated(fin, { a: metal }, { bottom: { type: 'wall', heatFlux: 1 } }),
    ]) {
      expect(layered(problem)).toEqual(['1,0', '1,1', '2,0', '2,1']);
      expect(unbounded(problem, 'shearRate')).not.toContain('1,0');
    }
  });

  it('include where an interface meets the boundary at a slant', () => {
    const problem = heated(box(shape('a', [0, 0], [4, 0], [4, 1.5], [0, 0.2])), { a: metal });
    expect(unbounded(problem, 'nusselt')).toEqual(['4,1.5']);
    expect(unbounded(problem, 'shearRate')).toEqual([]);
  });

  it.each([0.1, 10, 1e4])(
    'have tan²(λπ/2) = 1/%s where a given temperature ends at a solid',
    (conductivity) => {
      const problem = heated(
        { ...box(block('a', 0, 0, 4, 0.5)), parts: { cold: 'x < 1e-9 and y > 0.5' } },
        { a: { type: 'solid', conductivity } },
        { cold: { type: 'wall', temperature: 0 } },
      );
      const exact = (2 / PI) * Math.atan(conductivity ** -0.5);
      expect((strongestHeatSingularity(flowModel(problem))?.exponent ?? 0) / exact).toBeCloseTo(1, 1);
    },
  );

  it('come with the line in a face across which the temperature jumps', () => {
    const back = { type: 'wall', temperature: 'if(y > 0.7, 1, 0)' } as const;
    const given = { back, top: { type: 'wall' } } as const;
    for (const domain of [
      { ...box(), size: [4, 2, 1] },
      { ...channel([]), extrude: 1 },
    ]) {
      const problem = heated(domain, undefined, given);
      expect(unbounded(problem, 'nusselt')).not.toEqual([]);
      expect(new Set(layered(problem).map((place) => place.split(',')[1]))).toEqual(new Set(['0.7']));
    }
  });

  it('come with those of a scalar that jumps, or stops being given', () => {
    const scalars = { dye: { diffusivity: 1 } };
    const inlet = { type: 'inlet', velocity: ['y*(2 - y)', 0], scalars: { dye: 'if(y > 0.7, 1, 0)' } };
    const problem = problemOn(
      { ...box(), parts: { patch: 'y < 1e-9 and x > 1 and x < 2' } },
      {
        physics: { model: 'incompressible', viscosity: 1, scalars },
        boundaries: {
          left: { ...inlet, type: 'inlet' },
          patch: { type: 'wall', scalars: { dye: 1 } },
          right: { type: 'outlet' },
          default: { type: 'wall' },
        },
      },
    );
    expect(layered(problem)).toEqual(['0,0.7', '1,0', '2,0']);
  });
});
