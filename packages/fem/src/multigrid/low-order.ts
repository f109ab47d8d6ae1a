// The mesh of linear simplices between a space's points (Orszag 1980), and its graph. All their arrays are in the arena.
import { type Runtime, sumOf } from '@vcycle/core';
import { accumulate, femKernels, gathered, grouped } from '../indices';
import { DIAGONALS, simplicesOf } from '../reference/subdivision';
import type { Space } from '../space/space';

export interface Simplices {
  /** Of the space's points. */
  readonly coordinates: Float64Array;
  /** The points of each simplex in turn. */
  readonly points: Int32Array;
  readonly weights: Float32Array;
}

/** A symmetric pattern with its diagonal. A link is the more negative, the more strongly diffusion joins two nodes. */
export interface Graph {
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly links: Float64Array;
}

/** A tetrahedron is cut along its shortest diagonal. */
export function simplicesIn(runtime: Runtime, space: Space): Simplices {
  const { arena } = runtime;
  const { dimensions, blocks } = space;
  const total = sumOf(blocks.map(({ element, count }) => count * simplicesOf(element)[0].length));
  const coordinates = arena.copyOf(space.coordinates);
  const [points, weights] = [arena.integers((dimensions + 1) * total), arena.singles(total)];
  let first = 0;
  for (const block of blocks) {
    const { element, count } = block;
    const cuts = simplicesOf(element);
    const diagonals = cuts.length > 1 && element.degree > 1 ? DIAGONALS : [];
    const cutWeights = arena.singles(cuts[0].length);
    cutWeights.set(cuts[0].map(({ weight }) => weight));
    femKernels(runtime).cutIntoSimplices(
      runtime.span(count, cutWeights.length),
      coordinates,
      dimensions,
      arena.copyOf(block.points),
      element.nodes.length,
      arena.copyOf(Int32Array.from(diagonals.flat(), (point) => element.nodeAt(point))),
      diagonals.length,
      arena.copyOf(Int32Array.from(cuts.flat().flatMap(({ nodes }) => nodes))),
      cutWeights,
      cutWeights.length,
      points.subarray((dimensions + 1) * first),
      weights.subarray(first),
    );
    first += count * cutWeights.length;
  }
  return { coordinates, points, weights };
}

/** Of cells with `size` points each. Its rows are not sorted. A link is −1 over the square of the distance. */
export function graphOf(
  runtime: Runtime,
  space: Space,
  { coordinates, points }: Pick<Simplices, 'coordinates' | 'points'>,
  size = space.dimensions + 1,
): Graph {
  const { arena } = runtime;
  const { nodeCount, nodeOfPoint, dimensions } = space;
  const isRenumbered = nodeOfPoint.some((node, point) => node !== point);
  const nodes = isRenumbered ? gathered(runtime, arena.copyOf(nodeOfPoint), points) : points;
  const { starts, items } = grouped(runtime, nodes, nodeCount);
  // Each part of the nodes needs a word for every node, so there are few.
  const parts = Math.min(runtime.threads, 8);
  const span = runtime.span(parts, points.length / parts / 4);
  const [marks, rowStarts] = [arena.integers(parts * nodeCount), arena.integers(nodeCount + 1)];
  const given = [
    parts,
    nodeCount,
    coordinates,
    dimensions,
    size,
    points,
    nodes,
    starts,
    items,
    marks,
  ] as const;
  const { findNeighbours } = femKernels(runtime);
  findNeighbours(span, ...given, 0, rowStarts, rowStarts, rowStarts);
  const entries = accumulate(rowStarts);
  const [columns, links] = [arena.integers(entries), arena.doubles(entries)];
  findNeighbours(span, ...given, 1, rowStarts, columns, links);
  return { rowStarts, columns, links };
}
