// Every message of a solve: the exchange of halos, the evening out of coarse levels, and their gathering.
import type { Runtime } from '@vcycle/core';
import { type KernelArguments, kernelCode } from '../../kernels.generated';
import { FIELDS, type CellLayout } from '../layout';
import {
  countOf,
  indicesIn,
  overlap,
  partCount,
  type IndexRange,
  type IndexRanges,
  rangesOf,
  widened,
} from './partition';

/** Moves the first `fields` of a vector, or all. All ranks must call it together. */
export type Redistribution = (source: Float64Array, target: Float64Array, fields?: number) => void;

/** Some rows of some planes, as ranges along y and z. */
type RowBlock = readonly IndexRange[];

export interface Route {
  readonly rank: number;
  readonly block: RowBlock;
}

export const rowsIn = ([rows, planes]: RowBlock) => countOf(rows) * countOf(planes);

/** What a rank sends, and what it gets. Each has a route to itself too, where it owns some of what it wants. */
export function routesOf(
  rank: number,
  owned: IndexRanges,
  wanted: IndexRanges,
): { out: Route[]; in: Route[] } {
  const meeting = (own: IndexRanges, others: IndexRanges) =>
    indicesIn([0, partCount(others)])
      .map((other) => ({
        rank: other,
        block: rangesOf(own, rank).map((range, k) => overlap(range, rangesOf(others, other)[k])),
      }))
      .filter(({ block }) => rowsIn(block) > 0);
  return { out: meeting(owned, wanted), in: meeting(wanted, owned) };
}

/** Copies a block between two vectors. Where a layout is missing, the vector is a message that holds just the block. */
function blockCopy(runtime: Runtime, row: number, block: RowBlock, from?: CellLayout, to?: CellLayout) {
  const kernels = runtime.load<KernelArguments>(kernelCode);
  const [rows, planes] = block;
  const span = runtime.span(countOf(planes), 0);
  const bytes = 8 * row * countOf(rows);
  const [a, b] = [from, to].map((layout) =>
    layout
      ? {
          start: 8 * layout.index(0, 0, rows[0], planes[0]),
          plane: 8 * layout.plane,
          field: 8 * layout.field,
        }
      : { start: 0, plane: bytes, field: bytes * countOf(planes) },
  );
  return (source: Float64Array, target: Float64Array, fields: number) => {
    kernels.copyBlock(
      span,
      fields,
      bytes,
      source,
      a.start,
      a.plane,
      a.field,
      target,
      b.start,
      b.plane,
      b.field,
    );
  };
}

/** Every rank gets the whole. Each value is the sum of its owner's and of zeros, which is one cheap message. */
function gathering(runtime: Runtime, from: CellLayout, to: CellLayout): Redistribution {
  const block = from.owned.slice(1);
  const own = rowsIn(block) > 0 ? blockCopy(runtime, from.row, block, from, to) : undefined;
  return (source, target, fields = FIELDS.length) => {
    const whole = target.subarray(0, fields * to.field).fill(0);
    own?.(source, target, fields);
    from.partition?.communicator.sum(whole);
  };
}

/**
 * Between two layouts of one grid: gives each rank what it owns of `to`, and copies `depth` deep around that, from the
 * ranks that own them in `from`. With one layout for both, it is the exchange of halos within one vector.
 */
export function redistribution(
  runtime: Runtime,
  from: CellLayout,
  to: CellLayout,
  depth: number,
): Redistribution {
  if (!to.partition) return gathering(runtime, from, to);
  const { communicator } = to.partition;
  const wanted = widened(to.partition.owned, depth);
  if (!from.partition) {
    const block = rangesOf(wanted, communicator.rank);
    const own = rowsIn(block) > 0 ? blockCopy(runtime, from.row, block, from, to) : undefined;
    return (source, target, fields = FIELDS.length) => own?.(source, target, fields);
  }

  const routes = routesOf(communicator.rank, from.partition.owned, wanted);
  const kept = from === to ? undefined : routes.in.find(({ rank }) => rank === communicator.rank);
  const keep = kept && blockCopy(runtime, from.row, kept.block, from, to);
  const posted = (all: Route[], source?: CellLayout, target?: CellLayout) =>
    all
      .filter(({ rank }) => rank !== communicator.rank)
      .map(({ rank, block }) => ({
        rank,
        values: runtime.arena.doubles(FIELDS.length * from.row * rowsIn(block)),
        copy: blockCopy(runtime, from.row, block, source, target),
      }));
  const [sends, receives] = [posted(routes.out, from, undefined), posted(routes.in, undefined, to)];
  const byFields = FIELDS.map((last) =>
    [sends, receives].map((messages) =>
      messages.map(({ rank, values }) => ({
        rank,
        values: values.subarray(0, ((last + 1) * values.length) / FIELDS.length),
      })),
    ),
  );
  return (source, target, fields = FIELDS.length) => {
    for (const { copy, values } of sends) copy(source, values, fields);
    keep?.(source, target, fields);
    communicator.exchange(byFields[fields - 1][0], byFields[fields - 1][1]);
    for (const { copy, values } of receives) copy(values, target, fields);
  };
}

/** Brings a vector's copies of other ranks' values up to date, `depth` deep. */
export type HaloExchange = (values: Float64Array, depth: number, fields?: number) => void;

export function haloExchange(runtime: Runtime, layout: CellLayout, depths: readonly number[]): HaloExchange {
  if (!layout.partition) return () => undefined;
  const exchanges = new Map(depths.map((depth) => [depth, redistribution(runtime, layout, layout, depth)]));
  return (values, depth, fields) => {
    const exchange = exchanges.get(depth);
    if (!exchange) throw new RangeError(`No halo is ${depth} deep.`);
    exchange(values, values, fields);
  };
}
