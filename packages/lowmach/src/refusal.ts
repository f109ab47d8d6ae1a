// What lowmach cannot honour in a case.
import { type Boundary, brief, type Diagnostic, type Problem } from '@vcycle/core';
import { fileOf, type Options } from './options';

type Fault = [path: readonly (string | number)[], message: string, suggestion?: string];

const ELSEWHERE = 'Use a method that does: vcycle methods lists those installed.';

function* physicsFaults({ physics, dimensions, time }: Problem): Generator<Fault> {
  if (physics.model !== 'incompressible' && physics.model !== 'low-mach')
    yield [['physics', 'model'], `does not solve ${physics.model} cases`];
  if (dimensions === 3) yield [['domain'], 'does not solve flow in three dimensions'];
  if (time) yield [['time'], 'does not solve transient flow'];
  if (physics.model !== 'incompressible') return;
  if (physics.turbulence) yield [['physics', 'turbulence'], 'does not model turbulence'];
  if (physics.axisymmetric) yield [['physics', 'axisymmetric'], 'does not solve axisymmetric flow'];
}

/** Whether two of a mapped domain's sides are the same curve, and whether one of them is a point. */
function surveyMap({ domain }: Problem): { ring: string[]; pinched: boolean } {
  if (domain.shape !== 'mapped') return { ring: [], pinched: false };
  const gap = (a: number[], b: number[]) =>
    Math.hypot(domain.x.at(a) - domain.x.at(b), domain.y.at(a) - domain.y.at(b));
  const size = gap([0.1, 0.2], [0.6, 0.7]);
  const same = (pair: (t: number) => number[]) =>
    [0, 0.37, 0.71, 1].map(pair).every((ends) => gap(ends.slice(0, 2), ends.slice(2)) <= 1e-10 * size);
  return {
    ring: same((t) => [0, t, 1, t]) ? ['left', 'right'] : same((t) => [t, 0, t, 1]) ? ['bottom', 'top'] : [],
    pinched: [0, 1].some((end) => same((t) => [end, 0, end, t]) || same((t) => [0, end, t, end])),
  };
}

function* gridFaults(problem: Problem, { layers }: Options): Generator<Fault> {
  const { domain, solve } = problem;
  if (domain.shape === 'outline' || domain.shape === 'airfoil')
    yield [['domain', 'shape'], `does not mesh an ${domain.shape}`];
  if (surveyMap(problem).pinched)
    yield [['domain'], 'does not solve on a map that shrinks a side to a point'];
  if (fileOf(problem)?.cellStarts.some((start, cell) => start !== 4 * cell))
    yield [
      ['domain', 'file'],
      'needs quadrilaterals, and this mesh has triangles',
      'Recombine them, or use supg.',
    ];
  if (domain.shape === 'mesh' && solve.cells)
    yield [['solve', 'cells'], 'takes its cells from the mesh file', 'Give solve.refine.'];
  if (domain.shape !== 'mesh' && solve.refine !== undefined)
    yield [['solve', 'refine'], 'has no mesh to refine', 'Give solve.cells.'];
  if (solve.cells?.some((count) => count < 2))
    yield [['solve', 'cells'], 'needs at least 2 cells each way', 'Give more.'];
  const path = ['solve', 'options', 'layers'];
  if (!Number.isInteger(layers)) yield [path, 'needs a whole number of layers', 'Round it.'];
  if (layers > 0 && (domain.shape === 'mesh' || solve.grading === 'uniform'))
    yield [path, 'has no layers in a mesh file or a uniform grid', 'Remove this option.'];
}

function isAligned({ curves = [] }: Boundary): boolean {
  return curves.every((curve) => {
    const tangents = [0, 0.21, 0.5, 0.68, 1].map((t) => curve.tangent(t).map(Math.abs));
    return [0, 1].some((axis) => tangents.every((tangent) => tangent[axis] <= 1e-7 * tangent[1 - axis]));
  });
}

function* boundaryFaults(problem: Problem): Generator<Fault> {
  const { physics, domain, boundaries } = problem;
  const gas = physics.model === 'low-mach';
  const heated = gas || (physics.model === 'incompressible' && !!physics.heat);
  for (const [name, boundary] of boundaries) {
    const { condition, path } = boundary;
    const { type } = condition;
    if (boundary.curves?.length === 0) continue;
    if (type === 'farfield' || type === 'radiation')
      yield [[...path, 'type'], `does not take ${type} boundaries`];
    if (
      type === 'periodic' &&
      ![name, condition.with].every((side) => surveyMap(problem).ring.includes(side))
    )
      yield [[...path, 'type'], 'does not take periodic boundaries, but for the seam of a ring'];
    if (gas && (type === 'inlet' || type === 'outlet'))
      yield [
        [...path, 'type'],
        `takes no ${type} in low-mach flow, whose gas is enclosed`,
        'Use incompressible flow with heat.',
      ];
    if (type === 'slip' && (domain.shape === 'annulus' || !isAligned(boundary)))
      yield [[...path, 'type'], 'does not take slip boundaries that run along neither x nor y'];
    if (type === 'wall' && condition.rotation && domain.shape !== 'annulus')
      yield [[...path, 'rotation'], 'turns only the walls of an annulus', 'Give a velocity instead.'];
    if (type === 'inlet' && condition.turbulence)
      yield [[...path, 'turbulence'], 'does not model turbulence'];
    if (type === 'inlet' && heated && !condition.temperature)
      yield [path, 'needs the temperature of what flows in', 'Give the inlet a temperature.'];
    const temperature = 'temperature' in condition ? condition.temperature?.constant : undefined;
    if (gas && temperature !== undefined && temperature <= 0)
      yield [
        [...path, 'temperature'],
        `needs a temperature above zero, not ${brief(temperature)}`,
        'Give an absolute temperature, as in kelvin.',
      ];
  }
}

export function refusalOf(problem: Problem, options: Options): Diagnostic | undefined {
  for (const faults of [physicsFaults, gridFaults, boundaryFaults]) {
    for (const [path, message, suggestion = ELSEWHERE] of faults(problem, options))
      return problem.diagnose(path, `lowmach ${message}`, suggestion);
  }
  return undefined;
}
