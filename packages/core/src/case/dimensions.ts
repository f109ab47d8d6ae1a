// Whether a case is plane or solid, and the keys that suit only one of the two.
import type { Formula } from '../expression/compile';
import { type Diagnostic, InputError } from '../input-error';
import { isRecord } from './overrides';
import type { Diagnose, Domain, Problem } from './problem';
import { isAxisymmetric } from './subjects';

type BoxDomain = Extract<Domain, { shape: 'box' }>;

/** From the domain as it is written. Undefined for a mesh file, whose cells decide. */
export function statedDimensions(domain: unknown): 2 | 3 | undefined {
  if (!isRecord(domain)) return 2;
  if ('extrude' in domain || (Array.isArray(domain.size) && domain.size.length === 3)) return 3;
  return domain.shape === 'mesh' ? undefined : 2;
}

function extrudedOutline({ size, origin = [0, 0], regions, parts }: BoxDomain, extrude: number): Domain {
  const edges = ['bottom', 'right', 'top', 'left'].map((name, k) => ({
    name,
    from: [origin[0] + (k % 3 ? size[0] : 0), origin[1] + (k > 1 ? size[1] : 0)],
  }));
  return { shape: 'outline', edges, regions, extrude, ...(parts && { parts }) };
}

/**
 * An extruded box is a box in three dimensions, whose parts lie on its four sides alone. With regions, either is an
 * extruded outline.
 */
export function resolvedDomain(domain: Domain, diagnose: Diagnose): Domain {
  const { extrude: depth, ...section } = domain;
  const refuse = (path: string[], message: string, suggestion: string) =>
    new InputError(diagnose(['domain', ...path], message, suggestion));
  if (depth === undefined) {
    if (domain.shape !== 'box' || domain.size.length === 2 || !domain.regions?.length) return domain;
    if (!domain.parts && !domain.origin?.[2]) return extrudedOutline(domain, domain.size[2]);
    throw refuse(
      ['regions'],
      `are drawn in the plane and extruded from z = 0, which a box of three sizes with ${domain.parts ? 'parts' : 'this origin'} is not`,
      'Give two sizes and extrude, or bring a 3D mesh with named volumes.',
    );
  }
  if (section.shape === 'box' && section.size.length === 3)
    throw refuse(['extrude'], 'the box has three dimensions already', 'Remove this key, or the third size.');
  const parts = Object.entries(domain.parts ?? {});
  const [varying] = parts.find(([, { uses }]) => uses.includes('z')) ?? [];
  if (varying !== undefined)
    throw refuse(
      ['parts', varying],
      'cannot depend on z: a part of an extruded domain is a piece of the plane boundary, and runs through the whole depth',
      'Use a box with three sizes, or a 3D mesh.',
    );
  if (section.shape !== 'box') return domain;
  if (section.regions?.length) return extrudedOutline(section, depth);
  const onSides = (test: Formula): Formula => ({
    ...test,
    constant: undefined,
    canonical: `sides ${test.canonical}`,
    at: (point) => (point[2] > 0 && point[2] < depth ? test.at(point) : 0),
  });
  return {
    ...section,
    size: [...section.size, depth],
    ...(section.origin && { origin: [...section.origin, 0] }),
    ...(section.parts && { parts: Object.fromEntries(parts.map(([name, test]) => [name, onSides(test)])) }),
  };
}

function* axisFaults({
  dimensions,
  domain,
  physics,
  conditions,
  quantities,
  diagnose,
}: Problem): Generator<Diagnostic> {
  const noAxis = ['has no length, so it is no axis', 'Give one such as [0, 0, 1].'] as const;
  for (const [name, condition] of Object.entries(conditions)) {
    const rotation = condition.type === 'wall' && (condition.rotationField ?? condition.rotation);
    const path = ['boundaries', name, 'rotation'];
    if (!rotation) continue;
    if (typeof rotation === 'number') {
      if (dimensions === 3 && domain.extrude === undefined)
        yield diagnose(
          path,
          'needs an axis in three dimensions',
          `Give { speed: ${rotation}, axis: [0, 0, 1], about: [0, 0, 0] }, with any point of the axis.`,
        );
    } else if (dimensions === 2) {
      yield diagnose(
        path,
        'has no axis in a plane domain',
        'Give the speed alone: a circle turns about its centre.',
      );
    } else if (!rotation.axis.some(Boolean)) yield diagnose([...path, 'axis'], ...noAxis);
  }
  for (const [name, quantity] of quantities) {
    if (!('torque' in quantity) || !quantity.axis) continue;
    const [path, [x, y, z]] = [['quantities', name, 'axis'], quantity.axis];
    if (!x && !y && !z) yield diagnose(path, ...noAxis);
    else if (isAxisymmetric({ physics })) {
      if (y || z) yield diagnose(path, 'an axisymmetric flow has a torque about x alone', 'Remove this key.');
    } else if (dimensions === 2 && (x || y))
      yield diagnose(path, 'a plane flow has a torque about z alone', 'Remove this key.');
  }
}

export function* dimensionFaults(problem: Problem): Generator<Diagnostic> {
  const { dimensions, domain, physics, quantities, samples, diagnose } = problem;
  yield* axisFaults(problem);
  if (dimensions === 2) return;
  if (isAxisymmetric({ physics }))
    yield diagnose(
      ['physics', 'axisymmetric'],
      'needs a plane domain, which is the section through the axis',
      'Remove this key, or give the section.',
    );
  const suggestion = 'Sample along a line, with from and to.';
  const face = domain.shape === 'box' ? 'a face of a box' : 'a boundary of a 3D domain';
  for (const [name, quantity] of quantities) {
    for (const key of ['separation', 'reattachment'].filter((form) => form in quantity))
      yield diagnose(['quantities', name, key], `is a line on ${face}, and not one x`, suggestion);
  }
  for (const [name, sample] of samples)
    if ('along' in sample) yield diagnose(['samples', name, 'along'], `${face} is not a curve`, suggestion);
}
