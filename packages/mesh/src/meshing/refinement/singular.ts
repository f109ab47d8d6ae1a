// The vertices and edges of a mesh at which a case's flow is singular.
import { clamp, memoised, oncePerObject, type Point, type Problem } from '@vcycle/core';
import { dataOf, type FlowModel } from '@vcycle/core/model';
import { geometryOf } from '../../geometry/shape';
import { NodeSets } from '../../solid/matching';
import { cross, dot, meanOf, minus, norm, range, times } from '../../solid/vectors';
import { blockOfCell, type CellMesh, edgesOf, type ShapeBlock, topologyOf } from '../cell-mesh';
import { shapedModelOf } from '../cell-mesh-of';
import { requirementsOf, singularEdgesOf } from '../requirements';
import { edgeKey } from '../mapped-cells';
import { finenessOf } from '../spacing';
import { cornersAtVertices } from '../subdivide';
import { ancestryOf, placesOfBlock } from './ancestry';
import { linearShapes, towards } from './pattern';

/** In radians. Two faces with the same names that turn by less have no singular edge between them. */
const LEAST_TURN = 0.01;
/** Of the differences that give tangents, in reference coordinates. */
const STEP = 1e-4;

function distanceToSegment(point: Point, from: Point, to: Point): number {
  const [along, offset] = [minus(to, from), minus(point, from)];
  return norm(minus(offset, times(along, clamp(dot(along, offset) / dot(along, along), 0, 1))));
}

/** The faces that bound some cells of a solid. */
function skinOf(mesh: CellMesh, cells: Int32Array): number[] {
  const sets = new NodeSets(6 * cells.length, mesh.vertexCount);
  cells.forEach((cell, k) => {
    const { shape, first, vertices } = blockOfCell(mesh, cell);
    const { corners, faces } = topologyOf(shape);
    faces.forEach((ring, face) => {
      const [a, b, c, d = -1] = ring.map((corner) => vertices[corners.length * (cell - first) + corner]);
      sets.set(6 * k + face, a, b, c, d);
    });
  });
  const first = sets.firstEqual();
  const alone = first.map((own, k) => Number(own === k));
  first.forEach((own, k) => own >= 0 && own !== k && (alone[own] = 0));
  return range(first.length).flatMap((k) => (alone[k] ? 6 * cells[Math.floor(k / 6)] + (k % 6) : []));
}

/** The boundary, and the surface of each region that has a material, as faces with their names. */
function surfacesOf(mesh: CellMesh, { regions = {} }: Problem): Map<number, string>[] {
  const names = new Map<number, string>();
  for (const [name, faces] of mesh.boundaries)
    for (const face of faces) names.set(face, `${names.get(face) ?? ''} ${name}`);
  const skins = Object.keys(regions).map((name) => skinOf(mesh, mesh.regions.get(name) ?? new Int32Array()));
  return [names, ...skins.map((faces) => new Map(faces.map((face) => [face, names.get(face) ?? ''])))];
}

/** The edges of a closed surface at which it has a crease or its names change, or all, each with five points along it. */
function creasesOf(
  mesh: CellMesh,
  names: ReadonlyMap<number, string>,
  flatToo: boolean,
): { ends: number[]; points: Point[] }[] {
  const samplers = memoised((block: ShapeBlock) => {
    const { corners, faces } = topologyOf(block.shape);
    return faces.map((ring) =>
      ring.map((from, k) => {
        const to = ring[(k + 1) % ring.length];
        const along = [0, 0.25, 0.5, 0.75, 1, 0.5 + STEP].map((t) => towards(corners[from], corners[to], t));
        const inside = towards(along[2], meanOf(ring.map((corner) => corners[corner])), STEP);
        return { corners: [from, to], size: corners.length, map: mesh.mapAt(block, [...along, inside]) };
      }),
    );
  });
  const out = new Float64Array(21);
  const seen = new Map<number, { name: string; normal: Point }>();
  return [...names].flatMap(([face, name]) => {
    const cell = Math.floor(face / 6);
    const block = blockOfCell(mesh, cell);
    return samplers(block)[face % 6].flatMap(({ corners, size, map }) => {
      const ends = corners.map((k) => block.vertices[size * (cell - block.first) + k]);
      map(cell, out);
      const points = range(7).map((k) => [out[3 * k], out[3 * k + 1], out[3 * k + 2]]);
      const normal = cross(minus(points[5], points[2]), minus(points[6], points[2]));
      const other = seen.get(edgeKey(ends[0], ends[1]));
      seen.set(edgeKey(ends[0], ends[1]), { name, normal });
      if (!other) return [];
      const turn = Math.atan2(norm(cross(normal, other.normal)), dot(normal, other.normal));
      return flatToo || other.name !== name || turn > LEAST_TURN
        ? [{ ends, points: points.slice(0, 5) }]
        : [];
    });
  });
}

