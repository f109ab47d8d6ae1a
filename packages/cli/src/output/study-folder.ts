// The results folder of a sweep or a comparison. Each run is stored as it ends, under a key that stands for all that
// it depends on, so a study that was cut short loses nothing. Format 1:
//
//   runs/KEY/result.json   a run's usual result
//   runs/unfinished.json   { format, jobs }, while runs are missing
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Plan, Result } from '@vcycle/core';
import { conditionsOf } from '@vcycle/core/model';
import type { FileContent } from '@vcycle/report';
import { causeOf } from '../system-error';
import { say } from '../terminal/text';
import { jsonText, writeWhole } from './whole-files';
import { checkWritable, MAIN_FILES } from './writable';

const RUNS = 'runs';
const UNFINISHED = 'unfinished.json';

/** A job array that has been submitted. Its task number k runs `keys[k]`. */
export interface SubmittedArray {
  readonly id: string;
  readonly keys: readonly string[];
}

export function keyOf({ problem, method }: Plan): string {
  // Under the plain key, such a case may have a run that took the walls beside its inlet to be still.
  const marker = [...conditionsOf(problem).values()].some((condition) => condition.besideMovingWall)
    ? ['dragged']
    : [];
  const content = JSON.stringify([problem.written, problem.shape?.fingerprint, method.name, ...marker]);
  return createHash('sha256').update(content).digest('hex').slice(0, 16);
}

/** What is not there, or not whole, is a run that is yet to be made. */
function readIfWhole(path: string): unknown {
  try {
    return JSON.parse(readFileSync(path, 'utf8'));
  } catch {
    return undefined;
  }
}

export class StudyFolder {
  constructor(
    readonly path: string,
    private readonly command: 'compare' | 'sweep',
  ) {}

  /** Throws an InputError before any time is spent. `inputs` are the user's files. */
  check(inputs: readonly (string | undefined)[]): void {
    const { command } = this;
    checkWritable(this.path, command, {
      files: [MAIN_FILES[command], `${command}.csv`, 'report.html'],
      folders: [RUNS],
      inputs,
    });
  }

  /** Gives those of the runs that need not be made again: with `resume`, or if the last study here was cut short. */
  begin(keys: readonly string[], resume: boolean): Map<string, Result> {
    if (!existsSync(join(this.path, RUNS, UNFINISHED))) {
      // The main file still has them, until this study is done.
      if (!resume) for (const key of keys) rmSync(this.fileOf(key), { force: true });
      this.jobs = [];
    }
    const kept = new Map<string, Result>();
    for (const key of keys) {
      const result = this.stored(key);
      if (result) kept.set(key, result);
    }
    if (kept.size > 0) say(`${kept.size} of ${new Set(keys).size} runs are in ${this.path} already.`);
    return kept;
  }

  stored(key: string): Result | undefined {
    const result = readIfWhole(this.fileOf(key)) as Partial<Result> | null | undefined;
    return result?.quantities && result.status ? (result as Result) : undefined;
  }

  /** Each run has its own folder, so that machines that share a file system never meet. */
  store(key: string, result: Result): void {
    writeWhole(join(this.path, RUNS, key), new Map([[MAIN_FILES.run, () => [jsonText(result)]]]));
  }

  /** As `store`, but a full disk does not end the study. */
  tryToStore(key: string, result: Result): void {
    try {
      this.store(key, result);
    } catch (error) {
      say(`warning: a run was not saved in ${this.path}: ${causeOf(error)}.`);
    }
  }

  get jobs(): readonly SubmittedArray[] {
    return (
      (readIfWhole(join(this.path, RUNS, UNFINISHED)) as { jobs?: SubmittedArray[] } | undefined)?.jobs ?? []
    );
  }

  set jobs(jobs: readonly SubmittedArray[]) {
    writeWhole(join(this.path, RUNS), new Map([[UNFINISHED, () => [jsonText({ format: 1, jobs })]]]));
  }

  /** Writes the study's own files, says so, and returns whether that worked. `whole` if no run is missing. */
  finish(files: ReadonlyMap<string, FileContent>, summary: unknown, whole: boolean): boolean {
    try {
      writeWhole(this.path, new Map([...files, [MAIN_FILES[this.command], () => [jsonText(summary)]]]));
      if (whole) rmSync(join(this.path, RUNS, UNFINISHED), { force: true });
      say(`Results are in ${this.path}: open ${join(this.path, 'report.html')}`);
      return true;
    } catch (error) {
      say(`error: the results could not be written to ${this.path}: ${causeOf(error)}.`);
      return false;
    }
  }

  private fileOf(key: string): string {
    return join(this.path, RUNS, key, MAIN_FILES.run);
  }
}

/** The folder that the flags ask for, checked, or undefined with --no-output. */
export function studyFolder(
  command: 'compare' | 'sweep',
  caseName: string,
  flags: { readonly out?: string; readonly output: boolean },
  inputs: readonly (string | undefined)[],
): StudyFolder | undefined {
  if (!flags.output) return undefined;
  const folder = new StudyFolder(flags.out ?? join('results', `${caseName}-${command}`), command);
  folder.check(inputs);
  return folder;
}
