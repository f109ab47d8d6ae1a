import { tensorMesh } from '@vcycle/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { contours, type Polyline, simplify } from '../src/plots/contours';

const area = (rings: Polyline[]) =>
  rings.reduce(
    (sum, ring) =>
      sum + ring.slice(1).reduce((twice, [x, y], k) => twice + ring[k][0] * y - x * ring[k][1], 0) / 2,
    0,
  );

function square(cells: number) {
  const axis = Float64Array.from({ length: cells + 1 }, (_, k) => k / cells);
  return tensorMesh({ x: axis, y: axis });
}

describe('contours', () => {
  it('enclose the right areas, following the boundary where they meet it', () => {
    const mesh = square(60);
    const radii = Float64Array.from({ length: 61 ** 2 }, (_, k) =>
      Math.hypot(mesh.points[2 * k] - 0.5, mesh.points[2 * k + 1]),
    );
    const [all, outside] = contours(mesh, radii, [-Infinity, 0.4], true).map(area);
    expect(all).toBeCloseTo(1, 12);
    expect(outside).toBeCloseTo(1 - 0.08 * Math.PI, 3);
    expect(contours(mesh, radii, [0.4], false)[0]).toHaveLength(1);
  });

  it('close, and shrink as the level rises, for any values', () => {
    const property = fc.property(
      fc.array(fc.integer({ min: 0, max: 4 }), { minLength: 36, maxLength: 36 }),
      (values) => {
        const regions = contours(square(5), Float64Array.from(values), [0, 0.5, 2, 3.5, 5], true);
        for (const ring of regions.flat()) expect(ring.at(-1)).toEqual(ring[0]);
        const areas = regions.map(area);
        expect(areas.every((size, k) => k === 0 || size <= areas[k - 1] + 1e-12)).toBe(true);
        expect([areas[0], areas[4]]).toEqual([expect.closeTo(1, 12), 0]);
      },
    );
    fc.assert(property, { seed: 8, numRuns: 200 });
  });

  it('lose only points that add nothing', () => {
    const corner: Polyline = [
      [0, 0],
      [1, 0.01],
      [2, 0],
      [2, 1],
      [2, 2],
    ];
    expect(simplify(corner, 0.1)).toEqual([
      [0, 0],
      [2, 0],
      [2, 2],
    ]);
  });
});
