import { clamp } from '../clamp';
import { oncePerObject } from '../memoised';
import type { Point } from '../case/problem';
import type { Field } from '../method/solution';
import type { TensorGrid } from './coarsening';
import { applyStencil, type Axis, cellAt, cellIntegralStencils, stencilAt } from './stencils';
import { summariseRows } from './tables';

export interface TensorFieldOptions {
  /** A part of the field that polynomials cannot follow. The values leave it out, and it is added exactly. */
  readonly known?: { at(point: Point): number; mean(): number; nodal(): Float64Array };
  /** Returns the value where the case prescribes it. */
  readonly prescribed?: (point: Point) => number | undefined;
}

/** Sixth order, so that where a point falls between nodes adds no noise to a sequence of grids. */
const WIDTH = 6;
/** Nodes within this fraction of the field's range from the best node may lie beside the true extremum. */
const CANDIDATE_MARGIN = 0.02;
const MOST_CANDIDATES = 4;
/** The places in a row's summary. */
const [LEAST, MOST, SUM, SQUARES] = [0, 1, 2, 3] as const;

const meanWeights = oncePerObject((axis: Axis) => {
  const sums = new Float64Array(axis.length);
  const length = axis[axis.length - 1] - axis[0];
  for (const { start, weights } of cellIntegralStencils(axis, WIDTH)) {
    for (let k = 0; k < weights.length; k++) sums[start + k] += weights[k] / length;
  }
  return sums;
});

/** The mean over the grid's rectangle, from a sum in the rows' summaries. */
function meanOver({ y }: TensorGrid, summaries: Float64Array, sum: typeof SUM | typeof SQUARES): number {
  return meanWeights(y).reduce((total, weight, j) => total + weight * summaries[4 * j + sum], 0);
}

/** Those of the nodes in an integral over the grid's rectangle, to the order of the interpolation. */
export function tensorWeights({ x, y }: TensorGrid): Float64Array {
  const area = (x[x.length - 1] - x[0]) * (y[y.length - 1] - y[0]);
  const [alongX, alongY] = [meanWeights(x), meanWeights(y)];
  const weights = new Float64Array(x.length * y.length);
  for (let j = 0, node = 0; j < y.length; j++)
    for (let i = 0; i < x.length; i++) weights[node++] = area * alongX[i] * alongY[j];
  return weights;
}

export function tensorMean(grid: TensorGrid, values: Float64Array): number {
  return meanOver(grid, summariseRows(values, meanWeights(grid.x)), SUM);
}

/** The nodes at which sign × value has a local minimum near the least; of equals, the most central first. */
function lowestNodes(values: Float64Array, summaries: Float64Array, sign: number): number[] {
  const rows = summaries.length / 4;
  const columns = values.length / rows;
  const leastIn = (j: number, direction: number) =>
    direction * summaries[4 * j + (direction > 0 ? LEAST : MOST)];
  let least = Infinity;
  let most = -Infinity;
  for (let j = 0; j < rows; j++) {
    least = Math.min(least, leastIn(j, sign));
    most = Math.max(most, -leastIn(j, -sign));
  }
  const ceiling = least + CANDIDATE_MARGIN * (most - least);
  const found: { node: number; rank: number; offCentre: number }[] = [];
  for (let node = 0; node < values.length; node++) {
    while (node % columns === 0 && node < values.length && leastIn(node / columns, sign) > ceiling)
      node += columns;
    const value = sign * values[node];
    if (!(value <= ceiling)) continue;
    const i = node % columns;
    const j = (node - i) / columns;
    if ((i > 0 && sign * values[node - 1] < value) || (i < columns - 1 && sign * values[node + 1] < value))
      continue;
    if (
      (j > 0 && sign * values[node - columns] < value) ||
      (j < rows - 1 && sign * values[node + columns] < value)
    )
      continue;
    const rank = Math.round((1e12 * (value - least)) / (most - least || 1));
    found.push({ node, rank, offCentre: Math.abs(2 * i + 1 - columns) + Math.abs(2 * j + 1 - rows) });
  }
  return found
    .sort((a, b) => a.rank - b.rank || a.offCentre - b.offCentre)
    .slice(0, MOST_CANDIDATES)
    .map(({ node }) => node);
}

