// Joins a case to the geometry of its domain. Core reads no mesh, so the geometry comes from outside.
import { InputError } from '../input-error';
import { briefPoint, listOf } from '../wording';
import { assignConditions } from './boundaries';
import { inconsistencies } from './consistency';
import type { Boundary, Curve, PlaneShape, Problem } from './problem';

/** Where a curve has several names, the condition that is given for the smallest of those boundaries holds. */
function governingNames(
  { curves }: PlaneShape,
  boundaries: ReadonlyMap<string, Boundary>,
  { diagnose }: Problem,
): string[] {
  const members = new Map<string, Set<Curve>>();
  for (const curve of curves)
    for (const name of curve.names) members.set(name, (members.get(name) ?? new Set<Curve>()).add(curve));
  const size = (name: string) => members.get(name)?.size ?? 0;
  const conditionOf = (name: string) => JSON.stringify(boundaries.get(name)?.condition);
  const nested = new Set<string>();

  return curves.map((curve) => {
    const given = curve.names.filter((name) => boundaries.get(name)?.named);
    const [smallest = curve.names[0], ...others] = given.sort((a, b) => size(a) - size(b));
    for (const other of others) {
      const pair = JSON.stringify([smallest, other]);
      if (nested.has(pair) || conditionOf(other) === conditionOf(smallest)) continue;
      nested.add(pair);
      const within = [...(members.get(smallest) ?? [])].every(({ names }) => names.includes(other));
      if (within && size(smallest) < size(other)) continue;
      throw new InputError(
        diagnose(
          ['boundaries', other],
          `${listOf([smallest, other])} share the edge at ${briefPoint(curve.at(0.5))}, and have different conditions`,
          'Give the condition under one of the two names, or name the shared stretch with domain.parts.',
        ),
      );
    }
    return smallest;
  });
}

/** The problem with the boundaries that its shape has, checked against it. Throws an InputError. */
export function withShape(problem: Problem, shape: PlaneShape): Problem {
  const { domain, conditions, diagnose } = problem;
  const assigned = assignConditions(domain, conditions, diagnose, shape);
  const governing = governingNames(shape, assigned.boundaries, problem);
  const curves = new Map<string, Curve[]>([...assigned.boundaries.keys()].map((name) => [name, []]));
  shape.curves.forEach((curve, k) => curves.get(governing[k])?.push(curve));
  const before = assignConditions(domain, conditions, diagnose).notes;
  const shaped: Problem = {
    ...problem,
    shape,
    boundaries: new Map(
      [...assigned.boundaries].map(([name, boundary]) => [name, { ...boundary, curves: curves.get(name) }]),
    ),
    notes: [...shape.notes, ...assigned.notes, ...problem.notes.filter((note) => !before.includes(note))],
  };
  const faults = inconsistencies(shaped);
  if (faults.length > 0) throw new InputError(...faults);
  return shaped;
}
