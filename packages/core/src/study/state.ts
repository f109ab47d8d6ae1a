// What a study keeps from grid to grid, and what it tells the run that drives it.
import type { Solution } from '../method/solution';
import type { WallCellTrial } from '../turbulence/walls';
import type { TimeMarch } from './marching';
import type { OutletRecord } from './outlet-verdict';
import type { StudyFindings, HistoryRow } from './records';

/** A study's state, which a checkpoint stores. */
export interface StudyState {
  readonly findings: StudyFindings & { readonly records: OutletRecord[]; wallCells?: WallCellTrial };
  /** The solution on the last grid that was solved. */
  best?: Solution;
  /** A later state, of a grid that was not solved. */
  partial?: Solution;
  /** In a transient run: the march that led to `best`, and the one under way. */
  finished?: TimeMarch;
  unfinished?: TimeMarch;
}

export type StudyEvent =
  | { type: 'iteration'; row: HistoryRow; unknowns: number }
  | { type: 'solved' }
  /** A chance to stop, with nothing to report. */
  | { type: 'pause' };
