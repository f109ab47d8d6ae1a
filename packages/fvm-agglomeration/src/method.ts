import type { Diagnostic, FieldName, Method, Problem } from '@vcycle/core';

export type AgglomerationOptions = {
  multigrid: 'linear' | 'fas';
  krylov: boolean;
  relaxation: 'gauss-seidel' | 'jacobi';
  lines: boolean;
  stages: 3 | 5;
  cycles: number;
  levels: number;
  vortex: 'auto' | boolean;
};

const FLOW_FIELDS: readonly FieldName[] = ['u', 'v', 'p', 'T', 'density', 'mach', 'cp', 'vorticity'];
const OF_FLOW = ['force', 'torque', 'flowRate', 'separation', 'reattachment'];
/** Nothing else solves these cases, so it only needs to be of the right size. */
const SECONDS = 10;

function boundaryRefusal({ physics, boundaries, diagnose }: Problem): Diagnostic | undefined {
  const flows = physics.model === 'compressible';
  const types = flows ? ['wall', 'slip', 'farfield', 'outlet'] : ['wall', 'slip', 'radiation'];
  const keys = !flows
    ? ['type', 'incoming']
    : physics.reynolds === undefined
      ? ['type', 'pressure']
      : ['type', 'pressure', 'temperature'];
  const what = !flows ? 'radiation' : physics.reynolds === undefined ? 'inviscid flow' : 'viscous flow';
  for (const { condition, path } of boundaries.values()) {
    if (!types.includes(condition.type))
      return diagnose(
        [...path, 'type'],
        `agglomeration has no ${condition.type} boundary for ${what}`,
        `Choose from ${types.join(', ')}.`,
      );
    const key = Object.keys(condition).find((given) => !keys.includes(given));
    if (key) return diagnose([...path, key], `agglomeration's walls take no ${key} in ${what}`, 'Remove it.');
    if (condition.type === 'wall' && (condition.temperature?.constant ?? 1) <= 0)
      return diagnose([...path, 'temperature'], 'must be above 0', 'Give it in kelvin.');
    if (condition.type === 'outlet' && !((condition.pressure ?? 1) > 0))
      return diagnose(
        [...path, 'pressure'],
        'must be above 0 in a gas',
        "Give it over ρ∞U∞², in which the free stream's is 1 / (1.4 M²), or leave it out.",
      );
  }
  if (flows && ![...boundaries.values()].some(({ condition }) => condition.type === 'farfield'))
    return diagnose(['boundaries'], 'the free stream has no way in', 'Make a boundary a farfield.');
  return undefined;
}

function refusalOf(problem: Problem): Diagnostic | undefined {
  const { physics, dimensions, domain, time, initial, solve, diagnose } = problem;
  if (physics.model !== 'compressible' && physics.model !== 'radiation-diffusion')
    return diagnose(['physics', 'model'], 'agglomeration solves only compressible flow and radiation');
  if (dimensions === 3) return diagnose(['domain', 'size'], 'agglomeration solves only plane cases');
  if (solve.cells && (domain.shape === 'outline' || domain.shape === 'mesh'))
    return diagnose(
      ['solve', 'cells'],
      'agglomeration has no directions to count cells in here',
      'Give solve.refine.',
    );
  if (physics.model === 'compressible') {
    if (time) return diagnose(['time'], 'agglomeration solves only steady flow');
    if (initial)
      return diagnose(['initial'], 'agglomeration starts a flow from the free stream', 'Remove it.');
    if (physics.turbulence && physics.reynolds === undefined)
      return diagnose(['physics', 'turbulence'], 'needs a viscous flow', 'Give physics.reynolds.');
  } else {
    if (!time)
      return diagnose(
        ['physics', 'model'],
        'agglomeration solves radiation only in time',
        'Give time: { end, step }.',
      );
    for (const [name, quantity] of problem.quantities)
      if (OF_FLOW.some((form) => form in quantity))
        return diagnose(['quantities', name], 'radiation has no flow', 'Remove it.');
    const stray = Object.keys(initial ?? {}).find((name) => name !== 'E' && name !== 'T');
    if (stray) return diagnose(['initial', stray], 'radiation has no such field', 'Give E and T.');
    if (!initial?.E || !initial.T)
      return diagnose(['initial'], 'radiation needs a start', 'Give initial: { E, T }, both above 0.');
  }
  return boundaryRefusal(problem);
}

function fieldsOf({ physics }: Problem): readonly FieldName[] {
  if (physics.model !== 'compressible') return ['E', 'T'];
  return [
    ...FLOW_FIELDS,
    ...(physics.reynolds ? ['cf' as const] : []),
    ...(physics.turbulence ? ['eddyViscosity' as const] : []),
  ];
}

export const agglomeration: Method<AgglomerationOptions> = {
  name: 'agglomeration',
  summary: 'Finite volumes on unstructured meshes, with agglomeration multigrid (Mavriplis)',
  solves:
    'Steady plane compressible flow (Euler, laminar or Spalart-Allmaras), and radiation diffusion in time',
  options: {
    multigrid: {
      description: "Linear cycles on Newton's equations, or the nonlinear full approximation scheme",
      default: 'linear',
      allowed: ['linear', 'fas'],
    },
    krylov: {
      description: 'Whether the cycle preconditions matrix-free Newton-Krylov, or works alone',
      default: true,
      allowed: [true, false],
    },
    relaxation: {
      description: 'The smoother of linear cycles',
      default: 'gauss-seidel',
      allowed: ['gauss-seidel', 'jacobi'],
    },
    lines: {
      description: 'Whether to relax stretched cells by lines, or all by points',
      default: true,
      allowed: [true, false],
    },
    stages: { description: "Of the smoother of a flow's nonlinear cycles", default: 3, allowed: [3, 5] },
    cycles: {
      description: 'Linear cycles for each Newton step, or for each Krylov direction',
      default: 1,
      allowed: [1, 2, 3, 5, 10, 20],
    },
    levels: {
      description: 'The most levels that a cycle visits',
      default: 6,
      allowed: [1, 2, 3, 4, 5, 6, 7, 8],
    },
    vortex: {
      description:
        "Whether the far field has the swirl that the lift causes. With auto, only the airfoil domain's has",
      default: 'auto',
      allowed: ['auto', true, false],
    },
  },
  assess(problem) {
    const refusal = refusalOf(problem);
    return refusal ? { refusal } : { seconds: SECONDS, fields: fieldsOf(problem) };
  },
  async discretise(given, options) {
    const problem = (await import('@vcycle/mesh')).withGeometry(given);
    const { physics } = problem;
    if (physics.model === 'compressible')
      return (await import('./flow/discretisation')).flowDiscretisation(problem, physics, options);
    return (await import('./radiation/discretisation')).radiationDiscretisation(problem, options);
  },
};
