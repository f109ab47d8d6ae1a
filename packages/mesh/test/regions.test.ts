import type { Case } from '@vcycle/core';
import { describe, expect, it } from 'vitest';
import { type CellMesh, cellMeshOf, type MeshRequest } from '../src/meshing/index';
import { expectSound } from './cell-meshes';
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

function expectSizes(mesh: CellMesh, sizes: Record<string, number>) {
  const { volumes } = expectSound(mesh, 1e-11);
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
    }
  });
});
