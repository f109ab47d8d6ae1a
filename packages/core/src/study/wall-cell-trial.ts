// With wall functions, the cells on walls keep their height on every grid, so a bar does not show what that height does.
import { InputError } from '../input-error';
import type { Grid } from '../method/method';
import type { Plan } from '../method/plan';
import type { StudyEvent, StudyState } from './state';

/** Other wall cells are tried on the finest grid that has at most this fraction of the last one's unknowns. */
const TRIAL_SIZE = 0.3;

/**
 * Solves a coarse grid again with wall cells of half the height, unless a checkpoint has that already. `solve` solves
 * one grid of another study.
 */
export function* tryOtherWallCells(
  plan: Plan,
  { findings, best }: StudyState,
  solve: (plan: Plan, state: StudyState, grid: Grid) => Generator<StudyEvent, unknown, void>,
): Generator<StudyEvent, void, void> {
  const { records } = findings;
  if (!best || !plan.discretisation.halveWallCells || plan.problem.quantities.size === 0) return;
  const most = TRIAL_SIZE * records[records.length - 1].unknowns;
  const index = Math.max(
    0,
    records.findLastIndex(({ unknowns }) => unknowns <= most),
  );
  const { level, label, readings } = records[index];
  if (findings.wallCells?.grid === label) return;
  findings.wallCells = undefined;

  const discretisation = plan.discretisation.halveWallCells();
  const own = { level, records: records.slice(0, index), history: [], smoothing: 0 };
  const grid = discretisation.grid(level, best);
  const steps = grid && solve({ ...plan, discretisation }, { findings: own, partial: best }, grid);
  let failure = 'it did not converge';
  try {
    while (steps?.next().done === false) yield { type: 'pause' };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    failure = error.diagnostics[0].message;
  }
  findings.smoothing += own.smoothing;
  const changes = own.records.at(index)?.readings.map(({ value, noise, scale }, k) => {
    const change = value - readings[k].value;
    if (Math.abs(change) <= noise + readings[k].noise + 1e-10 * scale) return 0;
    return Number.isFinite(change) ? change : null;
  });
  findings.wallCells = changes ? { grid: label, changes } : { grid: label, failure };
}
