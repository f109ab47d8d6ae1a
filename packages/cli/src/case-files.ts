import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CASE_LIMITS, InputError, suggestName } from '@vcycle/core';
import { causeOf } from './system-error';

const EXAMPLES = fileURLToPath(new URL('../dist/examples', import.meta.url));

export function exampleNames(): string[] {
  return readdirSync(EXAMPLES).flatMap((file) => (extname(file) === '.yaml' ? basename(file, '.yaml') : []));
}

export function examplePath(name: string): string | undefined {
  return exampleNames().includes(name) ? join(EXAMPLES, `${name}.yaml`) : undefined;
}

/** The files that come with an example: its mesh, and the Gmsh script that made it. */
export function exampleFiles(name: string): string[] {
  return ['msh', 'geo'].map((ending) => join(EXAMPLES, `${name}.example.${ending}`)).filter(existsSync);
}

/** Reads one byte past the limit at most, so that an endless file is refused at once. */
export function readLimited(path: string, limit: number = CASE_LIMITS.bytes): Uint8Array {
  const buffer = Buffer.allocUnsafe(limit + 1);
  const descriptor = openSync(path, 'r');
  try {
    let length = 0;
    for (let count = 1; count > 0 && length < buffer.length; length += count) {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export interface CaseFile {
  readonly content: Uint8Array;
  /** What messages call it. */
  readonly file: string;
  /** Where it is, which the paths in it count from. */
  readonly path: string;
  /** Names its results folder. */
  readonly name: string;
  /** Where its plugins are looked for. */
  readonly folder: string;
}

/** The file at a path, or else the built-in example of that name. */
export function openCase(pathOrName: string): CaseFile {
  const isFile = existsSync(pathOrName) && !statSync(pathOrName).isDirectory();
  const example = isFile ? undefined : examplePath(pathOrName);
  if (example)
    return {
      content: readLimited(example),
      file: `example ${pathOrName}`,
      path: example,
      name: pathOrName,
      folder: resolve(),
    };
  try {
    const name = basename(pathOrName, extname(pathOrName)).replace(/^\.+$/, 'case');
    return {
      content: readLimited(pathOrName),
      file: pathOrName,
      path: pathOrName,
      name,
      folder: dirname(resolve(pathOrName)),
    };
  } catch (error) {
    const suggestion = existsSync(`${pathOrName}.yaml`)
      ? `Did you mean ${pathOrName}.yaml?`
      : `Give the path of a case file, or an example's name. ${suggestName(pathOrName, exampleNames(), 'the examples')}`;
    throw new InputError({ file: pathOrName, message: `cannot be read: ${causeOf(error)}`, suggestion });
  }
}
