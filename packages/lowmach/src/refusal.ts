// What lowmach cannot honour in a case whose features it takes.
import type { Boundary, Diagnostic, KeyPath, Problem } from '@vcycle/core';
import type { Geometry } from '@vcycle/mesh';
import type { LowMachOptions } from './options';

type Fault = [path: KeyPath, message: string, suggestion?: string];

function isAligned({ curves = [] }: Boundary): boolean {
  return curves.every((curve) => {
    const tangents = [0, 0.21, 0.5, 0.68, 1].map((t) => curve.tangent(t).map(Math.abs));
    return [0, 1].some((axis) => tangents.every((tangent) => tangent[axis] <= 1e-7 * tangent[1 - axis]));
  });
}

function* faults(problem: Problem, { layers }: LowMachOptions): Generator<Fault> {
  const { domain, solve, boundaries } = problem;
  const { shape } = problem;
  const seam =
    shape && 'chart' in shape ? (shape as Extract<Geometry, { loops: unknown }>).chart?.seam : undefined;
  if (solve.cells?.some((count) => count < 2))
    yield [['solve', 'cells'], 'needs at least 2 cells each way', 'Give more.'];
  const option = ['solve', 'options', 'layers'];
  if (!Number.isInteger(layers)) yield [option, 'needs a whole number of layers', 'Round it.'];
  if (layers > 0 && (domain.shape === 'mesh' || solve.grading === 'uniform'))
    yield [option, 'has no layers in a mesh file or a uniform grid', 'Remove this option.'];
  for (const boundary of boundaries.values()) {
    const { condition, path } = boundary;
    if (
      condition.type === 'periodic' &&
      !seam?.some(({ names }) => names.includes(condition.with)) &&
      (shape || domain.shape !== 'mapped')
    )
      yield [[...path, 'type'], 'does not take periodic boundaries, but for the seam of a ring'];
    if (condition.type === 'slip' && (domain.shape === 'annulus' || !isAligned(boundary)))
      yield [[...path, 'type'], 'does not take slip boundaries that run along neither x nor y'];
  }
}

export function refusalOf(problem: Problem, options: LowMachOptions): Diagnostic | undefined {
  for (const [path, message, suggestion] of faults(problem, options))
    return problem.diagnose(path, `lowmach ${message}`, suggestion);
  return undefined;
}
