import { integrate } from '@vcycle/core';
import { curveAt, sidesOf } from './high-order';
import { cellCount, edgeCurve, type HighOrderCells, type PlaneMesh, skinOf } from './mesh';
import { piecesOf } from './seams';

/** What `vcycle mesh --json` prints. Area and lengths follow curved edges. */
export interface MeshDescription {
  nodes: number;
  cells: number;
  triangles: number;
  quadrilaterals: number;
  order: 1 | 2 | 3 | 4;
  area: number;
  /** The least and the greatest corner of the box around it. */
  bounds: [number, number][];
  boundaries: Record<string, { edges: number; length: number }>;
  regions?: Record<string, { cells: number; area: number }>;
  notes: string[];
}

export function boundsOf(points: Float64Array): MeshDescription['bounds'] {
  const bounds: MeshDescription['bounds'] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let k = 0; k < points.length; k++) {
    bounds[0][k & 1] = Math.min(bounds[0][k & 1], points[k]);
    bounds[1][k & 1] = Math.max(bounds[1][k & 1], points[k]);
  }
  return bounds;
}

/** By Green's theorem, from the half-edges round it. Coordinates count from the first node, to keep their digits. */
function area(mesh: PlaneMesh, skin: readonly number[]): number {
  const [originX, originY] = mesh.points;
  return skin.reduce((sum, edge) => {
    const { x, y } = edgeCurve(mesh, edge);
    const triangle = (x.start - originX) * (y.slope + y.bend) - (y.start - originY) * (x.slope + x.bend);
    return sum + (triangle + (x.slope * y.bend - y.slope * x.bend) / 3) / 2;
  }, 0);
}

function edgeLength(mesh: PlaneMesh, edge: number): number {
  const { x, y } = edgeCurve(mesh, edge);
  return integrate((t) => Math.hypot(x.slope + 2 * t * x.bend, y.slope + 2 * t * y.bend), 0, 1, Infinity, 2);
}

/** The same two measures, along the file's own sides. */
function highOrderMeasures(mesh: PlaneMesh, cells: HighOrderCells) {
  const { points } = cells;
  const sideOf = sidesOf(mesh, cells);
  const along = (edge: number, integrand: (curve: number[], start: number) => number) => {
    const nodes = sideOf(edge);
    return integrate(
      (t) => integrand(curveAt(points, nodes, t), points[2 * nodes[0]] - points[0]),
      0,
      1,
      Infinity,
      2,
    );
  };
  return {
    area: (skin: readonly number[]) =>
      skin.reduce((sum, edge) => sum + along(edge, ([x, , , dy], start) => (start + x) * dy), 0),
    length: (edge: number) => along(edge, ([, , dx, dy]) => Math.hypot(dx, dy)),
  };
}

const measuresOf = (mesh: PlaneMesh) =>
  mesh.highOrder
    ? highOrderMeasures(mesh, mesh.highOrder)
    : {
        area: (skin: readonly number[]) => area(mesh, skin),
        length: (edge: number) => edgeLength(mesh, edge),
      };

export const areaOfCells = (mesh: PlaneMesh, cells: Int32Array) => measuresOf(mesh).area(skinOf(mesh, cells));

export function describeMesh(mesh: PlaneMesh): MeshDescription {
  const { points, order } = mesh.highOrder ?? { points: mesh.points, order: mesh.curved ? 2 : 1 };
  const measures = measuresOf(mesh);
  const cells = cellCount(mesh);
  const pieces = piecesOf(mesh).length;
  const quadrilaterals = mesh.corners.length - 3 * cells;
  const boundaries = [...mesh.boundaries].map(
    ([name, edges]) =>
      [
        name,
        { edges: edges.length, length: edges.reduce((sum, edge) => sum + measures.length(edge), 0) },
      ] as const,
  );
  return {
    nodes: points.length / 2,
    cells,
    triangles: cells - quadrilaterals,
    quadrilaterals,
    order: order as MeshDescription['order'],
    area: measures.area(
      skinOf(
        mesh,
        new Int32Array(cells).map((_, cell) => cell),
      ),
    ),
    bounds: boundsOf(points),
    boundaries: Object.fromEntries(boundaries),
    regions: Object.fromEntries(
      [...(mesh.regions ?? [])].map(([name, own]) => [
        name,
        { cells: own.length, area: measures.area(skinOf(mesh, own)) },
      ]),
    ),
    notes: [
      ...mesh.notes,
      ...[...(mesh.innerCurves ?? [])].map(
        ([name, { length }]) =>
          `Edges of ${name} that lie inside the mesh, where a wall is a baffle: ${length}.`,
      ),
      ...(pieces > 1 ? [`The mesh is in ${pieces} pieces that share no edge.`] : []),
    ],
  };
}
