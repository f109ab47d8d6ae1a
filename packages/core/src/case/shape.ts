// Joins a case to the geometry of its domain. Core reads no mesh, so the geometry comes from outside.
import { InputError } from '../input-error';
import { briefPoint, listOf } from '../wording';
import { assignConditions } from './boundaries';
import { inconsistencies } from './consistency';
import { withMeanVelocities } from './flows';
import type { Boundary, Curve, Face, Problem, Shape } from './problem';
import { withDimensions } from './resolve';

/**
 * The curves or faces on which each boundary's condition holds. Where one has several names, the condition that is given
 * for the smallest of those boundaries holds.
 */
function piecesByCondition<Piece extends Curve | Face>(
  pieces: readonly Piece[],
  boundaries: ReadonlyMap<string, Boundary>,
  { diagnose }: Problem,
): Map<string, Piece[]> {
  const lists = () => new Map([...boundaries.keys()].map((name) => [name, [] as Piece[]]));
  const [members, result] = [lists(), lists()];
  for (const piece of pieces) for (const name of piece.names) members.get(name)?.push(piece);
  const size = (name: string) => members.get(name)?.length ?? 0;
  const conditionOf = (name: string) => JSON.stringify(boundaries.get(name)?.condition);
  const nested = new Set<string>();

  for (const piece of pieces) {
    const given = piece.names.filter((name) => boundaries.get(name)?.named);
    const [smallest = piece.names[0], ...others] = given.sort((a, b) => size(a) - size(b));
    for (const other of others) {
      const pair = JSON.stringify([smallest, other]);
      if (nested.has(pair) || conditionOf(other) === conditionOf(smallest)) continue;
      nested.add(pair);
      const within = members.get(smallest)?.every(({ names }) => names.includes(other));
      if (within && size(smallest) < size(other)) continue;
      throw new InputError(
        diagnose(
          ['boundaries', other],
          `${listOf([smallest, other])} share the ${'normal' in piece ? 'face' : 'edge'} at ${briefPoint(piece.at(0.5, 0.5))}, and have different conditions`,
          'Give the condition under one of the two names, or name the part that they share with domain.parts.',
        ),
      );
    }
    result.get(smallest)?.push(piece);
  }
  return result;
}

/** The problem with the boundaries that its shape has, checked against it. Throws an InputError. */
export function withShape(given: Problem, shape: Shape): Problem {
  const problem = withDimensions(given, shape.surface ? 3 : 2);
  const { domain, conditions, physics, diagnose } = problem;
  const assigned = assignConditions(domain, conditions, diagnose, shape);
  const curves = piecesByCondition(shape.curves, assigned.boundaries, problem);
  const faces = shape.surface && piecesByCondition(shape.surface.faces, assigned.boundaries, problem);
  const placed = [...assigned.boundaries].map(([name, boundary]): [string, Boundary] => [
    name,
    { ...boundary, curves: curves.get(name), ...(faces && { faces: faces.get(name) }) },
  ]);
  const before = assignConditions(domain, conditions, diagnose).notes;
  const shaped: Problem = {
    ...problem,
    shape,
    boundaries: withMeanVelocities(new Map(placed), physics),
    notes: [...shape.notes, ...assigned.notes, ...problem.notes.filter((note) => !before.includes(note))],
  };
  const faults = inconsistencies(shaped);
  if (faults.length > 0) throw new InputError(...faults);
  return shaped;
}
