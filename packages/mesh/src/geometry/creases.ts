// Where two faces of a solid's boundary meet.
import type { Face, Point, SurfaceEdge } from '@vcycle/core';
import { cross, dot, minus, norm, times } from '../solid/vectors';

/** In radians. Faces that turn by less are taken to be smooth, and within this of a half turn, to fold back. */
const LEAST_TURN = 1e-3;
/** How far inside a face's unit square its data are read, since they may jump at its rim. */
export const INSET = 1e-9;

/** A face, and (s, t) of a point just inside it. */
export type FacePlace = readonly [face: Face, s: number, t: number];

function sideAt(place: FacePlace) {
  const face = place[0];
  const normal = face.normal(place[1], place[2]);
  return { face, at: face.at(place[1], place[2]), normal: times(normal, 1 / norm(normal)) };
}

/** From `from` to `to`, the first face is on the left as seen from outside the fluid. */
export function edgeBetween(first: FacePlace, second: FacePlace, from: Point, to: Point): SurfaceEdge {
  const sides = [sideAt(first), sideAt(second)];
  const axis = cross(sides[0].normal, sides[1].normal);
  const turn = Math.atan2(norm(axis), dot(sides[0].normal, sides[1].normal));
  const convex = dot(axis, minus(to, from)) > 0 && turn < Math.PI - LEAST_TURN;
  return { from, to, sides, angle: convex ? Math.PI - turn : Math.PI + turn };
}

/** Whether the names change across it, or the surface has a crease. */
export const isMarked = ({ angle, sides: [a, b] }: SurfaceEdge) =>
  Math.abs(angle - Math.PI) > LEAST_TURN ||
  a.face.names.length !== b.face.names.length ||
  a.face.names.some((name) => !b.face.names.includes(name));
