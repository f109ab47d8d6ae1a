// Integrals and extremes over a region, or over the solid that it sweeps.
import { cross, gaussRule, sumOf } from '@vcycle/core';
import type { Flow } from './flow';
import { evenCuts, graded, gridCells, liesOn } from './meshes';
import { between, blocksOf, type Point, range } from './region';

type Shape = Pick<Flow, 'region' | 'depth'>;

export interface QuadraturePoint {
  readonly at: Point;
  readonly weight: number;
  /** On a boundary: out of the fluid. */
  readonly normal: Point;
}

/** Stress goes as r^−½ at worst. The innermost layer then holds 1e-14 of the integral along a side, or over an area. */
const LAYERS = { side: 47, area: 16 };

/** The tangent of a curve at `at` in [0, 1], from the derivative of its interpolant in Chebyshev's points. */
function tangentOf(curve: (at: number) => Point): (at: number) => Point {
  const count = 14;
  const angles = range(count).map((k) => (Math.PI * (k + 0.5)) / count);
  const samples = angles.map((angle) => curve((1 + Math.cos(angle)) / 2));
  const series = [0, 1].map((axis) =>
    range(count).map((n) =>
      sumOf(angles.map((angle, k) => (samples[k][axis] - samples[0][axis]) * Math.cos(n * angle))),
    ),
  );
  return (at) => {
    const angle = Math.acos(2 * at - 1);
    return series.map(
      (own) => (4 * sumOf(own.map((part, n) => part * n * Math.sin(n * angle)))) / count / Math.sin(angle),
    );
  };
}

function swept({ depth }: Shape, points: QuadraturePoint[], count: number): QuadraturePoint[] {
  if (!depth) return points;
  const rule = gaussRule(count);
  return points.flatMap(({ at, weight, normal }) =>
    range(count).map((k) => ({
      at: [...at, depth * rule.points[k]],
      weight: weight * depth * rule.weights[k],
      normal: [...normal, 0],
    })),
  );
}

const cellsOf = ({ region }: Shape, layers: number) =>
  graded(
    region,
    gridCells(region, () => evenCuts(2)),
    layers,
  );

/** Gauss's rule of `count` points each way in each of a few cells, which are graded towards corners. */
export function domainPoints(shape: Shape, count: number): QuadraturePoint[] {
  const { points, weights } = gaussRule(count);
  const plane = cellsOf(shape, LAYERS.area).flatMap(([a, b, c, d]) => {
    const map = (s: number, t: number) => shape.region.place(between(between(a, b, s), between(d, c, s), t));
    const along = Array.from(points, (t) => tangentOf((s) => map(s, t)));
    const across = Array.from(points, (s) => tangentOf((t) => map(s, t)));
    return blocksOf(count, count).map(([i, j]) => ({
      at: map(points[i], points[j]),
      weight: weights[i] * weights[j] * cross(along[j](points[i]), across[i](points[j])),
      normal: [],
    }));
  });
  return swept(shape, plane, count);
}

export function boundaryPoints(shape: Shape, name: string, count: number): QuadraturePoint[] {
  const { points, weights } = gaussRule(count);
  const sides = shape.region.sides.filter((side) => side.name === name);
  const plane = cellsOf(shape, LAYERS.side)
    .flatMap((cell) => cell.map((from, k) => [from, cell[(k + 1) % 4]]))
    .filter((ends) => sides.some((side) => ends.every((end) => liesOn(end, side))))
    .flatMap(([from, to]) => {
      const curve = (at: number) => shape.region.place(between(from, to, at));
      const tangent = tangentOf(curve);
      return range(count).map((k) => {
        const [dx, dy] = tangent(points[k]);
        const length = Math.hypot(dx, dy);
        return { at: curve(points[k]), weight: weights[k] * length, normal: [dy / length, -dx / length] };
      });
    });
  return swept(shape, plane, count);
}

/** By compass search in each block, from the best few points of a lattice with `count` steps each way. */
export function greatest({ region, depth }: Shape, f: (at: Point) => number, count: number): number {
  const lattice = blocksOf(count + 1, count + 1)
    .flatMap((steps) => (depth ? range(count + 1).map((k) => [...steps, k]) : [steps]))
    .map((steps) => steps.map((step) => step / count));
  const peaks = region.blocks.flatMap(([i, j]) => {
    const sample = (at: number[]) => ({
      at,
      value: f([...region.place([i + at[0], j + at[1]]), ...(depth ? [depth * at[2]] : [])]),
    });
    const starts = lattice.map(sample).sort((a, b) => b.value - a.value);
    return starts.slice(0, 6).map((best) => {
      for (let step = 1 / count; step > 1e-9;) {
        const before = best;
        for (const axis of best.at.keys())
          for (const move of [step, -step]) {
            const next = sample(best.at.with(axis, Math.min(1, Math.max(0, best.at[axis] + move))));
            if (next.value > best.value + 1e-16) best = next;
          }
        step *= best === before ? 0.5 : 1.2;
      }
      return best.value;
    });
  });
  return Math.max(...peaks);
}
