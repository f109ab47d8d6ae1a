import { cellAt, readCase } from '@vcycle/core';
import { airfoilMeshes, describeMesh, readMeshFile, withGeometry } from '@vcycle/mesh';
import fc from 'fast-check';
import { expect, it } from 'vitest';

function meshesOf(
  section: { naca: string } | { file: string },
  reynolds?: number,
  angleOfAttack = 0,
  text = '',
) {
  const problem = readCase({
    physics: {
      model: 'compressible',
      mach: 0.3,
      angleOfAttack,
      ...(reynolds && { reynolds, turbulence: 'spalart-allmaras' }),
    },
    domain: { shape: 'airfoil', ...section },
    boundaries: { airfoil: { type: 'wall' }, farfield: { type: 'farfield' } },
  });
  return airfoilMeshes(withGeometry(problem, (name) => readMeshFile(new TextEncoder().encode(text), name)));
}

it('meshes any NACA section with convex cells, as many as it said', () => {
  const within = (min: number, max: number) => fc.integer({ min, max });
  fc.assert(
    fc.property(
      within(0, 8),
      within(2, 6),
      within(4, 30),
      within(-20, 20),
      fc.constantFrom(undefined, 1e5, 1e8),
      (camber, crest, thickness, angle, reynolds) => {
        const meshes = meshesOf(
          { naca: `${camber}${crest}${String(thickness).padStart(2, '0')}` },
          reynolds,
          angle,
        );
        const { nodes, notes, boundaries } = describeMesh(meshes.mesh(6).mesh);
        expect([nodes, notes, boundaries.airfoil.edges]).toEqual([meshes.describe(6).nodes, [], 48]);
      },
    ),
    { seed: 1, numRuns: 12 },
  );
});

it('puts cells at shocks, several times as small and still convex', () => {
  const place = fc.integer({ min: 1, max: 63 }).map((step) => step / 64);
  const sections = fc.constantFrom('0012', '4415', '2406');
  fc.assert(
    fc.property(
      sections,
      place,
      fc.option(place, { nil: undefined }),
      fc.boolean(),
      (naca, upper, lower, viscous) => {
        const plain = meshesOf({ naca }, viscous ? 1e7 : undefined, 2);
        const focused = plain.focusedOn({ upper, lower });
        const { mesh, blocks } = focused.mesh(6);
        expect(describeMesh(mesh)).toMatchObject({ nodes: focused.describe(6).nodes, notes: [] });
        const [small, usual] = [blocks, plain.mesh(6).blocks].map(([{ places }]) => {
          const cell = cellAt(places, upper);
          return places[cell + 1] - places[cell];
        });
        expect(small / usual).toBeLessThan(upper > 0.2 && upper < 0.8 ? 0.35 : 1);
      },
    ),
    { seed: 1, numRuns: 8 },
  );
});

it('keeps the nodes of a mesh in the one twice as fine', () => {
  const meshes = meshesOf({ naca: '2412' }, 1e6);
  const [coarse, fine] = [6, 12].map((size) => meshes.mesh(size));
  const pointOf = ({ mesh, blocks: [{ nodes, columns }] }: typeof fine, i: number, j: number) =>
    mesh.points[2 * nodes[i + columns * j] + 1];
  for (let k = 0; k < 36; k++) expect(pointOf(fine, 4 * k, 2 * k)).toBeCloseTo(pointOf(coarse, 2 * k, k), 9);
});

it('fills the wake behind a thick, rounded trailing edge', () => {
  const rows = Array.from({ length: 61 }, (_, k) => 0.3 + (k / 60) * (2 * Math.PI - 0.6));
  const text = [
    'flat back',
    ...rows.map(
      (angle) => `${(0.5 + 0.5 * Math.cos(angle)).toFixed(6)} ${(0.2 * Math.sin(angle)).toFixed(6)}`,
    ),
  ].join('\n');
  const { mesh, blocks } = meshesOf({ file: 'own.dat' }, 3e6, 5, text).mesh(8);
  expect(blocks).toHaveLength(2);
  expect(describeMesh(mesh).boundaries.airfoil.length).toBeCloseTo(2.29, 1);
});
