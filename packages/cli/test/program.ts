import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Result } from '@vcycle/core';
import { onTestFinished } from 'vitest';

export const PROGRAM = fileURLToPath(new URL('../bin/vcycle.js', import.meta.url));

/** An empty folder to run the built program in, which goes when the test ends. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle test '));
  onTestFinished(() => {
    rmSync(folder, { recursive: true });
  });
  const path = (...parts: string[]) => join(folder, ...parts);
  return {
    path,
    vcycle: (...words: string[]) =>
      spawnSync(process.execPath, [PROGRAM, ...words], { cwd: folder, encoding: 'utf8' }),
    result: (...parts: string[]) => JSON.parse(readFileSync(path(...parts, 'result.json'), 'utf8')) as Result,

    /** The content of every file directly in a folder. */
    contents: (name: string) =>
      Object.fromEntries(
        readdirSync(path(name))
          .filter((file) => statSync(path(name, file)).isFile())
          .map((file) => [file, readFileSync(path(name, file), 'base64')]),
      ),

    /** Sends a signal once the program has said something, and gives its exit status. */
    signalled: (signal: NodeJS.Signals, cue: RegExp, ...words: string[]): Promise<number | null> => {
      const child = spawn(process.execPath, [PROGRAM, ...words], {
        cwd: folder,
        stdio: ['ignore', 'ignore', 'pipe'],
      });
      child.stderr.on(
        'data',
        (data: Buffer) => !child.killed && cue.test(String(data)) && child.kill(signal),
      );
      return new Promise((resolve) => child.on('close', resolve));
    },
  };
}
