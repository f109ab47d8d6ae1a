// Where the fluid is at rest away from the walls: the centres of eddies, and the saddles that close them.
import { applyStencil, clamp, stencilAt } from '@vcycle/core';
import { type AnnulusChart, PADDING, type ChartPoint } from '../discretisation/chart';

interface Stagnation {
  readonly place: ChartPoint;
  /** The sense in which the fluid circles it, counter-clockwise positive, or 0 at a saddle. */
  readonly sense: number;
  /** The Hessian's determinant, in size: how distinct it is. */
  readonly strength: number;
}

const NEWTON_STEPS = 12;

/** Newton's method on the polynomial through the nodes around cell (i, j), if it ends near that cell. */
function refine(
  { padded, columns }: AnnulusChart,
  table: Float64Array,
  i: number,
  j: number,
): Stagnation | undefined {
  const first = clamp(j - 2, 0, columns - 6);
  const [etas, angles] = [padded.x.subarray(first, first + 6), padded.y.subarray(i - 2, i + 4)];
  const cell = [padded.x[j + 1] - padded.x[j], padded.y[i + 1] - padded.y[i]];
  const centre = [padded.x[j] + cell[0] / 2, padded.y[i] + cell[1] / 2];
  const place = [...centre];
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const across = ([0, 1, 2] as const).map((order) => {
      const stencil = stencilAt(etas, place[0], 6, order);
      return angles.map((_, k) => applyStencil(stencil, table, (i - 2 + k) * columns + first));
    });
    const [value, slope, bend] = ([0, 1, 2] as const).map((order) => stencilAt(angles, place[1], 6, order));
    const [byEta, byT] = [applyStencil(value, across[1]), applyStencil(slope, across[0])];
    const [ee, et, tt] = [
      applyStencil(value, across[2]),
      applyStencil(slope, across[1]),
      applyStencil(bend, across[0]),
    ];
    const determinant = ee * tt - et * et;
    const move = [(et * byT - tt * byEta) / determinant, (et * byEta - ee * byT) / determinant];
    move.forEach((length, k) => (place[k] += length));
    if (!place.every((at, k) => Math.abs(at - centre[k]) < 1.5 * cell[k])) return undefined;
    if (move.every((length, k) => Math.abs(length) < 1e-6 * cell[k]))
      return { place, sense: determinant > 0 ? -Math.sign(ee) : 0, strength: Math.abs(determinant) };
  }
  return undefined;
}

/** The stagnation points that lie clear of the cells at the walls, most distinct first. */
export function stagnationPoints(chart: AnnulusChart, psi: Float64Array): Stagnation[] {
  const { count, columns, padded } = chart;
  const [table, byEta, byXi] = [psi, chart.byEta(psi), chart.byXi(psi)].map((values) => chart.pad(values));
  const changesSign = (slopes: Float64Array, k: number) =>
    Math.min(slopes[k], slopes[k + 1], slopes[k + columns], slopes[k + columns + 1]) <= 0 &&
    Math.max(slopes[k], slopes[k + 1], slopes[k + columns], slopes[k + columns + 1]) > 0;
  const found: Stagnation[] = [];
  for (let i = PADDING; i < PADDING + count; i++) {
    for (let j = 1; j < columns - 2; j++) {
      const point =
        changesSign(byEta, i * columns + j) &&
        changesSign(byXi, i * columns + j) &&
        refine(chart, table, i, j);
      if (point && point.place[0] > padded.x[1] && point.place[0] < padded.x[columns - 2]) found.push(point);
    }
  }
  return found.sort((a, b) => b.strength - a.strength);
}
