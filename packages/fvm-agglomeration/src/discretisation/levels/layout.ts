// A level's graph as the kernels read it: edges, and rows with no diagonal.
import { onOneThread, type Runtime, type Span } from '@vcycle/core';
import type { Agglomerate } from './agglomerate';

export interface EdgeLayout {
  readonly count: number;
  /** The two nodes of each edge, the lower first. */
  readonly ends: Int32Array;
  /** For each edge, its entry in the row of each of its nodes. */
  readonly slots: Int32Array;
  /** A row ends with its entry for the next node, if it has one. */
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** For each entry: its place in `slots`, and the transposed entry. */
  readonly links: Int32Array;
  readonly transposes: Int32Array;
  readonly lineStarts: Int32Array;
  /** The lines at which the strips start that threads relax side by side. */
  readonly stripStarts: Int32Array;
  readonly spans: Readonly<Record<'nodes' | 'edges' | 'lines' | 'strips', Span>>;
}

/** A layout during set-up. */
export interface SourcedEdgeLayout extends EdgeLayout {
  /** The agglomerate's entry for each entry here. */
  readonly sources: Int32Array;
}

/** Their number depends on the mesh alone, so that the answer does not depend on the threads. */
const STRIPS = { nodes: 6000, most: 8 };
/** The work on a node, in the values by which the runtime decides whether to share a pass. */
const NODE_WORK = 8;

export function layoutOf(runtime: Runtime, { pattern, volumes, lineStarts }: Agglomerate): SourcedEdgeLayout {
  const { arena } = runtime;
  const count = volumes.length;
  const rowStarts = arena.integers(count + 1);
  const all = arena.integers(pattern.columns.length);
  for (let node = 0, filled = 0; node < count; rowStarts[++node] = filled) {
    let next = -1;
    for (let entry = pattern.rowStarts[node]; entry < pattern.rowStarts[node + 1]; entry++) {
      if (pattern.columns[entry] === node + 1) next = entry;
      else if (pattern.columns[entry] !== node) all[filled++] = entry;
    }
    if (next >= 0) all[filled++] = next;
  }
  const sources = all.subarray(0, rowStarts[count]);
  const [columns, ends, slots, links, transposes] = [0, 1, 2, 3, 4].map(() => arena.integers(sources.length));
  for (let entry = 0; entry < sources.length; entry++) columns[entry] = pattern.columns[sources[entry]];
  for (let node = 0, link = 0; node < count; node++) {
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      if (columns[entry] < node) continue;
      let transpose = rowStarts[columns[entry]];
      while (columns[transpose] !== node) transpose++;
      transposes[(transposes[entry] = transpose)] = entry;
      ends[link] = node;
      slots[(links[entry] = link++)] = entry;
      ends[link] = columns[entry];
      slots[(links[transpose] = link++)] = transpose;
    }
  }

  const strips = Math.min(STRIPS.most, 2 ** Math.max(0, Math.floor(Math.log2(count / STRIPS.nodes))));
  const stripStarts = Int32Array.from({ length: strips + 1 }, (_, strip) =>
    lineStarts.findIndex((start) => start * strips >= strip * count),
  );
  const spanOf = (items: number) => runtime.span(items, (NODE_WORK * count) / Math.max(1, items));
  return {
    count,
    ends,
    slots,
    rowStarts,
    columns,
    links,
    transposes,
    lineStarts,
    stripStarts: arena.copyOf(stripStarts),
    spans: {
      nodes: spanOf(count),
      edges: spanOf(sources.length / 2),
      lines: spanOf(lineStarts.length - 1),
      strips: strips > 1 ? spanOf(strips) : onOneThread(1),
    },
    sources,
  };
}
