// The mesh that a grid is solved on: triangles and quadrilaterals with straight sides.
import type { Point, Problem } from '@vcycle/core';
import { type BoundaryCondition, conditionAlong } from '@vcycle/core/model';
import { type NodeBlock, type PlaneMesh, pointAlong } from '@vcycle/mesh';
import type { Triangulation } from '@vcycle/mesh/triangles';

/** An edge of the boundary, with the fluid on its left. */
export interface PolygonMeshEdge {
  readonly from: number;
  readonly to: number;
  readonly names: readonly string[];
  readonly condition: BoundaryCondition;
  /** The true boundary, from 0 to 1, which finer meshes follow. */
  readonly at: (t: number) => Point;
}

export interface PolygonMesh extends Pick<PlaneMesh, 'points' | 'cellStarts' | 'corners'> {
  readonly boundaryEdges: readonly PolygonMeshEdge[];
  /** An airfoil's mesh has them. */
  readonly blocks?: readonly NodeBlock[];
}

export const pointAt = ({ points }: Pick<PolygonMesh, 'points'>, node: number): Point => [
  points[2 * node],
  points[2 * node + 1],
];

/** The outward normal, as long as the edge. */
export function normalOf({ points }: PolygonMesh, { from, to }: PolygonMeshEdge): Point {
  return [points[2 * to + 1] - points[2 * from + 1], points[2 * from] - points[2 * to]];
}

/** Whether these edges make closed loops, with the fluid outside them. */
export function enclosesBodies({ points }: PolygonMesh, edges: readonly PolygonMeshEdge[]): boolean {
  const reached = new Set(edges.map(({ to }) => to));
  const twiceArea = edges.reduce(
    (sum, { from, to }) =>
      sum + points[2 * to] * points[2 * from + 1] - points[2 * from] * points[2 * to + 1],
    0,
  );
  return twiceArea > 0 && edges.every(({ from }) => reached.has(from));
}

/** Calls `visit` for each side of each cell, with the side's place in `corners`. */
export function forEachSide(
  { cellStarts, corners }: PolygonMesh,
  visit: (from: number, to: number, cell: number, side: number) => void,
): void {
  for (let cell = 0; cell < cellStarts.length - 1; cell++) {
    const [first, stop] = [cellStarts[cell], cellStarts[cell + 1]];
    for (let side = first; side < stop; side++)
      visit(corners[side], corners[side + 1 < stop ? side + 1 : first], cell, side);
  }
}

/** The middles of second-order cells are no nodes here. */
function onCornersOnly(mesh: PolygonMesh): PolygonMesh {
  const numbers = new Int32Array(mesh.points.length / 2).fill(-1);
  for (const node of mesh.corners) numbers[node] = 0;
  if (!numbers.includes(-1)) return mesh;
  const points = mesh.points.filter((_, k) => numbers[k >> 1] === 0);
  for (let [node, count] = [0, 0]; node < numbers.length; node++)
    if (numbers[node] === 0) numbers[node] = count++;
  return {
    points,
    cellStarts: mesh.cellStarts,
    corners: mesh.corners.map((node) => numbers[node]),
    boundaryEdges: mesh.boundaryEdges.map((edge) => ({
      ...edge,
      from: numbers[edge.from],
      to: numbers[edge.to],
    })),
  };
}

export function fromPlaneMesh(
  mesh: PlaneMesh,
  conditionOf: (edge: number, names: string[]) => BoundaryCondition | undefined,
): PolygonMesh {
  const names = new Map<number, string[]>();
  for (const [name, edges] of mesh.boundaries)
    for (const edge of edges) names.set(edge, [...(names.get(edge) ?? []), name]);
  const boundaryEdges = [...names].map(([edge, own]): PolygonMeshEdge => {
    const condition = conditionOf(edge, own);
    if (!condition) throw new TypeError(`The boundary ${own[0]} has no condition.`);
    return {
      from: mesh.corners[edge],
      to: mesh.ends[edge],
      names: own,
      condition,
      at: (t) => pointAlong(mesh, edge, t),
    };
  });
  return onCornersOnly({
    points: mesh.points,
    cellStarts: mesh.cellStarts,
    corners: mesh.corners,
    boundaryEdges,
  });
}

export function fromTriangulation(problem: Problem, { points, cells, rims }: Triangulation): PolygonMesh {
  const boundaryEdges = rims.flatMap(({ names, nodes, trace, source }) => {
    const condition = conditionAlong(problem, source);
    if (!trace) throw new TypeError(`The boundary ${names[0]} has no curve.`);
    const { curve, places } = trace;
    return Array.from({ length: nodes.length >> 1 }, (_, k): PolygonMeshEdge => {
      const at = (t: number) => curve.at((1 - t) * places[2 * k] + t * places[2 * k + 2]);
      return { from: nodes[2 * k], to: nodes[2 * k + 2], names, condition, at };
    });
  });
  const cellStarts = Int32Array.from({ length: cells.length / 6 + 1 }, (_, cell) => 3 * cell);
  return onCornersOnly({ points, cellStarts, corners: cells.filter((_, k) => k % 6 < 3), boundaryEdges });
}

/** Three nodes for each triangle. A quadrilateral is cut along the diagonal that leaves the smaller half larger. */
export function trianglesOf({ points, cellStarts, corners }: PolygonMesh): Int32Array {
  const area = (a: number, b: number, c: number) =>
    (points[2 * b] - points[2 * a]) * (points[2 * c + 1] - points[2 * a + 1]) -
    (points[2 * b + 1] - points[2 * a + 1]) * (points[2 * c] - points[2 * a]);
  const triangles = new Int32Array(3 * (corners.length - 2 * (cellStarts.length - 1)));
  for (let [cell, filled] = [0, 0]; cell < cellStarts.length - 1; cell++) {
    const [a, b, c, d] = corners.subarray(cellStarts[cell], cellStarts[cell] + 4);
    const isTriangle = cellStarts[cell + 1] - cellStarts[cell] === 3;
    const throughA = Math.min(area(a, b, c), area(a, c, d)) >= 0.999 * Math.min(area(a, b, d), area(b, c, d));
    const halves = isTriangle ? [a, b, c] : throughA ? [a, b, c, a, c, d] : [a, b, d, b, c, d];
    triangles.set(halves, filled);
    filled += halves.length;
  }
  return triangles;
}
