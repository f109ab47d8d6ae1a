import type { Runtime } from '@vcycle/core';
import { AXES } from './frame';
import type { Box } from './level';

/** What one index of the target takes from the source along an axis. */
export type Taps = readonly (readonly [index: number, weight: number])[];

export type Resampling = (source: Float64Array, target: Float64Array, add: boolean) => void;

/** Moves the listed fields from one box to another, by the product of a stencil along each axis. */
export function resampling(
  runtime: Runtime,
  [from, to]: readonly Box[],
  fields: readonly number[],
  tapsOf: (field: number, axis: number, index: number) => Taps,
): Resampling {
  const { arena } = runtime;
  const { layout } = to;
  const starts = [0, layout.places(0), layout.places(0) + layout.places(1)];
  const length = starts[2] + layout.places(2);
  const lines = arena.doubles(from.layout.row * layout.places(2));
  const planes = runtime.span(layout.places(2), Math.max(from.layout.field, layout.field) / layout.places(2));
  const tables = fields.map((field) => {
    const stencils = AXES.map((axis) =>
      Array.from({ length: layout.cells[axis] + 2 }, (_, index) => tapsOf(field, axis, index)),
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
