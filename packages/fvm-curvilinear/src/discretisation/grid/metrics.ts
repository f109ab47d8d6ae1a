// All that the kernels need of a grid's geometry, computed once.
//
// Between four points that form a cross, with the arms a and b and J = a × b, a field that changes by Δa and Δb along
// them has the flux (|b|² Δa − a·b Δb) / J through the arm b. That is the paper's F and G, and exact for linear fields.
import type { Point } from '@vcycle/core';
import { DIRECTIONS } from '../domain/chart';
import type { StructuredGrid } from './block';
import { Conduction, Metric, GradientWeight } from './tables';

export interface MetricTables {
  readonly metrics: Float64Array;
  /** For a case with a scalar. */
  readonly conduction?: Float64Array;
  /** Volume / r² at faces, for axisymmetric flow. */
  readonly hoop?: Float64Array;
}

export function isFolded(block: StructuredGrid): boolean {
  return (
    fillMetrics(block, { metrics: new Float64Array(Metric.Count * block.plane) }, () => undefined) !==
    undefined
  );
}

/** Fills the tables, and returns a place where the grid is folded, if there is one. */
export function fillMetrics(
  block: StructuredGrid,
  { metrics, conduction, hoop }: MetricTables,
  wrap: (planes: Float64Array, first: number, count: number) => void,
): Point | undefined {
  const { x, y, plane, width, strides, counts } = block;
  let folded: Point | undefined;

  function setCross(
    k: number,
    first: Metric,
    crossed: number,
    depth: number,
    ax: number,
    ay: number,
    bx: number,
    by: number,
  ): void {
    const weight = depth / (ax * by - ay * bx);
    if (!(weight > 0 && weight < Infinity)) folded ??= block.vertex(k);
    const [alongA, alongB] = [weight * (bx * bx + by * by), weight * (ax * ax + ay * ay)];
    // A cell lies between faces along their own direction, and a vertex between them across it.
    metrics[first * plane + k] = first === Metric.Along ? alongA : alongB;
    metrics[(first + 1) * plane + k] = first === Metric.Along ? alongB : alongA;
    metrics[crossed * plane + k] = -weight * (ax * bx + ay * by);
  }

  const volumes = metrics.subarray(Metric.CellVolume * plane);
  block.eachCell((k) => {
    const above = k + width;
    const [px, py, qx, qy] = [
      x[above + 1] - x[k],
      y[above + 1] - y[k],
      x[above] - x[k + 1],
      y[above] - y[k + 1],
    ];
    const depth = block.depth((y[k] + y[k + 1] + y[above] + y[above + 1]) / 4);
    setCross(
      k,
      Metric.Along,
      Metric.CellCross,
      depth,
      (px - qx) / 2,
      (py - qy) / 2,
      (px + qx) / 2,
      (py + qy) / 2,
    );
    volumes[k] = block.cellVolume(k);
  });
  for (let j = 0; j <= counts[1]; j++) {
    for (let i = 0, k = block.index(0, j); i <= counts[0]; i++, k++) {
      if (block.fluidRound(k) < 3) continue;
      const [ax, ay] = [(x[k + 1] - x[k - 1]) / 2, (y[k + 1] - y[k - 1]) / 2];
      setCross(
        k,
        Metric.Across,
        Metric.VertexCross,
        block.depth(y[k]),
        ax,
        ay,
        (x[k + width] - x[k - width]) / 2,
        (y[k + width] - y[k - width]) / 2,
      );
    }
  }

  for (const direction of DIRECTIONS) {
    const [s, t] = [strides[direction], strides[1 - direction]];
    const turn = direction === 0 ? 1 : -1;
    block.eachInnerFace(direction, (k) => {
      const face = direction * plane + k;
      const dx = (x[k + s] + x[k + s + t] - x[k - s] - x[k - s + t]) / 4;
      const dy = (y[k + s] + y[k + s + t] - y[k - s] - y[k - s + t]) / 4;
      const [ex, ey, radius] = [x[k + t] - x[k], y[k + t] - y[k], (y[k] + y[k + t]) / 2];
      const [distance, depth] = [Math.sqrt(dx * dx + dy * dy), block.depth(radius)];
      const volume = (volumes[k] + (volumes[k - s] || block.cellVolume(k - s))) / 2;
      metrics[Metric.BaseX * plane + face] = dx / distance;
      metrics[Metric.BaseY * plane + face] = dy / distance;
      metrics[Metric.AreaX * plane + face] = turn * depth * ey;
      metrics[Metric.AreaY * plane + face] = -turn * depth * ex;
      metrics[Metric.Volume * plane + face] = volume;
      metrics[Metric.Section * plane + face] = volume / distance;
      const [bx, by] = [x[k] + x[k + t] - x[k - s] - x[k - s + t], y[k] + y[k + t] - y[k - s] - y[k - s + t]];
      metrics[Metric.Weight * plane + face] = (bx * dx + by * dy) / (4 * distance ** 2);
      const weight = depth / (turn * (dx * ey - dy * ex));
      if (!(weight > 0 && weight < Infinity)) folded ??= block.vertex(k);
      if (hoop) hoop[face] = volume / radius ** 2;
      if (!conduction) return;
      conduction[Conduction.Direct * plane + face] = weight * (ex * ex + ey * ey);
      conduction[Conduction.Cross * plane + face] = -weight * (dx * ex + dy * ey);
    });
  }
  for (const { segment, index, normal } of block.boundary) {
    metrics[(Metric.BaseX + segment.direction) * plane + index] = segment.sign * normal[0];
    metrics[(Metric.BaseY + segment.direction) * plane + index] = segment.sign * normal[1];
    metrics[(Metric.Weight + segment.direction) * plane + index] = 0.5;
  }
  wrap(metrics, Metric.BaseX, 4);

  for (const direction of DIRECTIONS) {
    const [s, t] = [strides[direction], strides[1 - direction]];
    const mean = (first: number, fraction: number) =>
      (fraction * (metrics[first] + metrics[first + t]) +
        (1 - fraction) * (metrics[first - s] + metrics[first - s + t])) /
      2;
    block.eachInnerFace(direction, (k) => {
      const [face, other] = [direction * plane + k, (1 - direction) * plane + k];
      const [tx, ty] = [metrics[Metric.BaseX * plane + face], metrics[Metric.BaseY * plane + face]];
      const fraction = metrics[Metric.Weight * plane + face];
      const [sx, sy] = [
        mean(Metric.BaseX * plane + other, fraction),
        mean(Metric.BaseY * plane + other, fraction),
      ];
      const inverseSine = 1 / (tx * sy - ty * sx);
      if (!Number.isFinite(inverseSine) || inverseSine > 0 !== (direction === 0)) folded ??= block.vertex(k);
      metrics[Metric.Cosine * plane + face] = tx * sx + ty * sy;
      metrics[Metric.InverseSine * plane + face] = inverseSine;
    });
  }
  wrap(metrics, Metric.Along, Metric.CellVolume - Metric.Along);
  if (conduction) wrap(conduction, 0, Conduction.Count);
  return folded;
}

/** Fills the table `GradientWeight`. */
export function fillSlopes(block: StructuredGrid, slopes: Float64Array): void {
  const { x, y, plane, width, region } = block;
  block.eachCell((k) => {
    const above = k + width;
    const [ax, ay] = [
      (x[k + 1] + x[above + 1] - x[k] - x[above]) / 2,
      (y[k + 1] + y[above + 1] - y[k] - y[above]) / 2,
    ];
    const [bx, by] = [
      (x[above] + x[above + 1] - x[k] - x[k + 1]) / 2,
      (y[above] + y[above + 1] - y[k] - y[k + 1]) / 2,
    ];
    const area = ax * by - ay * bx;
    slopes[GradientWeight.X * plane + k] = by / area;
    slopes[(GradientWeight.X + 1) * plane + k] = -ay / area;
    slopes[GradientWeight.Y * plane + k] = -bx / area;
    slopes[(GradientWeight.Y + 1) * plane + k] = ax / area;
    if (region.axisymmetric)
      slopes[GradientWeight.Curvature * plane + k] = 4 / (y[k] + y[k + 1] + y[above] + y[above + 1]);
  });
}
