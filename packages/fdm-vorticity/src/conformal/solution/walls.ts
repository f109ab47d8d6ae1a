// Places on a cylinder, between its nodes: where the shear changes sign, and where the pressure peaks.
import { applyStencil, stencilAt } from '@vcycle/core';
import { type AnnulusChart, PADDING, type ChartPoint } from '../discretisation/chart';
import { TURN } from '../discretisation/grid';

/** A table along one wall as a function of t, or its derivative. */
function alongWall(chart: AnnulusChart, table: Float64Array, wall: number) {
  const { count, columns, padded } = chart;
  const column = wall * (columns - 1);
  const nodes = padded.y.map((_, i) => table[((i - PADDING + count) % count) * columns + column]);
  return (t: number, derivative: 0 | 1 = 0) => applyStencil(stencilAt(padded.y, t, 6, derivative), nodes);
}

/** Where f turns from one sign to the other between two angles, by false position in its Illinois form. */
function rootBetween(f: (t: number) => number, from: number, to: number): number {
  let [a, b, atA, atB] = [from, to, f(from), f(to)];
  for (let step = 0; step < 40 && atA * atB < 0 && Math.abs(b - a) > 1e-11; step++) {
    const next = (a * atB - b * atA) / (atB - atA);
    const value = f(next);
    if (value * atB < 0) [a, atA] = [b, atB];
    else atA /= 2;
    [b, atB] = [next, value];
  }
  return Math.abs(atA) < Math.abs(atB) ? a : b;
}

/** The angles in one turn at which f goes below 0, or comes back, in order. */
function signChanges({ count, padded }: AnnulusChart, f: (t: number) => number) {
  const angles = padded.y.subarray(PADDING, PADDING + count + 1);
  const negative = Array.from(angles, (_, i) => f(angles[i % count]) < 0);
  return negative
    .slice(1)
    .flatMap((falls, i) =>
      falls === negative[i] ? [] : { t: rootBetween(f, angles[i], angles[i + 1]), falls },
    );
}

/** The ends of the longest stretch of a wall on which `sign` × ω is negative, in counter-clockwise order. */
export function reversedFlowRange(
  chart: AnnulusChart,
  omega: Float64Array,
  wall: number,
  sign: number,
): ChartPoint[] {
  const shear = alongWall(chart, omega, wall);
  const turns = signChanges(chart, (t) => sign * shear(t));
  const stretches = turns.flatMap(({ t, falls }, k) =>
    falls ? [[t, turns.at(k + 1)?.t ?? turns[0].t + TURN]] : [],
  );
  const longest = stretches.sort((a, b) => b[1] - b[0] - (a[1] - a[0])).at(0) ?? [];
  return longest.map((t) => [wall * chart.bearing.depth, t]);
}

/** Where `sign` × a table is greatest on the inner wall. */
export function wallExtremum(
  chart: AnnulusChart,
  table: Float64Array,
  sign: number,
): { value: number; place: ChartPoint } {
  const f = alongWall(chart, table, 0);
  const stationaryPoints = signChanges(chart, (t) => f(t, 1)).map(({ t }) => t);
  const best = stationaryPoints.reduce(
    (leader, t) => (sign * f(t) > sign * f(leader) ? t : leader),
    stationaryPoints.at(0) ?? 0,
  );
  return { value: f(best), place: [0, best] };
}
