import type { Curve, Point } from '@vcycle/core';
import { assemble } from '../assemble';
import { PlaneDraft } from '../draft';
import type { PlaneMesh } from '../mesh';

/** A smooth chain of boundary edges with one set of names. The domain's corners lie only between chains. */
export interface BoundaryChain {
  readonly names: readonly string[];
  /** Corner, middle, corner and so on, with the fluid on the left. A closed chain ends with its first node. */
  readonly nodes: readonly number[];
  /** The true curve, and each node's place on it. A mesh file has none. */
  readonly trace?: { readonly curve: Curve; readonly places: readonly number[] };
  /** Of a periodic pair: the chain whose nodes these are, in reverse, after a translation. */
  readonly partner?: number;
  /** One of the curves of the problem's shape that it follows, by which to find its condition. */
  readonly source: Curve;
}

/** A conforming mesh of six-node triangles. */
export interface Triangulation {
  /** x and y of each node. */
  readonly points: Float64Array;
  /** Six nodes a cell: its corners counter-clockwise, then the middles of the sides that start at them. */
  readonly cells: Int32Array;
  /** The whole boundary. Each of these chains is called a rim for short. */
  readonly rims: readonly BoundaryChain[];
}

/** ξ and η of a cell's six nodes. */
export const NODE_PLACES = [
  [0, 0],
  [1, 0],
  [0, 1],
  [0.5, 0],
  [0.5, 0.5],
  [0, 0.5],
] as const;

/** The six quadratic shape functions at a place in a cell. */
export function quadraticShapes(xi: number, eta: number): number[] {
  const rest = 1 - xi - eta;
  return [
    rest * (2 * rest - 1),
    xi * (2 * xi - 1),
    eta * (2 * eta - 1),
    4 * rest * xi,
    4 * xi * eta,
    4 * eta * rest,
  ];
}

export const pointOf = (points: ArrayLike<number>, node: number): Point => [
  points[2 * node],
  points[2 * node + 1],
];

/** The same cells, with their middles only if some side is curved. */
export function planeMeshOf({ points, cells, rims }: Triangulation): PlaneMesh {
  const draft = new PlaneDraft((_, message) => {
    throw new RangeError(`A generated mesh is broken: ${message}.`);
  });
  for (let node = 0; node < points.length / 2; node++) draft.addPoint(points[2 * node], points[2 * node + 1]);
  const isBent = (from: number, middle: number, to: number) => {
    const [a, m, b] = [from, middle, to].map((node) => pointOf(points, node));
    const offset = (m[0] - a[0]) * (b[1] - a[1]) - (m[1] - a[1]) * (b[0] - a[0]);
    return Math.abs(offset) > 1e-9 * ((b[0] - a[0]) ** 2 + (b[1] - a[1]) ** 2);
  };
  let curved = false;
  for (const { names, nodes } of rims) {
    for (let k = 2; k < nodes.length; k += 2) {
      curved ||= isBent(nodes[k - 2], nodes[k - 1], nodes[k]);
      for (const name of names) draft.edges.push({ name, from: nodes[k - 2], to: nodes[k], offset: 0 });
    }
  }
  for (let first = 0; first < cells.length; first += 6)
    draft.addCell([...cells.subarray(first, first + 6)], curved ? 6 : 3, 0);
  return assemble(draft);
}
