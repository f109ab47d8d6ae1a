// The faces of a solid mesh that a case's periodic conditions pair.
import { briefPoint, InputError, type Problem } from '@vcycle/core';
import { boxSearch } from '../../solid/box-search';
import { faceCentre, facePolygon, type SolidMesh } from '../../solid/mesh';
import { areaVector, dot, meanOf, minus, norm } from '../../solid/vectors';

/** A corner is at its original's image within this fraction of their face's width. */
const MATCHING = 1e-4;

/** Throws an InputError unless a translation takes each face of a periodic boundary onto one of its partner. */
export function periodicPairs({ conditions, diagnose }: Problem, mesh: SolidMesh): [number, number][] {
  return Object.entries(conditions).flatMap(([name, condition]) => {
    if (condition.type !== 'periodic') return [];
    const [own, others] = [name, condition.with].map((side) => [...(mesh.boundaries.get(side) ?? [])]);
    const refuse = (cause: string) =>
      new InputError(
        diagnose(
          ['boundaries', name, 'with'],
          `no translation takes the faces of ${name} onto those of ${condition.with}: ${cause}`,
          'A periodic pair must be translated copies of each other. Rotated pairs are not supported. In Gmsh, copy the mesh with Periodic Surface {…} = {…} Translate {…}.',
        ),
      );
    if (own.length !== others.length)
      throw refuse(`the one has ${own.length} faces, and the other ${others.length}`);
    const [centres, images] = [own, others].map((faces) => faces.map((face) => faceCentre(mesh, face)));
    const shift = minus(meanOf(images), meanOf(centres));
    const search = boxSearch(Float64Array.from(images.flat()));
    return own.map((face, k): [number, number] => {
      const corners = facePolygon(mesh, face);
      const slack = MATCHING * norm(minus(corners[2], corners[0]));
      const [low, high] = [-slack, slack].map((by) =>
        Float64Array.from(centres[k], (part, axis) => part + shift[axis] + by),
      );
      let image = -1;
      search(low, high, (found) => {
        const across = facePolygon(mesh, others[found]);
        const fits = corners.every((a) => across.some((b) => norm(minus(minus(b, a), shift)) <= slack));
        if (fits && dot(areaVector(corners), areaVector(across)) < 0) image = others[found];
      });
      if (image < 0) throw refuse(`the face at ${briefPoint(centres[k])} has no image`);
      return [face, image];
    });
  });
}
