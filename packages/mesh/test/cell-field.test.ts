import { describe, expect, it } from 'vitest';
import { cellLocator, cellField } from '../src/index';

const SIDE = 6;

/** A quarter of the ring 1 < r < 2, in exact polar cells, or in their halves. */
function ring(triangles: boolean) {
  return cellLocator({
    count: SIDE * SIDE * (triangles ? 2 : 1),
    isTriangle: () => triangles,
    map(cell, s, t, out) {
      const turned = cell >= SIDE * SIDE ? 1 : 0;
      const sign = 1 - 2 * turned;
      const radius = 1 + ((cell % SIDE) + turned + sign * s) / SIDE;
      const angle = ((Math.PI / 2) * ((Math.floor(cell / SIDE) % SIDE) + turned + sign * t)) / SIDE;
      const [cos, sin, sweep] = [Math.cos(angle), Math.sin(angle), (sign * radius * Math.PI) / 2 / SIDE];
      out.set([
        radius * cos,
        radius * sin,
        (sign * cos) / SIDE,
        (sign * sin) / SIDE,
        -sweep * sin,
        sweep * cos,
      ]);
    },
  });
}

describe.each([false, true])('a field on curved cells (triangles: %s)', (triangles) => {
  const atlas = ring(triangles);
  const out = new Float64Array(6);
  const fieldOf = (f: (x: number, y: number) => number) =>
    cellField(atlas, {
      degree: 3,
      nodal: () => out,
      at(cell, s, t) {
        atlas.map(cell, s, t, out);
        return f(out[0], out[1]);
      },
    });

  it('finds points inside and on the boundary, and a near place for one outside', () => {
    const field = fieldOf((x, y) => x + 3 * y);
    for (let k = 0; k <= 200; k++) {
      const [radius, angle] = [1 + (k % 11) / 10, (Math.PI * k) / 400];
      const [x, y] = [radius * Math.cos(angle), radius * Math.sin(angle)];
      expect(field.at([x, y])).toBeCloseTo(x + 3 * y, 11);
    }
    expect(field.at([2.5, 0])).toBeCloseTo(2, 6);
  });

  it('finds extrema between nodes and on a curved side', () => {
    const { value, at } = fieldOf((x, y) => (x - 1.03) ** 2 + 4 * (y - 0.9) ** 2).extremum('min');
    expect(value).toBeLessThan(1e-13);
    expect(at[0]).toBeCloseTo(1.03, 6);
    expect(fieldOf((x, y) => 3 * x + 4 * y).extremum('max').value).toBeCloseTo(10, 10);
  });

  it('integrates', () => {
    expect(fieldOf((x, y) => x * x + y * y).mean()).toBeCloseTo(2.5, 12);
    expect(fieldOf(Math.hypot).scale()).toBeCloseTo(Math.sqrt(2.5), 12);
  });
});
