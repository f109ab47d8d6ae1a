import { sumOf, type Work } from '@vcycle/core';

type SolverCounts = Partial<Record<'cycles' | 'workUnits' | 'newtonSteps' | 'directSolves', number>>;

/** That of all solvers that were set up on one mesh. */
export function totalWork(...solvers: ({ work(): SolverCounts } | undefined)[]): Work {
  const total = (key: keyof SolverCounts) => sumOf(solvers.map((solver) => solver?.work()[key] ?? 0));
  const details = { newtonSteps: total('newtonSteps'), directSolves: total('directSolves') };
  return { cycles: total('cycles'), workUnits: total('workUnits'), details };
}
