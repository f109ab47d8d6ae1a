// What can be wrong with a case's materials, sources and laws: a field or a model that they need, and the case has not.
import { fieldsIn } from '../expression/compile';
import type { Diagnostic } from '../input-error';
import { listOf } from '../wording';
import { formulasIn } from './formulas';
import type { Problem } from './problem';
import { hasSwirl, isAxisymmetric } from './subjects';

export const hasHeat = ({ physics }: Problem) =>
  physics.model !== 'incompressible' || physics.heat !== undefined;

export const WITHOUT_HEAT = [
  'has no effect, as the case has no heat',
  'Add physics.heat, or remove this key.',
] as const;

/** If no solution of the case can have this field, a message and a suggestion. */
export function absentField(problem: Problem, name: string): [string, string] | undefined {
  const { dimensions, domain, shape } = problem;
  if (name === 'T' && !hasHeat(problem))
    return ['there is no field T, as the case has no heat', 'Add physics.heat.'];
  // A mesh file may yet turn out to be solid.
  if (name !== 'w' || dimensions === 3 || hasSwirl(problem) || (domain.shape === 'mesh' && !shape))
    return undefined;
  return isAxisymmetric(problem)
    ? [
        'there is no field w, as nothing gives the flow swirl',
        'Give a wall or an inlet a velocity with a third component.',
      ]
    : ['there is no field w in plane flow', 'The velocity is u and v.'];
}

function* materialFaults(problem: Problem): Generator<Diagnostic> {
  const { regions = {}, time, diagnose } = problem;
  for (const [name, material] of Object.entries(regions)) {
    const path = ['regions', name];
    if (!hasHeat(problem)) {
      for (const key of ['source', 'conductivity'].filter((own) => own in material))
        yield diagnose([...path, key], ...WITHOUT_HEAT);
    } else if (material.type === 'solid') {
      const needed = ['conductivity', ...(time ? ['density', 'specificHeat'] : [])];
      const lacking = needed.filter((key) => !(key in material));
      if (lacking.length > 0)
        yield diagnose(
          path,
          `a solid needs ${listOf(lacking)} in a ${time ? 'transient ' : ''}case with heat`,
          `Give ${listOf(lacking)}. For a body that takes no heat, make it a hole with a wall.`,
        );
    }
    for (const { path: key, formula } of material.type === 'solid' ? formulasIn(material, path) : []) {
      const field = fieldsIn(formula).find((own) => own !== 'T');
      if (field)
        yield diagnose(
          key,
          `uses ${field}, which does not exist in a solid`,
          'It may depend on place and on T.',
        );
    }
  }
}

export function* lawFaults(problem: Problem): Generator<Diagnostic> {
  const { physics, regions, diagnose } = problem;
  yield* materialFaults(problem);
  for (const { path, formula } of [
    ...formulasIn(physics, ['physics']),
    ...formulasIn(regions, ['regions']),
  ]) {
    const absent = fieldsIn(formula)
      .map((name) => absentField(problem, name))
      .find(Boolean);
    if (absent) yield diagnose(path, ...absent);
  }
}
