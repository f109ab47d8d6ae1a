import { existsSync, mkdtempSync, realpathSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '@vcycle/core';
import { causeOf } from '../system-error';

/** The file that tells which command's results a folder holds. Each writes a report.html, so they cannot share one. */
export const MAIN_FILES = { run: 'result.json', compare: 'compare.json', sweep: 'sweep.json' } as const;

interface IntendedOutput {
  readonly files: readonly string[];
  readonly folders: readonly string[];
  /** The user's own files, which must not be among them. */
  readonly inputs: readonly (string | undefined)[];
}

/** Throws an InputError if a command could not write to a folder, or would destroy something there. */
export function checkWritable(
  folder: string,
  command: keyof typeof MAIN_FILES,
  { files, folders, inputs }: IntendedOutput,
): void {
  const refuse = (why: string) =>
    new InputError({
      file: folder,
      message: `cannot hold the results: ${why}`,
      suggestion: 'Choose another folder.',
    });
  if (folder === '') throw new InputError({ key: 'out', message: 'is empty', suggestion: 'Name a folder.' });
  let existing = resolve(folder);
  while (!existsSync(existing) && dirname(existing) !== existing) existing = dirname(existing);
  if (!statSync(existing).isDirectory()) throw refuse(`${existing} is a file`);
  try {
    // Permissions do not tell: root may write anywhere by them, and some file systems take no new entries.
    rmdirSync(mkdtempSync(join(existing, '.vcycle-')));
  } catch (error) {
    throw refuse(causeOf(error));
  }

  const present = (names: readonly string[]) =>
    names.map((name) => join(folder, name)).filter((path) => existsSync(path));
  const own = inputs.flatMap((path) => (path !== undefined && existsSync(path) ? realpathSync(path) : []));
  for (const [other, name] of Object.entries(MAIN_FILES))
    if (other !== command && present([name]).some((path) => !own.includes(realpathSync(path))))
      throw refuse(`it has those of vcycle ${other}`);
  for (const path of present(folders)) if (!statSync(path).isDirectory()) throw refuse(`${path} is a file`);
  for (const path of present(files)) {
    if (statSync(path).isDirectory()) throw refuse(`${path} is a folder`);
    if (own.includes(realpathSync(path))) throw refuse(`${path} is the input itself`);
  }
}
