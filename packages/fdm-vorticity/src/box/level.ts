import {
  type Axis,
  controlLength,
  type Kernels,
  PlaneLayout,
  type Runtime,
  type Span,
  type TensorGrid,
} from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import type { SchemeLevel } from './scheme';

export const PSI = 0;
export const OMEGA = 1;

/** One grid of the ψ-ω problem, with the tables that kernels/level.ts describes. */
export interface VorticityLevel extends SchemeLevel {
  readonly kernels: Kernels<KernelArguments>;
  readonly rows: Span;
  readonly shape: Int32Array;
  readonly metrics: Float64Array;
}

function nodeMetrics(axis: Axis, node: number): number[] {
  const before = node > 0 ? 1 / (axis[node] - axis[node - 1]) : 0;
  const after = node < axis.length - 1 ? 1 / (axis[node + 1] - axis[node]) : 0;
  return [controlLength(axis, node), (after + before) / 2, (after - before) / 2];
}

export function vorticityLevel(
  runtime: Runtime,
  grid: TensorGrid,
  sticks: readonly boolean[],
  convection: SchemeLevel['convection'],
): VorticityLevel {
  const layout = new PlaneLayout(grid.x.length, grid.y.length);
  const { columns, rows, half, stride } = layout;
  const shape = runtime.arena.integers(7);
  shape.set([columns - 1, rows - 1, half, ...sticks.map(Number)]);
  const metrics = runtime.arena.doubles(3 * (stride + rows));
  for (let i = 0; i < columns; i++) {
    nodeMetrics(grid.x, i).forEach((value, table) => (metrics[table * stride + layout.place(i)] = value));
  }
  for (let j = 0; j < rows; j++) metrics.set(nodeMetrics(grid.y, j), 3 * (stride + j));
  const kernels = runtime.load<KernelArguments>(kernelCode);
  return {
    runtime,
    kernels,
    grid,
    layout,
    sticks,
    convection,
    rows: runtime.span(rows, 2 * columns),
    shape,
    metrics,
  };
}
