// What became of a task that left no result.
import type { LostRun } from '../sweep/tasks';

const ENDED =
  /^(COMPLETED|CANCELLED|FAILED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|DEADLINE|PREEMPTED|REVOKED)$/;

/** A task that Slurm has forgotten has ended too. */
export const hasEnded = (state: string | undefined) => state === undefined || ENDED.test(state);

/** The log decides where the state does not: without cgroups, Slurm calls a job that it kills for memory failed or cancelled. */
export function lossOf(state: string | undefined, written: string | undefined, logFile: string): LostRun {
  const log = written ?? '';
  if (state === 'OUT_OF_MEMORY' || /oom[-_]kill|exceeded (job|step)? ?memory limit|out of memory/i.test(log))
    return {
      cause: 'out-of-memory',
      message: 'The job ran out of memory. Ask for more, as with --sbatch=--mem=8G.',
    };
  if (state === 'TIMEOUT' || state === 'DEADLINE' || log.includes('DUE TO TIME LIMIT'))
    return {
      cause: 'timed-out',
      message: 'The job reached its time limit. Ask for more, as with --sbatch=--time=4:00:00.',
    };
  // Slurm keeps no record of an array's task that is cancelled before it starts.
  const dropped = state === undefined && (written === undefined || log.includes('CANCELLED AT'));
  if (state === 'CANCELLED' || state === 'PREEMPTED' || dropped)
    return {
      cause: 'cancelled',
      message: `The job was ${state === 'PREEMPTED' ? 'preempted' : 'cancelled'}.`,
    };
  const ending = state === undefined ? 'ended' : `ended as ${state}`;
  const hint = log === '' ? 'It wrote no log here: do the nodes share this folder?' : `See ${logFile}.`;
  return { cause: 'failed', message: `The job ${ending}, with no result. ${hint}` };
}
