// Implicit lines, which follow the strongest links through stretched cells, and the order of relaxation.
import type { Arena, Point } from '@vcycle/core';
import type { VolumeGraph } from './graph';

/** A link is part of a line where, at both ends, it is this many times as strong as all but one of the others. */
const ANISOTROPY = 1.5;

/** Each node's two strongest neighbours, where they stand out, or −1. */
function strongest(arena: Arena, { pattern: { rowStarts, columns }, strengths }: VolumeGraph): Int32Array {
  const chosen = arena.integers(2 * (rowStarts.length - 1)).fill(-1);
  for (let node = 0; node < rowStarts.length - 1; node++) {
    let first = 0;
    let second = 0;
    let third = 0;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++) {
      third = Math.max(third, Math.min(second, strengths[entry]));
      second = Math.max(second, Math.min(first, strengths[entry]));
      first = Math.max(first, strengths[entry]);
    }
    for (let entry = rowStarts[node], place = 2 * node; entry < rowStarts[node + 1]; entry++)
      if (strengths[entry] > ANISOTROPY * third) chosen[place++] = columns[entry];
  }
  return chosen;
}

/**
 * New numbers for the nodes, in which each line is a run. Lines are sorted downstream, by the node at which they are
 * thinnest. No line touches itself, so its matrix is tridiagonal.
 */
export function lineOrder(
  arena: Arena,
  graph: VolumeGraph,
  stream: Point,
  withLines: boolean,
): { numbers: Int32Array; lineStarts: Int32Array } {
  const { rowStarts, columns } = graph.pattern;
  const count = graph.volumes.length;
  const chosen = withLines ? strongest(arena, graph) : arena.integers(2 * count).fill(-1);
  const partner = (node: number, k: number) => {
    const other = chosen[2 * node + k];
    return other >= 0 && (chosen[2 * other] === node || chosen[2 * other + 1] === node) ? other : -1;
  };
  const lineOf = arena.integers(count).fill(-1);
  const [members, starts, keys] = [arena.integers(count), arena.integers(count + 1), arena.doubles(count)];
  let lines = 0;

  function mayFollow(node: number, last: number): boolean {
    if (node < 0 || lineOf[node] >= 0) return false;
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1]; entry++)
      if (columns[entry] !== last && lineOf[columns[entry]] === lineOf[last]) return false;
    return true;
  }
  function follow(start: number): void {
    let filled = starts[lines];
    let thinnest = start;
    for (let node = start; node >= 0;) {
      lineOf[(members[filled++] = node)] = lines;
      if (graph.volumes[node] < graph.volumes[thinnest]) thinnest = node;
      node = mayFollow(partner(node, 0), node)
        ? partner(node, 0)
        : mayFollow(partner(node, 1), node)
          ? partner(node, 1)
          : -1;
    }
    keys[lines] = stream[0] * graph.centres[2 * thinnest] + stream[1] * graph.centres[2 * thinnest + 1];
    starts[++lines] = filled;
  }
  for (let node = 0; node < count; node++)
    if (lineOf[node] < 0 && Math.min(partner(node, 0), partner(node, 1)) < 0) follow(node);
  // What is left are rings, and the remains of lines that were cut.
  for (let node = 0; node < count; node++) if (lineOf[node] < 0) follow(node);

  const order = new Int32Array(lines).map((_, line) => line).sort((a, b) => keys[a] - keys[b]);
  const [numbers, lineStarts] = [arena.integers(count), arena.integers(lines + 1)];
  order.forEach((line, place) => {
    let next = lineStarts[place];
    for (let k = starts[line]; k < starts[line + 1]; k++) numbers[members[k]] = next++;
    lineStarts[place + 1] = next;
  });
  return { numbers, lineStarts };
}
