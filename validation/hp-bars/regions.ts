// The shapes that several flows share.
import type { Draws } from '../random-flows';
import {
  blocksOf,
  interpolated,
  type Point,
  range,
  type Region,
  sidesOf,
  tensorMap,
  withOutline,
} from './region';

/** Names the four sides of a grid of blocks as those of a box. */
export const boxName = (columns: number, rows: number) => (s: number, t: number) =>
  s === 0 ? 'left' : s === columns ? 'right' : t === 0 ? 'bottom' : t === rows ? 'top' : 'body';

/** From the origin, with blocks between these lines. */
export function box(xs: readonly number[], ys: readonly number[]): Region {
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  const blocks = blocksOf(columns, rows);
  return {
    blocks,
    place: tensorMap(xs, ys),
    sides: sidesOf(blocks, boxName(columns, rows)),
    order: 1,
    domain: { shape: 'box', size: [xs[columns], ys[rows]] },
  };
}

/** A leaning channel with a wavy floor: as a mapping, or for a file with parabolas or facets. */
export function wavy(draws: Draws): Region {
  const [length, lean, height] = [draws.between(1, 2), draws.between(-0.5, 0.5), draws.between(0.05, 0.2)];
  const blocks = blocksOf(3, 1);
  const region: Region = {
    blocks,
    place: ([s, t]) => [(length * s) / 3 + lean * t, t + (1 - t) * height * Math.sin((5 * s) / 3)],
    sides: sidesOf(blocks, boxName(3, 1)),
    domain: { shape: 'mapped', x: `${length}*xi + ${lean}*eta`, y: `eta + (1 - eta)*${height}*sin(5*xi)` },
  };
  return draws.oneOf([region, interpolated(region, 2), interpolated(region, 1)]);
}

export function annulus(innerRadius: number, outerRadius: number, offset: number): Region {
  const period = 8;
  const blocks = blocksOf(1, period);
  return {
    blocks,
    period,
    place: ([s, t]) => {
      const [radius, angle] = [innerRadius + s * (outerRadius - innerRadius), (2 * Math.PI * t) / period];
      return [s * offset + radius * Math.cos(angle), radius * Math.sin(angle)];
    },
    sides: sidesOf(blocks, (s) => ['inner', 'outer'][s] ?? '').filter(({ name }) => name),
    domain: { shape: 'annulus', innerRadius, outerRadius, offset },
  };
}

export type Body = 'square' | 'octagon' | 'parabolas' | 'circle';

/**
 * A channel from x = 0 and y = 0, with a body in it. `ends` are the lines of x behind the body. A circle's blocks are
 * only near its shape, which will do for placing probes inside.
 */
export function channelWithBody(
  body: Body,
  [x, y]: Point,
  radius: number,
  ends: Point,
  width: number,
): Region {
  const half = 0.8 * radius;
  const grid = box([0, x - half, x, x + half, ...ends], [0, y - half, y, y + half, width]);
  const columns = 3 + ends.length;
  const blocks = grid.blocks.filter((block) => block.some((line) => line < 1 || line > 2));
  const sides = sidesOf(blocks, boxName(columns, 4));
  const corners = sides
    .filter(({ name }) => name === 'body')
    .map(({ from }) => [...from, { square: from.includes(2) ? 0 : 1, octagon: 0.7 }[body as string] ?? 0.3]);
  const square = { ...grid, blocks, sides, corners };
  if (body === 'square') return withOutline(square);
  function place(at: Point): Point {
    const [dx, dy] = at.map((line) => line - 2);
    const stretch = radius / Math.hypot(dx, dy);
    return Math.max(Math.abs(dx), Math.abs(dy)) === 1 ? [x + stretch * dx, y + stretch * dy] : grid.place(at);
  }
  if (body === 'octagon') return withOutline(interpolated({ ...square, place }, 1));
  const curved = interpolated({ ...square, place }, 2);
  if (body === 'parabolas') return curved;
  const outer = withOutline(grid).domain;
  const holes = [{ name: 'body', circle: { centre: [x, y], radius } }];
  return { ...curved, order: undefined, domain: outer?.shape === 'outline' ? { ...outer, holes } : outer };
}

/** Three blocks round a re-entrant corner at the origin, whose walls `lower` and `upper` lie at the angles ∓α. */
export function sector(draws: Draws, alpha: number): Region {
  const rays = range(7).map((k) => {
    const [radius, angle] = [draws.between(0.9, 1.1) * (k % 2 ? 1.35 : 1), alpha * (k / 3 - 1)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const blocks = [
    [0, 0],
    [0, -1],
    [-1, 0],
  ];
  // Written about the corner, so that points very near to it keep their digits.
  function place([s, t]: Point): Point {
    const [along, across, far] = (t < 0 ? [2, 0, 1] : s < 0 ? [6, 4, 5] : [2, 4, 3]).map((k) => rays[k]);
    const [a, b] = [Math.abs(s), Math.abs(t)];
    return [0, 1].map((axis) => a * (1 - b) * along[axis] + b * (1 - a) * across[axis] + a * b * far[axis]);
  }
  const sides = sidesOf(blocks, (s, t) =>
    s === 0 ? 'lower' : t === 0 ? 'upper' : s === 1 ? 'right' : 'rim',
  );
  return withOutline({ blocks, place, sides, corners: [[0, 0, 1]] });
}
