import { nearestOf, type Opening } from '@vcycle/core/model';
import type { StructuredGrid, OutlineFace } from './block';

/** The faces of each opening with a developed profile, in order. */
export function developedOpenings({ boundary }: StructuredGrid): Map<Opening, OutlineFace[]> {
  const found = new Map<Opening, OutlineFace[]>();
  for (const face of boundary) {
    const { openings = [] } = face.segment.condition ?? {};
    const opening = openings.length > 0 && nearestOf(openings, face.centre);
    if (opening) found.set(opening, [...(found.get(opening) ?? []), face]);
  }
  for (const [opening, faces] of found)
    faces.sort((a, b) => opening.locate(a.centre).place - opening.locate(b.centre).place);
  return found;
}
