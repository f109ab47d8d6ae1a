// Coarse levels for a graph that has no coarser parent: nodes are joined into groups, and the equations of a
// group are added up. That is Galerkin's coarse operator for piecewise constant interpolation.
import { type Allocator, HEAP } from '../runtime/arena';
import type { SparsePattern } from '../solvers/dissection';
import type { Interpolation } from './transfer';

export interface Aggregation {
  /** The group of each node. */
  readonly groups: Int32Array;
  /** Of the groups, with each row sorted. */
  readonly pattern: SparsePattern;
  readonly interpolation: Interpolation;
  /** For each entry of the nodes' pattern, the entry of the groups' that it falls on. */
  readonly targets: Int32Array;
  /** Overwrites `coarse` with the sums of the entries that fall together. An entry is `width` values. */
  sum(fine: Float32Array | Float64Array, coarse: Float32Array | Float64Array, width?: number): void;
}

/** A link weaker than this fraction of a node's strongest makes no pair, so stretched cells join across their thickness. */
const WEAK = 0.25;

/** Each node takes its group's value. */
function copying(groups: Int32Array, coarseCount: number, store: Allocator): Interpolation {
  const rowStarts = store.integers(groups.length + 1);
  for (let node = 0; node <= groups.length; node++) rowStarts[node] = node;
  return { rowStarts, columns: groups, weights: store.doubles(groups.length).fill(1), coarseCount };
}

/**
 * The aggregation into given groups, which count from 0 with none left out. The pattern is symmetric. All arrays come from
 * `store`, working ones too, and those of `interpolation` when it is first read.
 */
export function joinGroups(
  { rowStarts, columns }: SparsePattern,
  groups: Int32Array,
  store = HEAP,
): Aggregation {
  const nodes = groups.length;
  const count = groups.reduce((most, group) => Math.max(most, group + 1), 0);
  const [firstMembers, nextMembers] = [store.integers(count).fill(-1), store.integers(nodes)];
  for (let node = nodes - 1; node >= 0; node--) {
    nextMembers[node] = firstMembers[groups[node]];
    firstMembers[groups[node]] = node;
  }
  const starts = store.integers(count + 1);
  const [coarseColumns, targets] = [store.integers(rowStarts[nodes]), store.integers(rowStarts[nodes])];
  const places = store.integers(count).fill(-1);
  for (let group = 0, filled = 0; group < count; starts[++group] = filled) {
    const first = starts[group];
    for (let node = firstMembers[group]; node >= 0; node = nextMembers[node]) {
      for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
        const column = groups[columns[entry]];
        if (places[column] >= first) continue;
        let place = (places[column] = filled++);
        for (; place > first && coarseColumns[place - 1] > column; place--)
          coarseColumns[place] = coarseColumns[place - 1];
        coarseColumns[place] = column;
      }
    }
    for (let place = first; place < filled; place++) places[coarseColumns[place]] = place;
    for (let node = firstMembers[group]; node >= 0; node = nextMembers[node]) {
      for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
        targets[entry] = places[groups[columns[entry]]];
    }
  }

  let interpolation: Interpolation | undefined;
  return {
    groups,
    targets,
    pattern: { rowStarts: starts, columns: coarseColumns.subarray(0, starts[count]) },
    get interpolation() {
      return (interpolation ??= copying(groups, count, store));
    },
    sum(fine, coarse, width = 1) {
      coarse.fill(0);
      for (let entry = 0; entry < targets.length; entry++)
        for (let k = 0; k < width; k++) coarse[width * targets[entry] + k] += fine[width * entry + k];
    },
  };
}

/** Each node in turn takes its strongest free neighbour. One that finds none joins its strongest neighbour's pair. */
function pairs({ rowStarts, columns }: SparsePattern, laplacian: Float64Array, store: Allocator): Int32Array {
  const groups = store.integers(rowStarts.length - 1).fill(-1);
  const sizes = store.integers(groups.length);
  for (let node = 0, count = 0; node < groups.length; node++) {
    if (groups[node] >= 0) continue;
    let [free, freeLink, taken, takenLink] = [-1, 0, -1, 0];
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      const other = columns[entry];
      const link = other === node ? 0 : -laplacian[entry];
      if (groups[other] < 0 && link > freeLink) {
        free = other;
        freeLink = link;
      } else if (groups[other] >= 0 && link > takenLink) {
        taken = other;
        takenLink = link;
      }
    }
    if (free >= 0 && freeLink >= WEAK * takenLink) sizes[(groups[node] = groups[free] = count++)] = 2;
    else if (taken >= 0 && sizes[groups[taken]] < 4) sizes[(groups[node] = groups[taken])]++;
    else sizes[(groups[node] = count++)] = 1;
  }
  return groups;
}

/**
 * Groups of about four strongly linked nodes, as pairs of pairs (Notay 2010), in the order of their first nodes.
 * `laplacian` has a value for each entry, which is the more negative the stronger the link. Its sum serves the next level.
 * `store` is as in `joinGroups`.
 */
export function aggregate(pattern: SparsePattern, laplacian: Float64Array, store = HEAP): Aggregation {
  const first = joinGroups(pattern, pairs(pattern, laplacian, store), store);
  const between = store.doubles(first.pattern.columns.length);
  first.sum(laplacian, between);
  const second = pairs(first.pattern, between, store);
  const { groups } = first;
  for (let node = 0; node < groups.length; node++) groups[node] = second[groups[node]];
  return joinGroups(pattern, groups, store);
}
