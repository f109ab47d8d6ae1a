import { type Case, type Point, readCase, volumeField, volumeMesh } from '@vcycle/core';
import { describe, expect, it } from 'vitest';

const grid = [8, 10, 12].map((cells, axis) =>
  Float64Array.from({ length: cells + 1 }, (_, k) => axis + (k / cells + (k / cells) ** 2) / 2),
);

/** Sampled at the cells' centres, and stored with z varying fastest. */
function fieldOf(f: (point: Point) => number) {
  const axes = grid.map((nodes) => nodes.subarray(1).map((at, k) => (at + nodes[k]) / 2));
  const strides = [axes[1].length * axes[2].length, axes[2].length, 1];
  const [x, y, z] = axes.map((axis) => [...axis]);
  const values = Float64Array.from(x.flatMap((a) => y.flatMap((b) => z.map((c) => (f([a, b, c]) - 1) / -2))));
  const offsets = axes.map((axis, k) => Int32Array.from(axis, (_, index) => index * strides[k]));
  return volumeField(grid, { axes, offsets, values, factor: -2, shift: 1 });
}

describe('a field in a volume', () => {
  const bowl = ([x, y, z]: Point) => (x - 0.31) ** 2 + 2 * (y - 1.62) ** 2 + (x - 0.31) * (y - 1.62) - z;
  const field = fieldOf(bowl);

  it('is exact for a quadratic, up to the boundary', () => {
    expect(field.at([0, 1.37, 3])).toBeCloseTo(bowl([0, 1.37, 3]), 12);
    expect(field.slope([0.5, 1.5, 2.5], 1)).toBeCloseTo(4 * -0.12 + 0.19, 11);
    const { points } = volumeMesh(grid);
    const gaps = field
      .nodal()
      .map((value, node) => Math.abs(value - bowl([...points.subarray(3 * node, 3 * node + 3)])));
    expect(Math.max(...gaps)).toBeLessThan(1e-12);
  });

  it('finds an extremum between nodes on a face, and the mean', () => {
    const { value, at } = field.extremum('min');
    expect(value).toBeCloseTo(-3, 9);
    expect(Math.hypot(at[0] - 0.31, at[1] - 1.62, at[2] - 3)).toBeLessThan(1e-4);
    expect(fieldOf(([x, y, z]) => x * y * z).mean()).toBeCloseTo(0.5 * 1.5 * 2.5, 12);
  });
});

describe('a case in a volume', () => {
  const box = (changes: Partial<Case>, parts?: Record<string, string>) =>
    readCase({
      physics: { model: 'incompressible', viscosity: 1 },
      domain: { shape: 'box', size: [2, 1, 3], origin: [0, -1, 0], parts },
      boundaries: { default: { type: 'wall' } },
      ...changes,
    });

  it('finds the rectangles of its parts', () => {
    const { boundaries } = box({}, { door: 'x < 1e-9 and y < -0.4 and z > 1', roof: 'y > -1e-9' });
    const [door, ...others] = boundaries.get('door')?.patches ?? [];
    expect(others).toEqual([]);
    expect([door.face, ...door.low, ...door.high].map((value) => Number(value.toFixed(10)))).toEqual([
      0, 0, -1, 1, 0, -0.4, 3,
    ]);
    expect(boundaries.get('left')?.patches).toHaveLength(3);
    expect(boundaries.has('top')).toBe(false);
  });

  it('refuses parts that are round or nowhere', () => {
    expect(() => box({}, { jet: 'x < 1e-9 and (y + 0.5)^2 + (z - 1)^2 < 0.1' })).toThrow(
      /parts\.jet.*not made of rectangles/,
    );
    expect(() => box({}, { jet: 'x > 5' })).toThrow(/no part of the boundary/);
  });

  it('checks that the flows balance', () => {
    const through = (speed: number): Partial<Case> => ({
      boundaries: {
        left: { type: 'inlet', velocity: ['if((y + 0.5)^2 + (z - 1)^2 < 0.16, 1/(0.16*pi), 0)', 0, 0] },
        front: { type: 'inlet', profile: 'developed', meanVelocity: -speed },
        default: { type: 'wall' },
      },
    });
    expect(box(through(0.5)).dimensions).toBe(3);
    expect(() => box(through(0.25))).toThrow(/inflow of 0\.5 has no way out/);
  });

  it('refuses what needs a boundary to be a curve', () => {
    expect(() => box({ quantities: { x: { separation: 'bottom' } } })).toThrow(/not one x/);
    expect(() => box({ samples: { floor: { along: 'bottom', fields: ['p'] } } })).toThrow(/not a curve/);
  });
});
