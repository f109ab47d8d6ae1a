import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeMesh } from '../src/index';
import {
  HALFWAY_WEIGHTS,
  periodicImages,
  refine,
  type Triangulation,
  triangulate,
} from '../src/triangles/index';
import { planeMeshOf, pointOf } from '../src/triangles/triangulation';
import { disc, type Domain, polygon, problemOn, rectangle } from './domains';

/** Assembling checks that the cells conform, and that none folds or overlaps. */
const described = (mesh: Triangulation) => describeMesh(planeMeshOf(mesh));

function leastAngle({ points, cells }: Triangulation): number {
  let least = 180;
  for (let slot = 0; slot < cells.length; slot += slot % 6 === 2 ? 4 : 1) {
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(points, cells[slot - (slot % 6) + ((slot + k) % 3)]));
    const [p, q] = [b, c].map((end) => [end[0] - a[0], end[1] - a[1]]);
    least = Math.min(
      least,
      (Math.atan2(p[0] * q[1] - p[1] * q[0], p[0] * q[0] + p[1] * q[1]) * 180) / Math.PI,
    );
  }
  return least;
}

const CHANNEL: Domain = {
  shape: 'outline',
  edges: rectangle(0, 0, 2.2, 0.41),
  holes: [disc('rod', [0.2, 0.2], 0.05)],
};

describe('generated meshes', () => {
  it.each<[string, Domain, number]>([
    ['a long box', { shape: 'box', size: [30, 1], origin: [1e3, -2] }, 30],
    ['a channel with a rod', CHANNEL, 0.902 - Math.PI * 0.05 ** 2],
    [
      'a narrow annulus',
      { shape: 'annulus', innerRadius: 1, outerRadius: 1.2, offset: 0.19 },
      0.44 * Math.PI,
    ],
    ['a left-handed mapping', { shape: 'mapped', x: '1 - xi^2', y: 'eta*(1 + sin(2*pi*xi^2)/6)' }, 1],
    ['a mapping with a kink', { shape: 'mapped', x: 'xi', y: 'eta*(1 + abs(xi - 0.3))' }, 1.29],
    ['a sector from its centre', { shape: 'mapped', x: 'xi*cos(1.2*eta)', y: 'xi*sin(1.2*eta)' }, 0.6],
    ['a tiny clockwise outline', { shape: 'outline', edges: rectangle(0, 0, 2e-7, 1e-7).reverse() }, 2e-14],
  ])('fill %s with good triangles, and refine onto the true boundary', (_, domain, area) => {
    const mesh = triangulate(problemOn(domain));
    const finer = refine(refine(mesh));
    expect(leastAngle(mesh)).toBeGreaterThan(25.9);
    expect(Math.abs(described(mesh).area / area - 1)).toBeLessThan(1e-3);
    expect(Math.abs(described(finer).area / area - 1)).toBeLessThan(2e-6);
    expect(finer.cells.length).toBe(16 * mesh.cells.length);
    expect(described(finer).boundaries).not.toHaveProperty('unnamed');
  });

  it('mesh any star-shaped polygon, however sharp its corners', () => {
    const spokes = fc.array(fc.double({ min: 0.05, max: 1, noNaN: true }), { minLength: 3, maxLength: 14 });
    fc.assert(
      fc.property(spokes, (radii) => {
        const step = (2 * Math.PI) / radii.length;
        const corners = radii.map((radius, k) => [radius * Math.cos(k * step), radius * Math.sin(k * step)]);
        const area = radii.reduce(
          (sum, radius, k) => sum + (radius * (radii.at(k - 1) ?? 0) * Math.sin(step)) / 2,
          0,
        );
        const mesh = triangulate(problemOn({ shape: 'outline', edges: polygon(corners) }));
        expect(described(mesh).area).toBeCloseTo(area, 10);
        expect(mesh.cells.length / 6).toBeLessThan(5000);
      }),
      { seed: 1, numRuns: 24 },
    );
  });

  it.each([undefined, [9, 5]])('put a node where a part begins, with cells %j', (counts) => {
    const domain: Domain = {
      shape: 'box',
      size: [3, 1],
      parts: { vent: 'y > 0.999 and x > 2.2 and x < 2.43' },
    };
    const { boundaries, cells } = described(triangulate(problemOn(domain), counts));
    expect(boundaries.vent.length).toBeCloseTo(0.23, 12);
    if (counts) expect(cells).toBe(90);
  });

  it('join the seam of a ring', () => {
    const domain: Domain = { shape: 'mapped', x: '(1 + eta)*cos(2*pi*xi)', y: '(1 + eta)*sin(2*pi*xi)' };
    const problem = problemOn(domain, {
      boundaries: { left: { type: 'periodic', with: 'right' }, default: { type: 'wall' } },
    });
    for (const counts of [undefined, [24, 3]])
      expect(Object.keys(described(triangulate(problem, counts)).boundaries).sort()).toEqual([
        'bottom',
        'top',
      ]);
    expect(() => triangulate(problemOn(domain))).toThrow(/lies on the opposite side/);
  });

  it('refuse a folded mapping, and periodic sides that differ', () => {
    expect(() => triangulate(problemOn({ shape: 'mapped', x: 'xi + sin(6*xi)/2', y: 'eta' }))).toThrow(
      /folds over.*xi, eta/,
    );
    const boundaries = { left: { type: 'periodic', with: 'right' }, default: { type: 'wall' } } as const;
    expect(() =>
      triangulate(problemOn({ shape: 'mapped', x: 'xi', y: 'eta*(1 + xi)' }, { boundaries })),
    ).toThrow(/cannot be periodic/);
  });
});

