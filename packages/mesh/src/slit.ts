// Opens a mesh along inner edges, and at the nodes where its boundary touches itself.
import { difference, distance, type Point, unitVector } from '@vcycle/core';
import { turnBetween } from './geometry/sides';
import { cellCount, type PlaneMesh, pointAlong } from './mesh';

/**
 * How far a face of a slit moves into its fluid: a billionth of the edge, but more than the coordinates' rounding.
 * A point on a face then lies in the cells of that side alone, and the boundary turns the right way round a tip.
 */
export function faceOffset(from: Point, to: Point): number {
  return Math.max(1e-9 * distance(from, to), 64 * Number.EPSILON * Math.hypot(...from));
}

/** For each half-edge, the one before it in its cell. */
export function previousEdges(mesh: PlaneMesh): Int32Array {
  const previous = mesh.corners.map((_, edge) => edge - 1);
  for (let cell = 0; cell < cellCount(mesh); cell++)
    previous[mesh.cellStarts[cell]] = mesh.cellStarts[cell + 1] - 1;
  return previous;
}

/**
 * The mesh in which `faces`, half-edges with any twins, are on the boundary and apart. Each fan of cells round a node
 * of the boundary gets a node of its own, since flow would pass through a common one. Half-edges keep their
 * numbers, and the caller names the faces. A mesh with nothing to open is returned as it is.
 */
export function slit(mesh: PlaneMesh, faces: ReadonlySet<number>): PlaneMesh {
  const twins = mesh.twins.map((twin, edge) => (faces.has(edge) ? -1 : twin));
  const previous = previousEdges(mesh);
  const [corners, ends] = [mesh.corners.slice(), mesh.ends.slice()];
  const curved = mesh.curved && { ...mesh.curved, middles: mesh.curved.middles.slice() };
  const taken = new Set<number>();
  const places = new Map<number, Point>();
  let count = mesh.points.length / 2;
  const endsOf = (edge: number) => [pointAlong(mesh, edge, 0), pointAlong(mesh, edge, 1)] as const;
  const chordOf = (edge: number) => unitVector(difference(endsOf(edge)[1], endsOf(edge)[0]));

  /** The node itself on its first use, and then a copy. It moves along `direction` by the offset of `face`. */
  function claim(node: number, face: number, direction: Point): number {
    const own = taken.has(node) ? count++ : node;
    taken.add(node);
    const offset = faces.has(face) ? faceOffset(...endsOf(face)) : 0;
    places.set(
      own,
      direction.map((part, axis) => mesh.points[2 * node + axis] + offset * part),
    );
    return own;
  }

  /** Into the fan between two edges of the boundary. A node slides along an outer boundary, and a tip stays. */
  function inward(leaving: number, arriving: number): Point {
    if (mesh.twins[leaving] === arriving) return [0, 0];
    const [after, before] = [chordOf(leaving), chordOf(arriving)];
    if (!faces.has(leaving)) return after;
    if (!faces.has(arriving)) return [-before[0], -before[1]];
    const bisector = Math.atan2(after[1], after[0]) + (Math.PI - turnBetween(before, after)) / 2;
    return [Math.cos(bisector), Math.sin(bisector)];
  }

  twins.forEach((twin, leaving) => {
    if (twin >= 0) return;
    const fan = [leaving];
    let arriving = previous[leaving];
    for (; twins[arriving] >= 0; arriving = previous[twins[arriving]]) fan.push(twins[arriving]);
    const node = claim(corners[leaving], faces.has(leaving) ? leaving : arriving, inward(leaving, arriving));
    for (const edge of fan) corners[edge] = ends[previous[edge]] = node;
    if (!curved || !faces.has(leaving) || curved.middles[leaving] < 0) return;
    const [x, y] = chordOf(leaving);
    curved.middles[leaving] = claim(curved.middles[leaving], leaving, [-y, x]);
  });
  if (faces.size === 0 && 2 * count === mesh.points.length) return mesh;
  const points = new Float64Array(2 * count);
  points.set(mesh.points);
  for (const [node, place] of places) points.set(place, 2 * node);
  const unslitHighOrder = mesh.highOrder ?? mesh.unslitHighOrder;
  return { ...mesh, points, corners, ends, twins, curved, highOrder: undefined, unslitHighOrder };
}
