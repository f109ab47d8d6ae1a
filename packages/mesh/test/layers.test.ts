import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  layered,
  refine,
  subdivided,
  triangulate,
  type Triangulation,
  weightsBetween,
} from '../src/triangles/index';
import { disc, polygon, problemOn, rectangle } from './domains';

function areasOf({ points, cells }: Triangulation): number[] {
  return Array.from({ length: cells.length / 6 }, (_, cell) => {
    const [a, b, c] = [0, 1, 2].map((k) => 2 * cells[6 * cell + k]);
    return (
      ((points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
        (points[c] - points[a]) * (points[b + 1] - points[a + 1])) /
      2
    );
  });
}

it('lays conforming layers on any walls, with no folded cell, and the true area', () => {
  const cases = fc.record({
    radius: fc.double({ min: 0.1, max: 0.6, noNaN: true }),
    tip: fc.double({ min: 0.05, max: 0.8, noNaN: true }),
    walls: fc.array(fc.boolean(), { minLength: 4, maxLength: 4 }),
    parts: fc.integer({ min: 1, max: 5 }),
    digits: fc.integer({ min: 1, max: 7 }),
    adapted: fc.boolean(),
  });
  fc.assert(
    fc.property(cases, ({ radius, tip, walls, parts, digits, adapted }) => {
      const wedge = {
        name: 'wedge',
        edges: polygon(
          [
            [3, 0.6],
            [4.5, 0.6],
            [3, 0.6 + tip],
          ],
          'wedge',
        ),
      };
      const first = triangulate(
        problemOn({
          shape: 'outline',
          edges: rectangle(0, 0, 5, 2),
          holes: [disc('disc', [1.2, 1], radius), wedge],
        }),
      );
      const marks = Uint8Array.from({ length: first.cells.length / 6 }, (_, cell) => Number(cell % 7 === 0));
      const coarse = adapted ? refine(first, marks) : first;
      const thinnest = new Float64Array(coarse.points.length / 2).fill(10 ** -digits);
      const mesh = subdivided(
        layered(
          coarse,
          coarse.rims.map((_, rim) => walls.at(rim) ?? true),
          thinnest,
        ),
        parts,
      );

      const areas = areasOf(mesh);
      expect(areas.reduce((a, b) => Math.min(a, b))).toBeGreaterThan(0);
      const lost = areas.reduce((sum, area) => sum + area) - (10 - Math.PI * radius ** 2 - 0.75 * tip);
      expect(Math.abs(lost)).toBeLessThan((0.1 * radius ** 2) / parts ** 2);
      const uses = new Uint8Array(mesh.points.length / 2);
      mesh.cells.forEach((node, slot) => (uses[node] += Number(slot % 6 >= 3)));
      for (const { nodes } of mesh.rims) nodes.forEach((node, k) => (uses[node] += k % 2));
      expect(uses.subarray(mesh.cornerCount).every((count) => count === 2)).toBe(true);
    }),
    { seed: 1, numRuns: 8 },
  );
});

it('interpolates between any two subdivisions', () => {
  const coarse = triangulate(problemOn({ shape: 'box', size: [2, 1] }));
  const patches = layered(
    coarse,
    coarse.rims.map(() => false),
    [],
  );
  for (const [from, to] of [
    [2, 3],
    [6, 4],
  ].map((pair) => pair.map((parts) => subdivided(patches, parts)))) {
    const { nodes, weights } = weightsBetween(from, to);
    for (let slot = 0; slot < 2 * to.cornerCount; slot++) {
      const own = [0, 1, 2].map((k) => 3 * (slot >> 1) + k);
      expect(
        own.reduce((sum, k) => sum + weights[k] * from.points[2 * nodes[k] + (slot & 1)], 0),
      ).toBeCloseTo(to.points[slot], 12);
    }
  }
});