describe('red-green refinement', () => {
  const periodic = problemOn(
    { shape: 'box', size: [2, 1] },
    { boundaries: { left: { type: 'periodic', with: 'right' }, top: { type: 'periodic', with: 'bottom' } } },
  );

  it('keeps any marked mesh conforming, periodic and well shaped, and reproduces quadratics', () => {
    const base = triangulate(periodic);
    const quadratic = (points: Float64Array, node: number) =>
      points[2 * node] * (points[2 * node] - 3 * points[2 * node + 1]);
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 1e6 }),
        fc.double({ min: 0.01, max: 0.4, noNaN: true }),
        (seed, fraction) => {
          let mesh = base;
          for (let level = 0; level < 4; level++) {
            const marked = Uint8Array.from({ length: mesh.cells.length / 6 }, (_, cell) =>
              Number(Math.abs(1e4 * Math.sin(seed + cell * (level + 1))) % 1 < fraction),
            );
            const finer = refine(mesh, marked);
            const first = mesh.points.length / 2;
            const worst = finer.origins.reduce((most, origin, k) => {
              const nodes = mesh.cells.subarray(6 * Math.floor(origin / 36));
              const value = HALFWAY_WEIGHTS[origin % 36].reduce(
                (sum, weight, n) => sum + weight * quadratic(mesh.points, nodes[n]),
                0,
              );
              return Math.max(most, Math.abs(value - quadratic(finer.points, first + k)));
            }, 0);
            expect(worst).toBeLessThan(1e-12);
            expect(new Set(finer.cells).size).toBe(finer.points.length / 2);
            mesh = finer;
          }
          const { area, boundaries } = described(mesh);
          expect(area).toBeCloseTo(2, 12);
          expect(Object.keys(boundaries)).toHaveLength(4);
          expect(leastAngle(mesh)).toBeGreaterThan(10);
          // A torus has two nodes for each cell.
          expect(new Set(periodicImages(mesh)).size).toBe(mesh.cells.length / 3);
        },
      ),
      { seed: 2, numRuns: 15 },
    );
  });

  it('stays local', () => {
    let mesh = triangulate(problemOn(CHANNEL));
    const before = mesh.cells.length / 6;
    const [corner] = mesh.rims[0].nodes;
    for (let level = 0; level < 20; level++) {
      const { cells } = mesh;
      mesh = refine(
        mesh,
        Uint8Array.from({ length: cells.length / 6 }, (_, cell) =>
          Number(cells.subarray(6 * cell, 6 * cell + 3).includes(corner)),
        ),
      );
    }
    expect(described(mesh).cells).toBeLessThan(before + 20 * 16);
  });
});
