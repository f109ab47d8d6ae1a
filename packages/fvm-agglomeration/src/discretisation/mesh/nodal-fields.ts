// Functions that are given by their values at a mesh's nodes, and are linear on its triangles.
import { type Field, type Mesh, oncePerObject, type Point, sumOf } from '@vcycle/core';
import { cellLocator } from '@vcycle/mesh';
import {
  type PolygonMesh,
  enclosesBodies,
  normalOf,
  pointAt,
  type PolygonMeshEdge,
  trianglesOf,
} from './polygon-mesh';

export interface LinearFields {
  /** `values` has one for each node. */
  field(values: Float64Array): Field;
  /** The three nodes round a point, each with its weight there. */
  stencil(point: Point): [node: number, weight: number][];
  drawn(): Mesh;
}

function build(mesh: PolygonMesh): LinearFields {
  const { points, corners, cellStarts } = mesh;
  const triangles = trianglesOf(mesh);
  const atlas = cellLocator({
    count: triangles.length / 3,
    isTriangle: () => true,
    map(cell, s, t, out) {
      for (let axis = 0; axis < 2; axis++) {
        const first = points[2 * triangles[3 * cell] + axis];
        out[2 + axis] = points[2 * triangles[3 * cell + 1] + axis] - first;
        out[4 + axis] = points[2 * triangles[3 * cell + 2] + axis] - first;
        out[axis] = first + s * out[2 + axis] + t * out[4 + axis];
      }
    },
  });
  const areas = new Float64Array(points.length / 2);
  const out = new Float64Array(6);
  for (let cell = 0; cell < atlas.count; cell++) {
    atlas.map(cell, 0, 0, out);
    for (let k = 0; k < 3; k++) areas[triangles[3 * cell + k]] += out[2] * out[5] - out[3] * out[4];
  }
  const whole = sumOf(areas);

  function stencil(point: Point): [number, number][] {
    const { cell, s, t } = atlas.locate(point);
    return [1 - s - t, s, t].map((weight, k) => [triangles[3 * cell + k], weight]);
  }
  function meanOf(values: Float64Array, squared: boolean): number {
    let sum = 0;
    for (let node = 0; node < values.length; node++)
      sum += areas[node] * values[node] * (squared ? values[node] : 1);
    return sum / whole;
  }
  return {
    stencil,
    field: (values) => ({
      at: (point) => stencil(point).reduce((sum, [node, weight]) => sum + weight * values[node], 0),
      extremum(kind) {
        const value = values.reduce((best, next) => Math[kind](best, next));
        return { value, at: pointAt(mesh, Math.max(0, values.indexOf(value))) };
      },
      mean: () => meanOf(values, false),
      scale: () => Math.sqrt(meanOf(values, true)),
      nodal: () => values,
    }),
    drawn() {
      const outline = Int32Array.from(mesh.boundaryEdges.flatMap(({ from, to }) => [from, to]));
      return corners.length === 4 * (cellStarts.length - 1)
        ? { points, cells: corners, pointsPerCell: 4, outline }
        : { points, cells: triangles, pointsPerCell: 3, outline };
    },
  };
}

export const nodalFields = oncePerObject(build);

/** The middle of an edge, which integrates a linear function along it. */
export interface EdgeMidpoint {
  readonly at: Point;
  readonly normal: Point;
  readonly weight: number;
  readonly edge: PolygonMeshEdge;
}

export function edgePoint(mesh: PolygonMesh, edge: PolygonMeshEdge): EdgeMidpoint {
  const [from, to, normal] = [pointAt(mesh, edge.from), pointAt(mesh, edge.to), normalOf(mesh, edge)];
  const weight = Math.hypot(...normal);
  return {
    at: from.map((part, axis) => (part + to[axis]) / 2),
    normal: normal.map((part) => part / weight),
    weight,
    edge,
  };
}

/** A boundary's edges in order along it. A closed loop begins at its greatest x, which is an airfoil's trailing edge. */
export function boundaryPoints(mesh: PolygonMesh, name: string): EdgeMidpoint[] {
  const edges = mesh.boundaryEdges.filter(({ names }) => names.includes(name));
  const leaving = new Map(edges.map((edge) => [edge.from, edge]));
  const reached = new Set(edges.map(({ to }) => to));
  const left = new Set(edges);
  const starts = [
    ...edges.filter(({ from }) => !reached.has(from)),
    ...edges.toSorted((a, b) => mesh.points[2 * b.from] - mesh.points[2 * a.from]),
  ];
  return starts.flatMap((start) => {
    const run: EdgeMidpoint[] = [];
    for (
      let edge: PolygonMeshEdge | undefined = start;
      edge && left.delete(edge);
      edge = leaving.get(edge.to)
    )
      run.push(edgePoint(mesh, edge));
    return run;
  });
}

/** A close view is this many times as wide as the bodies, and at least this many times as high. */
const VIEW = [1.9, 1.1];

/** Undefined unless the walls are those of bodies in a much larger domain. */
export function viewOfBodies(mesh: PolygonMesh, walls: readonly PolygonMeshEdge[]): Mesh['view'] {
  if (!enclosesBodies(mesh, walls)) return undefined;
  const [bodies, whole] = [walls, mesh.boundaryEdges].map((edges) =>
    [0, 1].map((axis) =>
      [Math.min, Math.max].map((pick) =>
        edges.map(({ from }) => mesh.points[2 * from + axis]).reduce((a, b) => pick(a, b)),
      ),
    ),
  );
  const size = Math.max(...bodies.map(([low, high]) => high - low));
  if (whole.some(([low, high]) => high - low < 3 * size)) return undefined;
  return bodies.map(([low, high], axis) => {
    const half = Math.max(VIEW[axis] * size, VIEW[0] * (high - low)) / 2;
    return [(low + high) / 2 - half, (low + high) / 2 + half];
  });
}
