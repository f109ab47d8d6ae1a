// How ranks share a grid. It is cut across y and z, so that each rank has whole rows, which is what kernels run along.
import type { Communicator } from '@vcycle/core';
import { cellsOf, type GridLine } from '../line';

/** Indices from the first up to, but without, the second. */
export type IndexRange = readonly [from: number, to: number];

/** A range for each part along y, and one for each along z. Ranks go through the parts with y varying fastest. */
export type IndexRanges = readonly (readonly IndexRange[])[];

export interface RankPartition {
  readonly communicator: Communicator;
  /** They cover all indices, the boundary's too. Ranks beyond the last part have nothing. */
  readonly owned: IndexRanges;
  /** With the copies of other ranks' values. */
  readonly held: IndexRanges;
}

export const CUT_AXES = [1, 2] as const;
/** How far copies reach. A sweep reads 1, the accurate equations and the transfers 2, and a probe 3. */
export const HALO_DEPTH = 3;
/** Smaller parts would spend longer on messages than on their cells. */
const FEWEST_CELLS = { along: 4, inAll: 512 };
/** A cut across y breaks the red-black order of a plane, so it must gain this much. */
const SLAB_PREFERENCE = 1.03;
/** Moving a coarse level's values to even out the ranks' loads costs about this much. */
const TOLERATED_IMBALANCE = 1.15;

export const countOf = ([from, to]: IndexRange) => Math.max(0, to - from);
export const overlap = (a: IndexRange, b: IndexRange): IndexRange => [
  Math.max(a[0], b[0]),
  Math.min(a[1], b[1]),
];
export const includes = ([from, to]: IndexRange, index: number) => index >= from && index < to;
export const indicesIn = (range: IndexRange) =>
  Array.from({ length: countOf(range) }, (_, k) => range[0] + k);
export const partCount = ([alongY, alongZ]: IndexRanges) => alongY.length * alongZ.length;

/** A rank's ranges along y and z. */
export function rangesOf(ranges: IndexRanges, rank: number): IndexRange[] {
  const [alongY, alongZ] = ranges;
  if (rank >= partCount(ranges)) return CUT_AXES.map(() => [0, 0]);
  return [alongY[rank % alongY.length], alongZ[Math.floor(rank / alongY.length)]];
}

export function widened(owned: IndexRanges, by: number): IndexRanges {
  return owned.map((parts) =>
    parts.map(([from, to]) => overlap([from - by, to + by], [0, parts[parts.length - 1][1]])),
  );
}

/** The rows of the largest part. */
export const mostRows = (ranges: IndexRanges) =>
  ranges.reduce((rows, parts) => rows * Math.max(...parts.map(countOf)), 1);

/** A part's time goes to its own cells and, about as much for each, to the copies beside them. */
const loadOf = (owned: IndexRanges) => mostRows(widened(owned, 1));

const partitionOf = (communicator: Communicator, owned: IndexRanges): RankPartition => ({
  communicator,
  owned,
  held: widened(owned, HALO_DEPTH),
});

/** `cuts` has the first index of each part after the first. */
export function cutAt(
  communicator: Communicator,
  lines: readonly GridLine[],
  cuts: readonly number[][],
): RankPartition {
  const owned = CUT_AXES.map((axis, k) =>
    [0, ...cuts[k]].map((from, part): IndexRange => [from, cuts[k].at(part) ?? cellsOf(lines[axis]) + 2]),
  );
  return partitionOf(communicator, owned);
}

export const cutsOf = ({ owned }: RankPartition) =>
  owned.map((parts) => parts.slice(1).map(([from]) => from));

/** The best cut into like parts. With none, the grid is too small to share, and every rank has all of it. */
export function evenPartition(
  communicator: Communicator | undefined,
  lines: readonly GridLine[],
): RankPartition | undefined {
  if (!communicator) return undefined;
  const [columns, ...cells] = lines.map(cellsOf);
  const ranks = Math.min(communicator.size, Math.floor((columns * cells[0] * cells[1]) / FEWEST_CELLS.inAll));
  const most = cells.map((count) => Math.max(1, Math.floor(count / FEWEST_CELLS.along)));
  let best: { partition: RankPartition; load: number } | undefined;
  for (let alongY = 1; alongY <= Math.min(ranks, most[0]); alongY++) {
    const cuts = [alongY, Math.min(most[1], Math.floor(ranks / alongY))].map((parts, k) =>
      indicesIn([1, parts]).map((part) => 1 + Math.round((part * cells[k]) / parts)),
    );
    const partition = cutAt(communicator, lines, cuts);
    const load = loadOf(partition.owned) * (alongY > 1 ? SLAB_PREFERENCE : 1);
    if (!best || load < best.load) best = { partition, load };
  }
  return best && partCount(best.partition.owned) > 1 ? best.partition : undefined;
}

/** On a grid made by joining cells: each coarse cell goes to the rank that has the last of its fine ones. */
export function inheritedPartition(
  fine: RankPartition,
  fineLines: readonly GridLine[],
  lines: readonly GridLine[],
): RankPartition {
  const cuts = cutsOf(fine).map((along, k) => {
    const [before, after] = [fineLines, lines].map((each) => each[CUT_AXES[k]].faces);
    return along.map((cut) => after.findIndex((at) => at >= before[cut]));
  });
  return cutAt(fine.communicator, lines, cuts);
}

/**
 * Only thin cells are joined, so ranks near walls lose cells soonest. A coarse level stays where its cells were while
 * that is about even. Then it is cut anew, among fewer ranks as it shrinks, and at last every rank gathers it whole.
 */
export function coarsePartition(
  fine: RankPartition | undefined,
  fineLines: readonly GridLine[],
  lines: readonly GridLine[],
): RankPartition | undefined {
  const even = evenPartition(fine?.communicator, lines);
  if (!fine || !even) return undefined;
  const inherited = inheritedPartition(fine, fineLines, lines);
  const thick = inherited.owned.flat().every((part) => countOf(part) >= HALO_DEPTH);
  const stays =
    thick &&
    partCount(inherited.owned) <= partCount(even.owned) &&
    loadOf(inherited.owned) <= TOLERATED_IMBALANCE * loadOf(even.owned);
  return stays ? inherited : even;
}
