// The order in which incomplete LU eliminates the nodes. Lines of strongly linked nodes, as across thin cells, stay
// together, which makes it exact along them. The lines follow Cuthill and McKee (1969). Thin separators cut that sequence
// into parts and come last, so that threads can take the parts at once; the cuts do not depend on the threads.
import type { SparsePattern } from '@vcycle/core';
import type { Graph } from './low-order';

export interface Ordering {
  /** The place of each node in the order. */
  readonly rows: Int32Array;
  /** Where each part begins, then each part's separator, and last the count of nodes. */
  readonly bounds: Int32Array;
}

/** A line follows links that are this many times as strong as a node's third strongest. */
const DOMINANCE = 2;
const PARTS = { most: 8, leastNodes: 1000, separatorFraction: 0.08 };

/** For each node, its two neighbours on its line, or −1. */
function lineNeighbours({ rowStarts, columns, links }: Graph): Int32Array {
  const wishes = new Int32Array(2 * (rowStarts.length - 1)).fill(-1);
  for (let node = 0; node + 1 < rowStarts.length; node++) {
    let [first, second, third, toFirst, toSecond] = [0, 0, 0, -1, -1];
    for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) {
      const link = columns[at] === node ? 0 : -links[at];
      if (link <= third) continue;
      third = Math.min(second, link);
      if (link > first) {
        second = first;
        toSecond = toFirst;
        first = link;
        toFirst = columns[at];
      } else if (link > second) {
        second = link;
        toSecond = columns[at];
      }
    }
    if (first > DOMINANCE * third) wishes[2 * node] = toFirst;
    if (second > DOMINANCE * third) wishes[2 * node + 1] = toSecond;
  }
  return wishes.map((other, k) =>
    other >= 0 && (wishes[2 * other] === k >> 1 || wishes[2 * other + 1] === k >> 1) ? other : -1,
  );
}

/** The nodes in breadth-first order from one of them, a whole line at a time; and the first place of each place's line. */
function sweepFrom({ rowStarts, columns }: Graph, along: Int32Array, start: number) {
  const count = rowStarts.length - 1;
  const [order, lineStarts, seen] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  const onwards = (node: number, from: number) =>
    along[2 * node] === from || along[2 * node] < 0
      ? along[2 * node + 1] === from
        ? -1
        : along[2 * node + 1]
      : along[2 * node];
  let filled = 0;
  function take(node: number): void {
    let end = node;
    for (let from = -2, next = onwards(end, from); next >= 0 && next !== node; next = onwards(end, from)) {
      from = end;
      end = next;
    }
    const first = filled;
    for (let from = -2; end >= 0 && !seen[end];) {
      seen[end] = 1;
      lineStarts[filled] = first;
      order[filled++] = end;
      const next = onwards(end, from);
      from = end;
      end = next;
    }
  }
  take(start);
  for (let head = 0, unseen = 0; head < count; head++) {
    for (; head === filled; unseen++) if (!seen[unseen]) take(unseen);
    for (let at = rowStarts[order[head]], end = rowStarts[order[head] + 1]; at < end; at++)
      if (!seen[columns[at]]) take(columns[at]);
  }
  return { order, lineStarts };
}

export function orderingOf(graph: Graph): Ordering {
  const { rowStarts, columns } = graph;
  const count = rowStarts.length - 1;
  const along = lineNeighbours(graph);
  // The last node of one sweep lies at an end of the domain.
  const { order, lineStarts } = sweepFrom(graph, along, sweepFrom(graph, along, 0).order[count - 1]);
  const places = new Int32Array(count);
  order.forEach((node, place) => (places[node] = place));

  /** For each place, the last place of any neighbour of it or of those before it. */
  const farthest = new Int32Array(count);
  for (let node = 0; node < count; node++) {
    let last = 0;
    for (let at = rowStarts[node]; at < rowStarts[node + 1]; at++) last = Math.max(last, places[columns[at]]);
    farthest[places[node]] = last;
  }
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
  const [rows, bounds] = [new Int32Array(count), new Int32Array(all.length + 1)];
  all.forEach(([begin, end], k) => {
    for (let place = begin; place < end; place++) rows[order[place]] = bounds[k] + place - begin;
    bounds[k + 1] = bounds[k] + end - begin;
  });
  return { rows, bounds };
}

/** The graph with its nodes in their places, and each row sorted. */
export function reordered(graph: Graph, rows: Int32Array): Graph & SparsePattern {
  const nodes = new Int32Array(rows.length);
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach((row, node) => (nodes[row] = node));
  nodes.forEach(
    (node, row) => (rowStarts[row + 1] = rowStarts[row] + graph.rowStarts[node + 1] - graph.rowStarts[node]),
  );
  const [columns, links] = [new Int32Array(graph.columns.length), new Float64Array(graph.columns.length)];
  const filled = rowStarts.slice();
  // The pattern is symmetric, so filling it column by column sorts the rows.
  for (let column = 0; column < nodes.length; column++) {
    for (let at = graph.rowStarts[nodes[column]], end = graph.rowStarts[nodes[column] + 1]; at < end; at++) {
      const to = filled[rows[graph.columns[at]]]++;
      columns[to] = column;
      links[to] = graph.links[at];
    }
  }
  return { rowStarts, columns, links };
}
