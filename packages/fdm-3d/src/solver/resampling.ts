import type { Runtime } from '@vcycle/core';
import { AXES } from '../discretisation/frame';
import type { CellBox } from '../discretisation/cell-box';
import {
  countOf,
  CUT_AXES,
  indicesIn,
  type IndexRange,
  type IndexRanges,
} from '../discretisation/parallel/partition';

/** What one index of the target takes from the source along an axis. */
export type AxisStencil = readonly (readonly [index: number, weight: number])[];
export type StencilOf = (field: number, axis: number, index: number) => AxisStencil;

export type Resampling = (source: Float64Array, target: Float64Array, add: boolean) => void;

/** The indices of the source that each of the target's parts reads. */
export function footprint(parts: IndexRanges, fields: readonly number[], stencilOf: StencilOf): IndexRanges {
  return CUT_AXES.map((axis, k) =>
    parts[k].map((part): IndexRange => {
      const read = indicesIn(part).flatMap((index) =>
        fields.flatMap((field) => stencilOf(field, axis, index).map(([source]) => source)),
      );
      return read.length > 0 ? [Math.min(...read), Math.max(...read) + 1] : [0, 0];
    }),
  );
}

/**
 * Moves the listed fields from one box to the owned part of another, by the product of a stencil along each axis.
 * The source must hold all that the stencils read.
 */
export function resampling(
  runtime: Runtime,
  [from, to]: readonly CellBox[],
  fields: readonly number[],
  stencilOf: StencilOf,
): Resampling {
  const { arena } = runtime;
  const { layout } = to;
  const [, rows, planeCount] = layout.owned.map(countOf);
  const starts = [0, layout.row, layout.row + rows];
  const length = starts[2] + planeCount;
  const lines = arena.doubles(from.layout.row * planeCount);
  const planes = runtime.span(
    planeCount,
    Math.max(from.layout.field, layout.field) / Math.max(1, planeCount),
  );
  const tables = fields.map((field) => {
    const stencils = AXES.map((axis) =>
      indicesIn(layout.owned[axis]).map((index) => stencilOf(field, axis, index)),
    );
    const taps =
      2 * Math.ceil(stencils.flat().reduce((most, stencil) => Math.max(most, stencil.length), 0) / 2);
    const [sources, weights] = [arena.integers(taps * length), arena.doubles(taps * length)];
    for (const axis of AXES) {
      stencils[axis].forEach((stencil, index) => {
        stencil.forEach(([source, weight], tap) => {
          const entry = tap * length + starts[axis] + layout.place(axis, index);
          sources[entry] = from.layout.place(axis, source);
          weights[entry] = weight;
        });
      });
    }
    return { taps, sources, weights };
  });
  return (source, target, add) => {
    tables.forEach(({ taps, sources, weights }, k) => {
      to.kernels.resample(
        planes,
        from.box,
        to.box,
        fields[k],
        source,
        target,
        add ? 1 : 0,
        taps,
        sources,
        weights,
        lines,
      );
    });
  };
}
