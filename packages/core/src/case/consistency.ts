// What can be wrong with a case whose keys are each valid alone.
import type { Diagnostic } from '../input-error';
import { brief, briefPoint, suggestName } from '../wording';
import { whyOutside } from './extent';
import { flowBalanceFaults } from './flows';
import type { KeyPath, Physics, Point, Problem } from './problem';
import { regionFaults } from './regions';
import { hasSwirl, isAxisymmetric, regionNamesOf } from './subjects';

function hasHeat(physics: Physics): boolean {
  return physics.model !== 'incompressible' || physics.heat !== undefined;
}

function* conditionFaults({ boundaries, conditions, physics, diagnose }: Problem): Generator<Diagnostic> {
  for (const path of new Set([...boundaries.values()].map((boundary) => boundary.path))) {
    const condition = conditions[path[1]];
    const exclusive =
      condition.type === 'wall'
        ? [
            ['velocity', 'rotation'],
            ['velocity', 'rotationField'],
            ['temperature', 'heatFlux'],
          ]
        : [
            ['velocity', 'profile'],
            ['velocity', 'flowRate'],
            ['meanVelocity', 'flowRate'],
          ];
    for (const [first, second] of exclusive) {
      if (first in condition && second in condition)
        yield diagnose(
          [...path, second.replace(/Field$/, '')],
          `cannot stand beside ${first}`,
          'Keep one of the two.',
        );
    }
    for (const key of ['temperature', 'heatFlux']) {
      if (key in condition && !hasHeat(physics))
        yield diagnose(
          [...path, key],
          'has no effect, as the case has no heat',
          'Add physics.heat, or remove this key.',
        );
    }
    if (
      condition.type === 'inlet' &&
      !condition.velocity &&
      !(condition.profile && (condition.meanVelocity ?? condition.flowRate) !== undefined)
    ) {
      yield diagnose(
        path,
        'an inlet needs a velocity',
        'Give velocity, or profile: developed with meanVelocity or flowRate.',
      );
    }
  }
}

function* requestFaults(problem: Problem): Generator<Diagnostic> {
  const { quantities, samples, boundaries, domain, shape, dimensions, diagnose } = problem;
  const names = [...boundaries.keys()];
  const requests: [KeyPath, object][] = [
    ...[...quantities].map(([name, request]): [KeyPath, object] => [['quantities', name], request]),
    ...[...samples].map(([name, request]): [KeyPath, object] => [['samples', name], request]),
  ];
  for (const [path, request] of requests) {
    for (const [key, value] of Object.entries(request) as [string, unknown][]) {
      const outside =
        ['at', 'from', 'to'].includes(key) &&
        (whyOutside(domain, value as Point) ?? shape?.whyOutside(value as Point));
      if (outside)
        yield diagnose([...path, key], `${briefPoint(value as Point)} is outside the domain`, outside);
      const namesBoundary = [
        'over',
        'force',
        'torque',
        'flowRate',
        'heatFlow',
        'separation',
        'reattachment',
        'along',
      ].includes(key);
      if (
        namesBoundary &&
        (shape || domain.shape !== 'mesh') &&
        ![...names, ...regionNamesOf(problem)].includes(value as string)
      ) {
        yield diagnose(
          [...path, key],
          `the domain has no boundary ${value as string}`,
          suggestName(value as string, names, 'its boundaries'),
        );
      }
      if (key === 'direction' && Math.hypot(...(value as Point)) === 0) {
        yield diagnose(
          [...path, key],
          'has no length, so it is no direction',
          `Give one such as [1, 0${dimensions === 3 ? ', 0' : ''}].`,
        );
      }
    }
  }
}

function* quantityFaults(problem: Problem): Generator<Diagnostic> {
  const { quantities, physics, diagnose } = problem;
  const earlier = new Set<string>();
  for (const [name, quantity] of quantities) {
    const later =
      'formula' in quantity ? quantity.formula.uses.find((used) => !earlier.has(used)) : undefined;
    if (later)
      yield diagnose(
        ['quantities', name, 'formula'],
        `uses ${later}, which is not an earlier quantity`,
        'A formula may use only the quantities above it.',
      );
    if ('heatFlow' in quantity && !hasHeat(physics)) {
      yield diagnose(
        ['quantities', name, 'heatFlow'],
        'the case has no heat',
        'Add physics.heat, or remove this quantity.',
      );
    }
    if (isAxisymmetric({ physics }) && 'force' in quantity && quantity.direction[1] !== 0) {
      yield diagnose(
        ['quantities', name],
        'an axisymmetric flow has no net force across its axis',
        'Ask for the force along the axis, with direction: [1, 0].',
      );
    }
    if (isAxisymmetric({ physics }) && 'torque' in quantity && !hasSwirl(problem)) {
      yield diagnose(
        ['quantities', name],
        'an axisymmetric flow has no torque unless it has swirl',
        'Give a wall or an inlet a velocity with a third component, or remove this quantity.',
      );
    }
    if ('coefficient' in quantity && physics.model !== 'compressible') {
      yield diagnose(
        ['quantities', name, 'coefficient'],
        'is for compressible flow',
        'Use force or torque with a scale.',
      );
    }
    earlier.add(name);
  }
}

function* domainFaults({ domain, diagnose }: Problem): Generator<Diagnostic> {
  if (domain.shape !== 'annulus') return;
  const clearance = domain.outerRadius - domain.innerRadius;
  if (clearance <= 0) {
    yield diagnose(
      ['domain', 'outerRadius'],
      'leaves no room for the fluid',
      `Make it larger than innerRadius, ${brief(domain.innerRadius)}.`,
    );
  } else if (Math.abs(domain.offset ?? 0) >= (1 - 1e-12) * clearance) {
    yield diagnose(
      ['domain', 'offset'],
      'makes the cylinders touch or cross',
      `Keep the offset below the clearance, ${brief(clearance)}.`,
    );
  }
}

function* turbulenceFaults({ physics, diagnose }: Problem): Generator<Diagnostic> {
  if (physics.model === 'incompressible' && physics.turbulence && physics.density === 0)
    yield diagnose(
      ['physics', 'turbulence'],
      'a fluid of density 0 has no turbulence',
      'Remove this key, or give a density.',
    );
}

function* gridFaults({ solve, diagnose }: Problem): Generator<Diagnostic> {
  if (solve.cells && solve.refine !== undefined)
    yield diagnose(['solve', 'refine'], 'cannot stand beside cells', 'Keep one of the two.');
  if (solve.estimate === false && solve.accuracy !== undefined)
    yield diagnose(
      ['solve', 'estimate'],
      'cannot be false unless the grid is given, since only an error bar can show that an accuracy is reached',
      'Give solve.cells or solve.refine, or a mesh file with no solve.accuracy.',
    );
}

export function inconsistencies(problem: Problem): Diagnostic[] {
  return [
    domainFaults,
    regionFaults,
    conditionFaults,
    flowBalanceFaults,
    requestFaults,
    quantityFaults,
    turbulenceFaults,
    gridFaults,
  ].flatMap((faults) => [...faults(problem)]);
}
