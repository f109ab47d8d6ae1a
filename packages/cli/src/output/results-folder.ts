// A case's results folder. A run that did not converge never replaces results that it did not resume from:
// an interrupted or unrefined one goes to `unfinished/` beside them, and a failed one is not written.
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Run, type RunOptions } from '@vcycle/core';
import type { FileContent } from '@vcycle/report';
import { causeOf } from '../system-error';
import { jsonText, writeWhole } from './whole-files';
import { checkWritable, MAIN_FILES } from './writable';

const RESULT = MAIN_FILES.run;
const CHECKPOINT = 'checkpoint.bin';
const SAMPLES = 'samples.csv';
const UNFINISHED = 'unfinished';
const SERIES = 'series.csv';
const COLLECTION = 'fields.pvd';
const FRAMES = 'series';
/** How the files that only some runs write begin, which tells them from someone else's of the same name. */
const OPENINGS = new Map([
  [SAMPLES, /^sample,distance,/],
  [SERIES, /^time[,\n]/],
  [COLLECTION, /file="series\/0000\.vtu"/],
]);
const ALL_FILES = [
  RESULT,
  CHECKPOINT,
  ...OPENINGS.keys(),
  'fields.vtu',
  'history.csv',
  'quantities.csv',
  'report.html',
];

/** Refuses a folder that a run's results could not be written to, before any time is spent on them. */
export function checkResultsFolder(folder: string, caseFile: string | undefined, transient: boolean): void {
  checkWritable(folder, 'run', { files: ALL_FILES, folders: transient ? [FRAMES] : [], inputs: [caseFile] });
}

export function readCheckpoints(folder: string): NonNullable<RunOptions['resume']> {
  const files = [join(folder, CHECKPOINT), join(folder, UNFINISHED, CHECKPOINT)].filter((file) =>
    existsSync(file),
  );
  if (files.length === 0) {
    throw new InputError({
      file: folder,
      message: 'has no checkpoint to resume from',
      suggestion: 'Name the folder of the earlier run, or solve afresh.',
    });
  }
  return files.map((file) => {
    try {
      return { file, bytes: readFileSync(file) };
    } catch (error) {
      throw new InputError({ file, message: `cannot be read: ${causeOf(error)}` });
    }
  });
}

/** Keeps the state of a long run, in case it is killed. */
export function saveCheckpoint(folder: string, bytes: Uint8Array): void {
  writeWhole(join(folder, UNFINISHED), new Map([[CHECKPOINT, () => [bytes]]]));
}

/** The frames that the folder's collection lists. */
function framesIn(folder: string): string[] {
  const file = join(folder, COLLECTION);
  return existsSync(file)
    ? (readFileSync(file, 'utf8').match(/(?<=file=")series\/\d+\.vtu(?=")/g) ?? [])
    : [];
}

function remove(folder: string, names: readonly string[]): void {
  for (const name of names) rmSync(join(folder, name), { force: true });
  const frames = join(folder, FRAMES);
  if (
    names.includes(COLLECTION) &&
    statSync(frames, { throwIfNoEntry: false })?.isDirectory() &&
    readdirSync(frames).length === 0
  )
    rmdirSync(frames);
}

function clearUnfinished(folder: string): void {
  const unfinished = join(folder, UNFINISHED);
  if (!existsSync(join(unfinished, CHECKPOINT))) return;
  remove(unfinished, [...framesIn(unfinished), ...ALL_FILES]);
  if (readdirSync(unfinished).length === 0) rmdirSync(unfinished);
}

/** Whether a file is there from an earlier run, and is not someone else's of the same name. */
function isEarlierResult(folder: string, name: string): boolean {
  if (![RESULT, name].every((file) => existsSync(join(folder, file)))) return false;
  return OPENINGS.get(name)?.test(readFileSync(join(folder, name), 'utf8')) ?? true;
}

function destination(folder: string, { result: { status }, resumedFrom }: Run): string | undefined {
  if (status === 'converged' || !existsSync(join(folder, RESULT))) return folder;
  if (status === 'stalled' || status === 'diverged') return undefined;
  return resumedFrom?.file === join(folder, CHECKPOINT) ? folder : join(folder, UNFINISHED);
}

/** Returns the folder that the files went to, if they were written. */
export async function writeResults(folder: string, run: Run): Promise<string | undefined> {
  const target = destination(folder, run);
  if (target === undefined) return undefined;
  const { reportFiles } = await import('@vcycle/report');
  // result.json comes last: when it is new, so is all the rest.
  const files = new Map<string, FileContent>([
    ...reportFiles(run),
    [CHECKPOINT, () => [run.checkpoint()]],
    [RESULT, () => [jsonText(run.result)]],
  ]);
  const outdated = [...framesIn(target), ...ALL_FILES].filter(
    (name) => !files.has(name) && isEarlierResult(target, name),
  );
  writeWhole(target, files);
  remove(target, outdated);
  if (target === folder) clearUnfinished(folder);
  return target;
}
