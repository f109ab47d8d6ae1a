// Slurm's commands. No shell stands between, so names and paths stay text.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { InputError } from '@vcycle/core';

export interface Cluster {
  /** The most tasks that one job array may have. */
  readonly arrayLimit: number;
  /** Returns the job's number. Throws an InputError, with Slurm's words, if the job is refused. */
  submit(words: readonly string[]): Promise<string>;
  /** The state of each task that Slurm still remembers, by its name: JOB_TASK. Undefined if Slurm does not answer. */
  states(jobs: readonly string[]): Promise<Map<string, string> | undefined>;
  /** The state of a task that only the accounts remember, if there are any. */
  accounted(task: string): Promise<string | undefined>;
}

type SlurmReply = { output: string } | { complaint: string; missing: boolean };

async function ask(program: string, words: readonly string[]): Promise<SlurmReply> {
  // A user's own defaults for squeue would hide jobs, or change the form of the answer.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SACCT)_/.test(name)),
  );
  try {
    return { output: (await promisify(execFile)(program, words, { env, maxBuffer: 2 ** 28 })).stdout };
  } catch (error) {
    const { code, stderr, message } = error as Error & { code?: unknown; stderr?: string };
    return { complaint: (stderr ?? '').trim() || message, missing: code === 'ENOENT' };
  }
}

async function outputOrThrow(program: string, words: readonly string[]): Promise<string> {
  const reply = await ask(program, words);
  if ('output' in reply) return reply.output;
  throw new InputError(
    reply.missing
      ? {
          key: '--slurm',
          message: `${program} is not installed here`,
          suggestion: "Run this on the cluster's login node, or leave --slurm out.",
        }
      : { key: '--slurm', message: `${program} failed: ${reply.complaint}` },
  );
}

function arrayLimitOf(configuration: string): number {
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? 1001);
  const limit = Math.min(size, Number(/max_array_tasks=(\d+)/.exec(configuration)?.[1] ?? Infinity));
  if (limit === 0) throw new InputError({ key: '--slurm', message: 'this cluster allows no job arrays' });
  return limit;
}

export async function findCluster(): Promise<Cluster> {
  return {
    arrayLimit: arrayLimitOf(await outputOrThrow('scontrol', ['show', 'config'])),
    async submit(words) {
      const output = await outputOrThrow('sbatch', ['--parsable', ...words]);
      const job = /^(\d+)(;.*)?$/m.exec(output)?.[1];
      if (job === undefined)
        throw new InputError({ key: '--slurm', message: `sbatch submitted no job. ${output}`.trim() });
      return job;
    },
    async states(jobs) {
      const reply = await ask('squeue', [
        '--noheader',
        '--array',
        '--states=all',
        '--format=%F_%K %T',
        `--jobs=${jobs.join()}`,
      ]);
      if ('output' in reply)
        return new Map(
          [...reply.output.matchAll(/^(\d+_\d+) (\w+)/gm)].map(([, task, state]) => [task, state]),
        );
      return reply.complaint.includes('Invalid job id') ? new Map() : undefined;
    },
    async accounted(task) {
      const reply = await ask('sacct', [
        '--noheader',
        '--allocations',
        '--parsable2',
        '--format=State',
        `--jobs=${task}`,
      ]);
      return 'output' in reply ? /^\w+/.exec(reply.output)?.[0] : undefined;
    },
  };
}
