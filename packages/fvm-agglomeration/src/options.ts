import { ITERATION_OPTIONS, type Method, type Problem } from '@vcycle/core';

export type AgglomerationOptions = {
  iteration: 'tuned' | 'paper';
  preconverge: number;
  multigrid: 'linear' | 'fas';
  krylov: boolean;
  directions: 'auto' | 10 | 20;
  relaxation: 'gauss-seidel' | 'jacobi';
  lines: boolean;
  stages: 3 | 5;
  cycles: number;
  levels: number;
  vortex: 'auto' | boolean;
};

export const OPTIONS: Method<AgglomerationOptions>['options'] = {
  iteration: ITERATION_OPTIONS.iteration,
  preconverge: {
    description:
      "Orders by which the tuned iteration lowers a flow's residual on each mesh before the paper's takes over",
    default: 0,
    allowed: { least: 0, most: 8 },
  },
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
  directions: {
    description:
      "Krylov directions in a step. auto is at most 20 for flow, and 10 for radiation or the paper's iteration",
    default: 'auto',
    allowed: ['auto', 10, 20],
  },
  relaxation: {
    description: "The smoother of linear cycles. That of FAS cycles is always Jacobi's",
    default: 'gauss-seidel',
    allowed: ['gauss-seidel', 'jacobi'],
  },
  lines: {
    description: 'Whether to relax stretched cells by lines, or all by points',
    default: true,
    allowed: [true, false],
  },
  stages: { description: "Stages of the smoother of a flow's FAS cycles", default: 3, allowed: [3, 5] },
  cycles: {
    description: 'Cycles for each nonlinear step, or for each Krylov direction',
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
      "Whether the far field has the point vortex that the lift causes. With auto, only the airfoil domain's has",
    default: 'auto',
    allowed: ['auto', true, false],
  },
};

/** These options with the most robust solver: the tuned Newton-Krylov, with linear Gauss-Seidel cycles. */
export const withDefaultSolver = (options: AgglomerationOptions): AgglomerationOptions => ({
  ...options,
  iteration: 'tuned',
  multigrid: 'linear',
  relaxation: 'gauss-seidel',
  krylov: true,
  cycles: 1,
});

/** Notes on options that the case gives, and that its other options leave without effect. */
export function unusedOptionNotes({ physics, solve }: Problem, options: AgglomerationOptions): string[] {
  const fas = options.multigrid === 'fas';
  const notes = [];
  if (fas && solve.options.relaxation === 'gauss-seidel')
    notes.push("solve.options.relaxation is for linear multigrid: FAS smooths by Jacobi's method.");
  if ('stages' in solve.options && !(fas && physics.model === 'compressible'))
    notes.push("solve.options.stages has no effect: only a flow's FAS cycles have stages.");
  return notes;
}
