// Submits a sweep's runs as job arrays, and collects them from the results folder, which the nodes must share.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@vcycle/core';
import type { StudyFolder } from '../output/study-folder';
import { jsonText, writeWhole } from '../output/whole-files';
import type { OnOutcome, SweepCase, SweepTask } from '../sweep/tasks';
import { say } from '../terminal/text';
import type { Cluster } from './cluster';
import { hasEnded, lossOf } from './endings';
import type { TaskFile } from './task';

export interface SlurmSettings {
  readonly folder: StudyFolder;
  readonly sbatch?: readonly string[];
  readonly threads?: number;
  readonly signal: AbortSignal;
}

const SCRIPT = 'task.sh';
/** Its arguments are Node, this program and the task file. No user's text is in it. */
const SCRIPT_TEXT = '#!/bin/sh\nexec "$1" "$2" sweep-task "$3" "$SLURM_ARRAY_TASK_ID"\n';
/** The controller is asked less and less often. */
const POLL_MS = { first: 500, growth: 1.15, longest: 30_000 };
/** A network file system may show a finished task's file this much later. */
const FILE_DELAY_MS = 60_000;
/** sbatch's options that would change which tasks run, or wait for them. */
const OWN_OPTIONS = /^(--array|-a|--wrap|--wait$|-W$|--clusters?\b|-M)/;

const slurmFolder = ({ path }: StudyFolder) => resolve(path, 'runs', 'slurm');

async function submit(
  cluster: Cluster,
  { source, request }: SweepCase,
  tasks: readonly SweepTask[],
  settings: SlurmSettings,
) {
  const { folder, sbatch = [], threads } = settings;
  const place = slurmFolder(folder);
  const name = `${Date.now()}-${tasks[0].key}.json`;
  const content: TaskFile = {
    format: 1,
    workingFolder: resolve(),
    resultsFolder: resolve(folder.path),
    source: { ...source, content: Buffer.from(source.content).toString('base64') },
    request,
    threads,
    tasks: tasks.map(({ key, values }) => ({ key, values })),
  };
  writeWhole(
    place,
    new Map([
      [SCRIPT, () => [SCRIPT_TEXT]],
      [name, () => [jsonText(content)]],
    ]),
  );
  // The user's options come after the defaults, and so outrank them.
  const id = await cluster.submit([
    `--job-name=${source.name}`,
    `--chdir=${place}`,
    // Slurm reads the whole path as a pattern.
    `--output=${join(place.replaceAll('%', '%%'), '%A_%a.log')}`,
    ...(threads === undefined ? [] : [`--cpus-per-task=${threads}`]),
    ...sbatch,
    `--array=0-${tasks.length - 1}`,
    ...[join(place, SCRIPT), process.execPath, realpathSync(process.argv[1]), join(place, name)],
  ]);
  return { id, keys: tasks.map(({ key }) => key) };
}

/** The tasks of an earlier, killed command that are still queued or running: their names in Slurm, by key. */
async function stillUnderWay(cluster: Cluster, { jobs }: StudyFolder): Promise<Map<string, string>> {
  const states = jobs.length > 0 ? await cluster.states(jobs.map(({ id }) => id)) : new Map<string, string>();
  if (!states)
    throw new InputError({
      key: '--slurm',
      message: 'squeue does not say what became of the jobs submitted before',
    });
  const named = jobs.flatMap(({ id, keys }) => keys.map((key, task) => [key, `${id}_${task}`] as const));
  return new Map(named.filter(([, name]) => !hasEnded(states.get(name))));
}

export async function runOnSlurm(
  cluster: Cluster,
  sweep: SweepCase,
  tasks: readonly SweepTask[],
  settings: SlurmSettings,
  onOutcome: OnOutcome,
): Promise<void> {
  const { folder, signal } = settings;
  const own = settings.sbatch?.find((word) => OWN_OPTIONS.test(word));
  if (own !== undefined)
    throw new InputError({ key: '--sbatch', message: `cannot pass on ${own}, which the sweep decides` });
  if (slurmFolder(folder).includes('\\'))
    throw new InputError({
      file: resolve(folder.path),
      message: 'has a backslash in its path, and Slurm cannot write logs there',
      suggestion: 'Name another folder with --out.',
    });

  const earlier = await stillUnderWay(cluster, folder);
  const watched = new Map<string, string>();
  const waiting: SweepTask[] = [];
  for (const task of tasks) {
    const [name, result] = [earlier.get(task.key), folder.stored(task.key)];
    if (result) onOutcome(task.key, result);
    else if (name) watched.set(task.key, name);
    else waiting.push(task);
  }
  const jobs = () => [...new Set([...watched.values()].map((name) => name.split('_')[0]))];
  if (watched.size > 0) say(`${watched.size} runs are still with Slurm, in job ${jobs().join(', ')}.`);

  // Where a user may only have so many jobs, arrays are halved until one fits, and the rest wait for room.
  let size = cluster.arrayLimit;
  async function submitWhatFits(): Promise<void> {
    while (waiting.length > 0 && !signal.aborted) {
      const batch = waiting.slice(0, size);
      try {
        const array = await submit(cluster, sweep, batch, settings);
        folder.jobs = [...folder.jobs, array];
        waiting.splice(0, batch.length).forEach(({ key }, task) => watched.set(key, `${array.id}_${task}`));
        say(`Submitted job ${array.id}, with ${batch.length} run${batch.length > 1 ? 's' : ''}.`);
      } catch (error) {
        const full = error instanceof InputError && /MaxSubmit|submit limit/i.test(error.message);
        if (!full || (watched.size === 0 && batch.length === 1)) throw error;
        if (watched.size > 0) return;
        size = Math.ceil(batch.length / 2);
      }
    }
  }

  const completedAt = new Map<string, number>();
  async function outcomeOf(key: string, name: string, state: string | undefined) {
    const result = folder.stored(key);
    if (result ?? !hasEnded(state)) return result;
    const last = state ?? (await cluster.accounted(name));
    if (!completedAt.has(key)) completedAt.set(key, Date.now());
    if (last === 'COMPLETED' && Date.now() - (completedAt.get(key) ?? 0) < FILE_DELAY_MS) return undefined;
    const log = join(slurmFolder(folder), `${name}.log`);
    return lossOf(last, existsSync(log) ? readFileSync(log, 'utf8') : undefined, log);
  }

  let shown = '';
  for (
    let pause = POLL_MS.first;
    watched.size + waiting.length > 0;
    pause = Math.min(POLL_MS.longest, pause * POLL_MS.growth)
  ) {
    await submitWhatFits();
    await sleep(pause, undefined, { signal }).catch(() => undefined);
    if (signal.aborted) {
      if (watched.size > 0) say(`The jobs go on. To end them: scancel ${jobs().join(' ')}`);
      return;
    }
    const states = await cluster.states(jobs());
    if (!states) continue;
    for (const [key, name] of watched) {
      const outcome = await outcomeOf(key, name, states.get(name));
      if (!outcome) continue;
      watched.delete(key);
      onOutcome(key, outcome);
    }
    const queued = [...watched.values()].filter((name) => states.get(name) === 'PENDING').length;
    const line = `  ${watched.size - queued} running, ${queued + waiting.length} waiting`;
    if (line !== shown && watched.size > 0) say((shown = line));
  }
}
