// Solves a sweep's runs on this machine, side by side.
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Result } from '@vcycle/core';
import type { WorkerSettings } from './worker';
import type { LostRun, OnOutcome, SweepCase, SweepTask } from './tasks';

/**
 * The run that a worker takes after `last`: the next one, so that it starts from a neighbour, or if that is taken, the
 * middle of the longest stretch that is not. Undefined when none is left.
 */
export function nextRun(taken: readonly boolean[], last: number): number | undefined {
  if (last + 1 < taken.length && !taken[last + 1]) return last + 1;
  let [end, longest] = [0, 0];
  for (let k = 0, length = 0; k < taken.length; k++) {
    length = taken[k] ? 0 : length + 1;
    if (length > longest) [end, longest] = [k + 1, length];
  }
  return longest > 0 ? end - Math.ceil(longest / 2) : undefined;
}

function lossFrom(error: unknown): LostRun {
  const message = error instanceof Error ? error.message : String(error);
  return { cause: /memory|allocation failed/i.test(message) ? 'out-of-memory' : 'failed', message };
}

export async function runOnWorkers(
  sweep: SweepCase,
  tasks: readonly SweepTask[],
  {
    threads = availableParallelism(),
    fromRest = false,
    signal,
  }: { threads?: number; fromRest?: boolean; signal: AbortSignal },
  onOutcome: OnOutcome,
): Promise<void> {
  const count = Math.min(threads, tasks.length);
  const workerData: WorkerSettings = { sweep, threads: Math.floor(threads / count), fromRest };
  const taken = tasks.map(() => false);

  async function thread(first: number): Promise<void> {
    let worker: Worker | undefined;
    for (let k: number | undefined = first; k !== undefined && !signal.aborted; k = nextRun(taken, k)) {
      taken[k] = true;
      const { key, values } = tasks[k];
      worker ??= new Worker(new URL('sweep-worker.js', import.meta.url), { workerData });
      worker.postMessage({ key, values } satisfies SweepTask);
      const outcome = await once(worker, 'message', { signal }).then(
        ([result]) => result as Result,
        lossFrom,
      );
      if ('cause' in outcome) {
        await worker.terminate();
        worker = undefined;
        if (signal.aborted as boolean) return;
      }
      onOutcome(key, outcome);
    }
    await worker?.terminate();
  }
  await Promise.all(Array.from({ length: count }, (_, k) => thread(Math.floor((k * tasks.length) / count))));
}