/** The model has a curved edge as a chain of chords, from which it departs as much as its own curvature says. */
function edgesAlongSingularities(mesh: CellMesh, model: FlowModel): number[][] {
  const chords = singularEdgesOf(model).map(({ at, to }) => {
    const along = minus(to, at);
    return { at, to, along, length: norm(along), middle: towards(at, to, 0.5) };
  });
  if (chords.length === 0) return [];
  const mayJump =
    model.problem.domain.shape !== 'mesh' &&
    [...model.conditions.values()].flatMap(dataOf).some(({ smooth }) => !smooth);
  const creases = surfacesOf(mesh, model.problem).flatMap((surface) => creasesOf(mesh, surface, mayJump));
  return creases.flatMap(({ ends, points }) => {
    const [first, , [x, y, z], , last] = points;
    const own = minus(last, first);
    const size = norm(own);
    const sag = Math.max(...points.map((point) => distanceToSegment(point, first, last)));
    const isAlong = chords.some(({ at, to, along, length, middle }) => {
      if ((middle[0] - x) ** 2 + (middle[1] - y) ** 2 + (middle[2] - z) ** 2 > length ** 2) return false;
      const slack = 1e-6 * size + Math.min(3 * sag * (length / size) ** 2, length / 3);
      return Math.abs(dot(along, own)) > 0.7 * length * size && distanceToSegment(points[2], at, to) <= slack;
    });
    return isAlong ? [ends] : [];
  });
}

/** Of a mesh that was generated or read: the vertices at singular corners, or the ends of each singular edge. */
const singularParts = oncePerObject((mesh: CellMesh) =>
  oncePerObject((problem: Problem): number[][] => {
    const model = shapedModelOf(problem);
    if (mesh.dimensions === 3) return edgesAlongSingularities(mesh, model);
    const { corners } = requirementsOf(model, geometryOf(model.problem), finenessOf(1, false, undefined));
    return cornersAtVertices(mesh, corners).map(({ vertex }) => [vertex]);
  }),
);

/** The ends of each edge of a solid that lies along a singular one. */
export function singularEdges(mesh: CellMesh, problem: Problem): number[][] {
  const ancestry = ancestryOf(mesh);
  if (!ancestry) return singularParts(mesh)(problem);
  const { root, roots, places } = ancestry;
  const keys = new Set(singularParts(root)(problem).map(([a, b]) => edgeKey(a, b)));
  const singularIn = memoised((cell: number) => {
    const { shape, first, vertices } = blockOfCell(root, cell);
    const start = topologyOf(shape).corners.length * (cell - first);
    return edgesOf(shape).filter(([a, b]) => keys.has(edgeKey(vertices[start + a], vertices[start + b])));
  });
  const found = new Map<number, number[]>();
  for (const block of keys.size > 0 ? mesh.blocks : []) {
    const own = placesOfBlock(mesh.blocks, block, places, 3);
    const { length } = topologyOf(block.shape).corners;
    for (let cell = 0; cell < block.count; cell++)
      for (const [a, b] of singularIn(roots[block.first + cell])) {
        const { shape } = blockOfCell(root, roots[block.first + cell]);
        const ends = range(length).flatMap((k) => {
          const at = length * cell + k;
          const weights = linearShapes(shape, [own[3 * at], own[3 * at + 1], own[3 * at + 2]]);
          return weights[a] + weights[b] > 1 - 1e-13 ? block.vertices[at] : [];
        });
        if (ends.length === 2) found.set(edgeKey(ends[0], ends[1]), ends);
      }
  }
  return [...found.values()];
}

/**
 * The vertices that lie on the case's singular corners or edges, in rising order: re-entrant corners, jumps of data,
 * the ends of walls at outlets or slip, the rims of baffles, and the corners of materials.
 */
export function singularVertices(mesh: CellMesh, problem: Problem): Int32Array {
  const parts =
    mesh.dimensions === 3
      ? singularEdges(mesh, problem)
      : singularParts(ancestryOf(mesh)?.root ?? mesh)(problem);
  return Int32Array.from(new Set(parts.flat())).sort();
}
