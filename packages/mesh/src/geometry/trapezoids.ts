// A plane domain cut by horizontal lines into trapezoids with curved sides, to integrate over it without a mesh.
import { solveByBisection, type Point } from '@vcycle/core';
import type { Side } from './sides';

/** A piece of the boundary along which y only rises or only falls. */
interface MonotonePiece {
  readonly low: number;
  readonly high: number;
  readonly curved: boolean;
  xAt(y: number): number;
}

/** The image of the unit square, and the area there per ds dt. */
export type Trapezoid = (s: number, t: number) => { at: Point; area: number };

/** Where a function that changes its sign between two places is 0. */
function rootOf(f: (t: number) => number, from: number, to: number): number {
  const sign = f(to) > f(from) ? 1 : -1;
  return solveByBisection((t) => sign * f(t), 0, from, to);
}

function monotonePiecesOf(side: Side): MonotonePiece[] {
  const { chords } = side;
  const rise = (t: number) => side.tangent(t)[1];
  const turns = Array.from({ length: chords }, (_, k) => [k / chords, (k + 1) / chords])
    .filter(([from, to]) => rise(from) > 0 !== rise(to) > 0)
    .map(([from, to]) => rootOf(rise, from, to));
  return [0, ...turns].map((from, k) => {
    const to = turns.at(k) ?? 1;
    const [a, b] = [side.at(from), side.at(to)];
    const xAt = (y: number) =>
      chords === 1
        ? a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])
        : side.at(rootOf((t) => side.at(t)[1] - y, from, to))[0];
    return { low: Math.min(a[1], b[1]), high: Math.max(a[1], b[1]), curved: chords > 1, xAt };
  });
}

function trapezoid(left: MonotonePiece, right: MonotonePiece, low: number, high: number): Trapezoid {
  let row = { t: NaN, y: 0, jacobian: 0, from: 0, width: 0 };
  return (s, t) => {
    if (row.t !== t) {
      // A width goes as the root of the height at the top of a curve, and this substitution makes it smooth.
      const [rise, jacobian] = left.curved || right.curved ? [t * t * (3 - 2 * t), 6 * t * (1 - t)] : [t, 1];
      const y = low + rise * (high - low);
      const from = left.xAt(y);
      row = { t, y, jacobian, from, width: Math.max(0, right.xAt(y) - from) };
    }
    return { at: [row.from + s * row.width, row.y], area: row.width * (high - low) * row.jacobian };
  };
}

/** Of the region within closed loops of sides, by a sweep upwards. */
export function trapezoidsOf(sides: readonly Side[]): Trapezoid[] {
  const slopes = sides.flatMap(monotonePiecesOf).sort((a, b) => b.low - a.low);
  const levels = [...new Set(slopes.flatMap(({ low, high }) => [low, high]))].sort((a, b) => a - b);
  const [bottom, top] = [levels[0], levels[levels.length - 1]];
  const rounding = 1e-11 * (top - bottom) + 1e-15 * Math.abs(top);
  const found: { left: MonotonePiece; right: MonotonePiece; low: number; high: number }[] = [];
  const latest = new Map<MonotonePiece, (typeof found)[number]>();
  let active: MonotonePiece[] = [];
  levels.slice(1).forEach((high, k) => {
    const [low, middle] = [levels[k], (levels[k] + high) / 2];
    if (high - low <= rounding) return;
    while (slopes.length > 0 && slopes[slopes.length - 1].low < middle) active.push(...slopes.splice(-1));
    active = active.filter((slope) => slope.high > middle);
    const crossed = active.map((slope) => ({ slope, x: slope.xAt(middle) })).sort((a, b) => a.x - b.x);
    for (let n = 1; n < crossed.length; n += 2) {
      const [left, right] = [crossed[n - 1].slope, crossed[n].slope];
      const below = latest.get(left);
      if (below?.right === right && low - below.high <= 4 * rounding) below.high = high;
      else latest.set(left, found[found.push({ left, right, low, high }) - 1]);
    }
  });
  return found.map(({ left, right, low, high }) => trapezoid(left, right, low, high));
}
