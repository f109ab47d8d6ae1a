// What can be wrong with a case whose keys are each valid alone.
import type { Diagnostic } from '../input-error';
import { integrate } from '../quadrature';
import { brief, briefPoint, suggestName } from '../wording';
import { curveOf } from './box';
import { whyOutside } from './extent';
import type { Boundary, KeyPath, Physics, Point, Problem } from './problem';
import { volumeFaults, volumeInflow } from './volume';

function hasHeat(physics: Physics): boolean {
  return physics.model !== 'incompressible' || physics.heat !== undefined;
}

function* conditionFaults({ boundaries, physics, diagnose }: Problem): Generator<Diagnostic> {
  const distinct = new Map([...boundaries.values()].map(({ condition, path }) => [condition, path]));
  for (const [condition, path] of distinct) {
    const exclusive =
      condition.type === 'wall'
        ? [
            ['velocity', 'rotation'],
            ['temperature', 'heatFlux'],
          ]
        : [['velocity', 'profile']];
    for (const [first, second] of exclusive) {
      if (first in condition && second in condition)
        yield diagnose([...path, second], `cannot stand beside ${first}`, 'Keep one of the two.');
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
      !(condition.profile && condition.meanVelocity !== undefined)
    ) {
      yield diagnose(
        path,
        'an inlet needs a velocity',
        'Give velocity, or profile: developed with meanVelocity.',
      );
    }
  }
}

/** The flow into a plane domain through one boundary, and the integral of the speed there. `start` holds t, if any. */
function inflow({ condition, pieces, curves }: Boundary, start: Point): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  const stretches = curves ?? pieces.map(curveOf);
  const panels = Math.ceil(16 / stretches.length);
  for (const curve of stretches) {
    const length = integrate((t) => Math.hypot(...curve.tangent(t)), 0, 1, Infinity, 4 * panels);
    if (condition.type === 'inlet' && !condition.velocity) {
      net += (condition.meanVelocity ?? 0) * length;
      gross += Math.abs(condition.meanVelocity ?? 0) * length;
    }
    if (!('velocity' in condition) || !condition.velocity) continue;
    const { velocity } = condition;
    const components = (t: number) => velocity.map(({ at }) => at([...curve.at(t), ...start]));
    const speed = length * integrate((t) => Math.hypot(...components(t)), 0, 1, Infinity, panels);
    const inward = (t: number) => {
      const [[u, v], [dx, dy]] = [components(t), curve.tangent(t)];
      return v * dx - u * dy;
    };
    net += integrate(inward, 0, 1, 1e-9 * speed, Math.max(4, panels));
    gross += speed;
  }
  return { net, gross };
}

function* flowBalanceFaults({ boundaries, physics, time, diagnose }: Problem): Generator<Diagnostic> {
  const all = [...boundaries.values()];
  if (physics.model !== 'incompressible' || physics.axisymmetric) return;
  if (all.some(({ condition }) => condition.type === 'outlet' || condition.type === 'farfield')) return;
  const flows = all.map((boundary) => (boundary.patches ? volumeInflow : inflow)(boundary, time ? [0] : []));
  const net = flows.reduce((sum, flow) => sum + flow.net, 0);
  if (Math.abs(net) <= 1e-6 * flows.reduce((sum, flow) => sum + flow.gross, 0)) return;
  const signed = flows.map((flow) => flow.net * Math.sign(net));
  const { path, condition } = all[signed.indexOf(Math.max(...signed))];
  yield diagnose(
    path,
    `${net > 0 ? `an inflow of ${brief(net)} has no way out` : `an outflow of ${brief(-net)} has no way in`}: the flows do not balance`,
    condition.type === 'wall'
      ? 'A wall slides along itself, so its velocity across itself should be 0. For flow through the domain, use an inlet and an outlet.'
      : 'Make a boundary an outlet, or balance inflow and outflow.',
  );
}

function* requestFaults({
  quantities,
  samples,
  boundaries,
  domain,
  shape,
  diagnose,
}: Problem): Generator<Diagnostic> {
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
      if (namesBoundary && (shape || domain.shape !== 'mesh') && !boundaries.has(value as string)) {
        yield diagnose(
          [...path, key],
          `the domain has no boundary ${value as string}`,
          suggestName(value as string, names, 'its boundaries'),
        );
      }
      if (key === 'direction' && Math.hypot(...(value as Point)) === 0) {
        yield diagnose([...path, key], 'has no length, so it is no direction', 'Give one such as [1, 0].');
      }
    }
  }
}

function* quantityFaults({ quantities, physics, diagnose }: Problem): Generator<Diagnostic> {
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
    const sideways = 'torque' in quantity || ('force' in quantity && quantity.direction[1] !== 0);
    if (sideways && 'axisymmetric' in physics && physics.axisymmetric) {
      yield diagnose(
        ['quantities', name],
        'an axisymmetric flow has no torque, and no net force across its axis',
        'Ask for the force along the axis, with direction: [1, 0].',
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
}

export function inconsistencies(problem: Problem): Diagnostic[] {
  return [
    domainFaults,
    conditionFaults,
    flowBalanceFaults,
    requestFaults,
    quantityFaults,
    volumeFaults,
    turbulenceFaults,
    gridFaults,
  ].flatMap((faults) => [...faults(problem)]);
}