/**
 * Descends on f from a node by Newton's method, with differences over a shrinking step for derivatives.
 * Steps along one axis are tried too: they find a minimum that lies on the boundary.
 */
function descend(
  { x, y }: TensorGrid,
  f: (point: Point) => number,
  start: Point,
): { value: number; at: Point } {
  const axes = [x, y];
  const cell = axes.map((axis, k) => axis[cellAt(axis, start[k]) + 1] - axis[cellAt(axis, start[k])]);
  const within = (value: number, k: number, margin = 0) =>
    clamp(value, axes[k][0] + margin, axes[k][axes[k].length - 1] - margin);
  let best = { value: f(start), at: start };
  for (let fraction = 1 / 4; fraction > 1e-3; fraction /= 8) {
    const [hx, hy] = cell.map((length) => fraction * length);
    const [cx, cy] = [within(best.at[0], 0, hx), within(best.at[1], 1, hy)];
    const centre = f([cx, cy]);
    const [west, east, south, north] = [
      f([cx - hx, cy]),
      f([cx + hx, cy]),
      f([cx, cy - hy]),
      f([cx, cy + hy]),
    ];
    const [gx, gy, xx, yy] = [
      (east - west) / 2,
      (north - south) / 2,
      east + west - 2 * centre,
      north + south - 2 * centre,
    ];
    const xy = (f([cx + hx, cy + hy]) + f([cx - hx, cy - hy]) - 2 * centre - xx - yy) / 2;
    const determinant = xx * yy - xy * xy;
    const [bx, by] = [(best.at[0] - cx) / hx, (best.at[1] - cy) / hy];
    const steps = [
      [(xy * gy - yy * gx) / determinant, (xy * gx - xx * gy) / determinant],
      [-(gx + xy * by) / xx, by],
      [bx, -(gy + xy * bx) / yy],
    ];
    for (const [sx, sy] of steps) {
      if (!(Math.max(Math.abs(sx), Math.abs(sy)) * fraction < 4)) continue;
      const at = [within(cx + sx * hx, 0), within(cy + sy * hy, 1)];
      const value = f(at);
      if (value < best.value - 1e-15 * Math.abs(value)) best = { value, at };
    }
  }
  return best;
}

/** A field from its values at the nodes of a plane grid, with node (i, j) at j × columns + i. */
export function tensorField(grid: TensorGrid, values: Float64Array, options: TensorFieldOptions = {}): Field {
  const { x, y } = grid;
  const { known, prescribed } = options;
  let whole: Float64Array | undefined;
  let summaries: Float64Array | undefined;
  const summarised = () => (summaries ??= summariseRows(nodal(), meanWeights(x)));

  function nodal(): Float64Array {
    const exact = whole ? undefined : known?.nodal();
    return (whole ??= exact ? values.map((value, k) => value + exact[k]) : values);
  }

  function at(point: Point): number {
    const given = prescribed?.(point);
    if (given !== undefined) return given;
    const alongX = stencilAt(x, point[0], WIDTH);
    const { start, weights } = stencilAt(y, point[1], WIDTH);
    let sum = known?.at(point) ?? 0;
    for (let k = 0; k < weights.length; k++)
      sum += weights[k] * applyStencil(alongX, values, (start + k) * x.length);
    return sum;
  }

  return {
    at,
    nodal,
    mean: () => tensorMean(grid, values) + (known?.mean() ?? 0),
    scale: () => Math.sqrt(Math.abs(meanOver(grid, summarised(), SQUARES))),
    extremum(kind) {
      const sign = kind === 'min' ? 1 : -1;
      const found = lowestNodes(nodal(), summarised(), sign).map((node) =>
        descend(grid, (point) => sign * at(point), [x[node % x.length], y[Math.floor(node / x.length)]]),
      );
      const best = found.reduce((a, b) => (b.value < a.value - 1e-13 * Math.abs(a.value) ? b : a));
      return { value: sign * best.value, at: best.at };
    },
  };
}
