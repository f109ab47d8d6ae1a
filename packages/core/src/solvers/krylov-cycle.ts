import type { Runtime } from '../runtime/runtime';
import { type CycleOptions, multigridCycle } from './cycle';
import { gmres } from './gmres';
import type { GridHierarchy, Smoother } from './roles';

/**
 * The K-cycle (Notay and Vassilevski 2008), for linear equations: each coarse level is solved by two steps of GMRES,
 * which the cycle from that level preconditions. Aggregated levels need it, as their corrections fall short by a
 * factor that a plain cycle would compound. Each level should have under a third of the unknowns of the one above.
 */
export function krylovCycle(
  runtime: Runtime,
  { levels, transfers }: GridHierarchy,
  sweeps: Pick<CycleOptions, 'preSweeps' | 'postSweeps'>,
): Smoother {
  const [own, next] = levels;
  if (levels.length === 1) return own.smoother;
  const below = krylovCycle(runtime, { levels: levels.slice(1), transfers: transfers.slice(1) }, sweeps);
  const steps = levels.length > 2 && 2.5 * next.operator.size <= own.operator.size ? 2 : 1;
  const smoother =
    steps > 1 ? gmres(runtime, next.operator, { restart: steps, preconditioner: below }) : below;
  return multigridCycle(
    runtime,
    { levels: [own, { operator: next.operator, smoother }], transfers },
    { shape: 'V', scheme: 'linear', ...sweeps, coarsestSweeps: steps },
  );
}
