// What lowmach cannot honour in a case whose features it takes.
import type { Boundary, Diagnostic, KeyPath, Problem } from '@vcycle/core';
import type { Options } from './options';

type Fault = [path: KeyPath, message: string, suggestion?: string];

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

function isAligned({ curves = [] }: Boundary): boolean {
  return curves.every((curve) => {
    const tangents = [0, 0.21, 0.5, 0.68, 1].map((t) => curve.tangent(t).map(Math.abs));
    return [0, 1].some((axis) => tangents.every((tangent) => tangent[axis] <= 1e-7 * tangent[1 - axis]));
  });
}

function* faults(problem: Problem, { layers }: Options): Generator<Fault> {
  const { domain, solve, boundaries } = problem;
  const { ring, pinched } = surveyMap(problem);
  if (pinched) yield [['domain'], 'does not solve on a map that shrinks a side to a point'];
  if (solve.cells?.some((count) => count < 2))
    yield [['solve', 'cells'], 'needs at least 2 cells each way', 'Give more.'];
  const option = ['solve', 'options', 'layers'];
  if (!Number.isInteger(layers)) yield [option, 'needs a whole number of layers', 'Round it.'];
  if (layers > 0 && (domain.shape === 'mesh' || solve.grading === 'uniform'))
    yield [option, 'has no layers in a mesh file or a uniform grid', 'Remove this option.'];
  for (const [name, boundary] of boundaries) {
    const { condition, path } = boundary;
    if (condition.type === 'periodic' && ![name, condition.with].every((side) => ring.includes(side)))
      yield [[...path, 'type'], 'does not take periodic boundaries, but for the seam of a ring'];
    if (condition.type === 'slip' && (domain.shape === 'annulus' || !isAligned(boundary)))
      yield [[...path, 'type'], 'does not take slip boundaries that run along neither x nor y'];
  }
}

export function refusalOf(problem: Problem, options: Options): Diagnostic | undefined {
  for (const [path, message, suggestion] of faults(problem, options))
    return problem.diagnose(path, `lowmach ${message}`, suggestion);
  return undefined;
}
