// The order in which incomplete LU eliminates the nodes. Lines of strongly linked nodes, as across thin cells, stay
// together, which makes it exact along them. The lines follow Cuthill and McKee (1969). Thin separators cut that sequence
// into parts and come last, so that threads can take the parts at once; the cuts do not depend on the threads.
import { onOneThread, type Runtime } from '@vcycle/core';
import { accumulate, femKernels, gathered } from '../indices';
import type { Graph } from './low-order';

export interface Ordering {
  /** The place of each node in the order. It is in the arena. */
  readonly rows: Int32Array;
  /** Where each part begins, then each part's separator, and last the count of nodes. */
  readonly bounds: Int32Array;
}

export interface OrderingRule {
  /** A line follows links that are this many times as strong as a node's third strongest. */
  readonly dominance: number;
  /** Whether the sequence runs backwards (George 1971). */
  readonly reversed: boolean;
}

const FOR_LINEAR_SIMPLICES: OrderingRule = { dominance: 2, reversed: false };
const PARTS = { most: 8, leastNodes: 1000, separatorFraction: 0.08 };

const spanOver = (runtime: Runtime, { rowStarts: { length }, columns }: Graph) =>
  runtime.span(length - 1, columns.length / length / 4);

/** Each node's place in the sequence; and for each place, the first of its line and the last of its neighbours. */
function sequenceOf(runtime: Runtime, graph: Graph, { dominance, reversed }: OrderingRule) {
  const { rowStarts, columns, links } = graph;
  const [kernels, span] = [femKernels(runtime), spanOver(runtime, graph)];
  const { count } = span;
  const [strongest, along, order, places, lineStarts, farthest] = [2, 2, 1, 1, 1, 1].map((each) =>
    runtime.arena.integers(each * count),
  );
  kernels.strongestLinks(span, rowStarts, columns, links, dominance, strongest);
  kernels.keepMutual(span, strongest, along);
  // The last node of the first sweep lies at an end of the domain.
  for (let pass = 0; pass < 2; pass++)
    kernels.sweep(onOneThread(count), rowStarts, columns, along, order[count - 1], order, places, lineStarts);
  if (reversed) {
    for (let node = 0; node < count; node++) places[node] = count - 1 - places[node];
    lineStarts.reverse();
    for (let place = 0, line = -1, start = 0; place < count; place++) {
      if (lineStarts[place] !== line) start = place;
      line = lineStarts[place];
      lineStarts[place] = start;
    }
  }
  kernels.farthestNeighbours(span, rowStarts, columns, places, farthest);
  return { places, lineStarts, farthest };
}

/** It leaves its working arrays in the arena. */
export function orderingOf(runtime: Runtime, graph: Graph, rule = FOR_LINEAR_SIMPLICES): Ordering {
  const { places, lineStarts, farthest } = sequenceOf(runtime, graph, rule);
  const count = places.length;
  for (let place = 1; place < count; place++)
    farthest[place] = Math.max(farthest[place], farthest[place - 1]);

  /** The place after the last line that has a neighbour before `cut`. */
  function reach(cut: number): number {
    let last = farthest[cut - 1];
    while (last + 1 < count && lineStarts[last + 1] === lineStarts[last]) last++;
    return last + 1;
  }

  /** Each part's begin and end; what lies between two is a separator. */
  function partition(parts: number): number[][] | undefined {
    const middle = count >> 1;
    const length = (count - (parts - 1) * (reach(middle) - middle)) / parts;
    if (length < PARTS.leastNodes || parts * length < (1 - PARTS.separatorFraction) * count) return undefined;
    const ranges: number[][] = [];
    for (let begin = 0; ranges.length < parts; begin = reach(ranges[ranges.length - 1][1])) {
      const end =
        ranges.length === parts - 1 ? count : lineStarts[Math.min(count - 1, Math.round(begin + length))];
      // Two separators must not touch.
      if (end <= begin || (ranges.length > 0 && end < reach(begin))) return undefined;
      ranges.push([begin, end]);
    }
    return ranges;
  }

  let ranges: number[][] | undefined;
  for (let parts = PARTS.most; parts > 1 && !ranges; parts /= 2)
    if (count >= parts * PARTS.leastNodes) ranges = partition(parts);
  const parts = ranges ?? [[0, count]];
  const all = [...parts, ...parts.map(([, end], k) => [end, parts.at(k + 1)?.[0] ?? count])];
  const [rowOfPlace, bounds] = [runtime.arena.integers(count), new Int32Array(all.length + 1)];
  all.forEach(([begin, end], k) => {
    for (let place = begin; place < end; place++) rowOfPlace[place] = bounds[k] + place - begin;
    bounds[k + 1] = bounds[k] + end - begin;
  });
  return { rows: gathered(runtime, rowOfPlace, places), bounds };
}

/** The graph with its nodes in their places, and each row sorted. The given one is spoilt. */
export function reordered(runtime: Runtime, graph: Graph, rows: Int32Array): Graph {
  const { arena } = runtime;
  const { rowStarts: starts } = graph;
  const rowStarts = arena.integers(starts.length);
  for (let node = 0; node < rows.length; node++) rowStarts[rows[node] + 1] = starts[node + 1] - starts[node];
  const entries = accumulate(rowStarts);
  const [columns, links] = [arena.integers(entries), arena.doubles(entries)];
  const span = spanOver(runtime, graph);
  femKernels(runtime).reorderRows(span, starts, graph.columns, graph.links, rows, rowStarts, columns, links);
  return { rowStarts, columns, links };
}
