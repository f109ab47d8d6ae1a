// The faces of a plane boundary, in order along it. A refined mesh lists them in no useful order.
import { distance, type Point } from '@vcycle/core';
import { pointAt, pointsOfCell, type Space } from '@vcycle/fem';
import type { HpFace } from './patches';

/** Each face is followed by the one that starts at its end. `starts` are those of the case's curves, and order the chains. */
export function inOrderAlong(space: Space, faces: readonly HpFace[], starts: readonly Point[]): HpFace[] {
  const endOf = ({ block, index }: HpFace, end: 0 | -1) => pointsOfCell(block, index).at(end) ?? 0;
  const startingAt = new Map(faces.map((face) => [endOf(face, 0), face]));
  const ends = new Set(faces.map((face) => endOf(face, -1)));
  const gap = (face: HpFace, start: Point) => distance(pointAt(space, endOf(face, 0)), start);
  const nearestStart = (face: HpFace) =>
    starts.reduce((best, start, k) => (gap(face, start) < gap(face, starts[best]) ? k : best), 0);
  const open = faces
    .filter((face) => !ends.has(endOf(face, 0)))
    .map((face) => ({ face, rank: nearestStart(face) }));
  const loop = faces.reduce(
    (best, face) => (starts.length > 0 && gap(face, starts[0]) < gap(best, starts[0]) ? face : best),
    faces[0],
  );
  const ordered = new Set<HpFace>();
  for (const first of [...open.sort((a, b) => a.rank - b.rank).map(({ face }) => face), loop, ...faces])
    for (
      let face: HpFace | undefined = first;
      face && !ordered.has(face);
      face = startingAt.get(endOf(face, -1))
    )
      ordered.add(face);
  return [...ordered];
}
