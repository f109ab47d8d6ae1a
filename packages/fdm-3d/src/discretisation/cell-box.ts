import type { Kernels, Runtime, Span } from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../kernels.generated';
import type { CellLayout } from './layout';
import { countOf, CUT_AXES } from './parallel/partition';

/** A box of cells with the tables that kernels/box.ts describes. */
export interface CellBox {
  readonly layout: CellLayout;
  readonly kernels: Kernels<KernelArguments>;
  readonly box: Int32Array;
  /** All that are held. */
  readonly planes: Span;
}

/** Places in the box's table. */
export const [OUTLET, RECORDS] = [4, 5];
const RANGES = 11;

/** Enough to resample from and to. */
export function boxOf(runtime: Runtime, layout: CellLayout): CellBox {
  const box = runtime.arena.integers(RANGES + 8);
  box.set([...layout.cells, layout.half]);
  const ranges = CUT_AXES.flatMap((axis) => [layout.held[axis], layout.owned[axis]]);
  box.set(
    ranges.flatMap((range) => [range[0], countOf(range)]),
    RANGES,
  );
  const kernels = runtime.load<KernelArguments>(kernelCode);
  return { layout, kernels, box, planes: runtime.span(countOf(layout.held[2]), 4 * layout.plane) };
}
