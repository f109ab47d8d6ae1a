// The nodes round a point, in the curved cells of a solid's solution.
import type { Point } from '../case/problem';
import type { LagrangeCells, Mesh } from './solution';

/** Whether `curved` is all that it has, and its points have three coordinates. */
export const isSolid = (mesh: Mesh): mesh is Mesh & { curved: LagrangeCells } =>
  mesh.curved?.blocks.some(({ shape }) => shape !== 'triangle' && shape !== 'quadrilateral') ?? false;

/** The nearest first. */
export function nearestNodes({ points }: Mesh, [x, y, z]: Point, count: number): number[] {
  const found: { node: number; squared: number }[] = [];
  for (let node = 0, limit = Infinity; 3 * node < points.length; node++) {
    const squared =
      (points[3 * node] - x) ** 2 + (points[3 * node + 1] - y) ** 2 + (points[3 * node + 2] - z) ** 2;
    if (squared >= limit) continue;
    found.splice(found.findLastIndex((other) => other.squared <= squared) + 1, 0, { node, squared });
    if (found.length > count) limit = found.splice(count)[0].squared;
  }
  return found.map(({ node }) => node);
}

/** The nodes of each cell that has this one. */
export function cellsWith({ degree, blocks }: LagrangeCells, node: number): Int32Array[] {
  const n = degree + 1;
  const triangle = (n * (n + 1)) / 2;
  const sizes = {
    ...{ triangle, quadrilateral: n * n, hexahedron: n * n * n, prism: n * triangle },
    ...{ tetrahedron: (triangle * (n + 2)) / 3, pyramid: (triangle * (2 * n + 1)) / 3 },
  };
  return blocks.flatMap(({ shape, nodes }) => {
    const cells = [];
    for (let k = nodes.indexOf(node); k >= 0; k = nodes.indexOf(node, k + 1))
      cells.push(nodes.subarray(k - (k % sizes[shape]), k - (k % sizes[shape]) + sizes[shape]));
    return cells;
  });
}
