// The nearest point of a set of edges, from a tree of boxes. A search takes about log n steps.
import type { PolygonMesh, PolygonMeshEdge } from './polygon-mesh';

export interface NearestEdge {
  readonly distance: number;
  readonly edge: PolygonMeshEdge;
  /** Along the edge, from 0 to 1. */
  readonly fraction: number;
}

interface BoundingBox {
  readonly low: readonly number[];
  readonly high: readonly number[];
  readonly edges: readonly PolygonMeshEdge[];
  readonly halves: readonly BoundingBox[];
}

const LEAF_EDGES = 6;

/** `edges` is not empty. */
export function nearestFinder(
  { points }: PolygonMesh,
  edges: readonly PolygonMeshEdge[],
): (x: number, y: number) => NearestEdge {
  function boxOf(within: readonly PolygonMeshEdge[]): BoundingBox {
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1].map((axis) =>
        within.reduce(
          (bound, { from, to }) => pick(bound, points[2 * from + axis], points[2 * to + axis]),
          points[2 * within[0].from + axis],
        ),
      ),
    );
    if (within.length <= LEAF_EDGES) return { low, high, edges: within, halves: [] };
    const axis = high[0] - low[0] > high[1] - low[1] ? 0 : 1;
    const sorted = within.toSorted((a, b) => points[2 * a.from + axis] - points[2 * b.from + axis]);
    const half = sorted.length >> 1;
    return { low, high, edges: [], halves: [sorted.slice(0, half), sorted.slice(half)].map(boxOf) };
  }
  const root = boxOf(edges);
  let [x, y, least, fraction, nearest] = [0, 0, 0, 0, edges[0]];

  function tryEdge(edge: PolygonMeshEdge): void {
    const dx = points[2 * edge.to] - points[2 * edge.from];
    const dy = points[2 * edge.to + 1] - points[2 * edge.from + 1];
    const px = x - points[2 * edge.from];
    const py = y - points[2 * edge.from + 1];
    const t = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy)));
    const squared = (px - t * dx) ** 2 + (py - t * dy) ** 2;
    if (squared >= least) return;
    least = squared;
    fraction = t;
    nearest = edge;
  }

  function search({ low, high, edges: own, halves }: BoundingBox): void {
    const dx = Math.max(0, low[0] - x, x - high[0]);
    const dy = Math.max(0, low[1] - y, y - high[1]);
    if (dx * dx + dy * dy >= least) return;
    for (const edge of own) tryEdge(edge);
    for (const half of halves) search(half);
  }

  return (atX, atY) => {
    [x, y, least] = [atX, atY, Infinity];
    // The last answer is mostly near this one, and rules out most boxes.
    tryEdge(nearest);
    search(root);
    return { distance: Math.sqrt(least), edge: nearest, fraction };
  };
}
