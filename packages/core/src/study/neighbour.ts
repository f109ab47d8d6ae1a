// Passes a solution from one case of a sweep to the next. It serves on the first grid alone: from there on, the
// case's own coarser solution is the better guess.
import { takesWarmStart, warmStartFrom } from '../method/deprecated-members';
import type { Grid } from '../method/method';
import type { Plan } from '../method/plan';
import type { Snapshot, Solution } from '../method/solution';
import { identityOf } from './checkpoint';

/** A run's solution on the first grid that it solved. */
export interface Neighbour {
  /** What another case must share with it. */
  readonly kind: string;
  readonly snapshot: Snapshot;
}

function kindOf(plan: Plan, { label, unknowns }: Grid): string {
  const alike = Object.entries(identityOf(plan)).filter(([key]) => /^(domain|solve\.)/.test(key));
  const types = [...plan.problem.boundaries].map(([name, { condition }]) => [name, condition.type]);
  return JSON.stringify([alike, types, plan.fields, label, unknowns]);
}

export function asNeighbour(plan: Plan, grid: Grid, solution: Solution): Neighbour | undefined {
  return takesWarmStart(plan.discretisation)
    ? { kind: kindOf(plan, grid), snapshot: solution.snapshot() }
    : undefined;
}

export function guessFromNeighbour(
  plan: Plan,
  grid: Grid,
  neighbour: Neighbour | undefined,
): Solution | undefined {
  const fits = neighbour && neighbour.kind === kindOf(plan, grid);
  return fits ? warmStartFrom(plan.discretisation, neighbour.snapshot) : undefined;
}
