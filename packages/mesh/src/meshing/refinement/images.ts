// Which faces and vertices of refined cells are periodic images of each other.
import type { Point } from '@vcycle/core';
import { meanOf, minus, norm, pointAt } from '../../solid/vectors';
import type { CellMesh } from '../cell-mesh';
import { type RefinementCells, ringOf } from './cells';

type Periodic = CellMesh['periodic'];

function nearest(candidates: readonly Point[], point: Point, [x, y, z = 0]: Point): number {
  const gaps = candidates.map((other) => norm(minus(minus(other, point), [x, y, z])));
  return gaps.indexOf(Math.min(...gaps));
}

/** The faces that lie in each of these faces of the given mesh. */
export function partsOf({ faces }: RefinementCells, lists: Iterable<Int32Array>): (face: number) => number[] {
  const parts = new Map<number, number[]>();
  for (const list of lists) for (const face of list) parts.set(face, []);
  if (parts.size > 0)
    for (let face = 0; face < faces.length; face++) if (faces[face] >= 0) parts.get(faces[face])?.push(face);
  return (face) => parts.get(face) ?? [];
}

/** The given mesh's pairs, as pairs of the cells' faces. */
export function periodicParts(cells: RefinementCells, periodic: Periodic): Periodic {
  const parts = partsOf(
    cells,
    periodic.flatMap(({ faces, images }) => [faces, images]),
  );
  const centreOf = (face: number) =>
    meanOf(ringOf(cells, face).map((vertex) => pointAt(cells.points, vertex)));
  return periodic.map(({ faces, images, shift }) => ({
    faces: Int32Array.from([...faces].flatMap(parts)),
    images: Int32Array.from(
      [...faces].flatMap((face, k) => {
        const others = parts(images[k]);
        const centres = others.map(centreOf);
        return parts(face).map((part) => others[nearest(centres, centreOf(part), shift)]);
      }),
    ),
    shift,
  }));
}

/** The vertices round each periodic face, and in step with them their images. */
export function periodicRings(
  cells: RefinementCells,
  periodic: Periodic,
): [ring: number[], images: number[]][] {
  return periodicParts(cells, periodic).flatMap(({ faces, images, shift }) =>
    Array.from(faces, (face, k): [number[], number[]] => {
      const [ring, others] = [ringOf(cells, face), ringOf(cells, images[k])];
      const points = others.map((vertex) => pointAt(cells.points, vertex));
      return [ring, ring.map((vertex) => others[nearest(points, pointAt(cells.points, vertex), shift)])];
    }),
  );
}
