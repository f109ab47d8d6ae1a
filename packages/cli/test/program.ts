import { execFile, spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Result } from '@vcycle/core';
import { onTestFinished } from 'vitest';

export const PROGRAM = fileURLToPath(new URL('../bin/vcycle.js', import.meta.url));

/** The program gets this process's flags for optimising. With further certificates, Node would read them as it starts. */
const COMMAND = [...process.execArgv.filter((flag) => flag.startsWith('--interrupt-budget')), PROGRAM];
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

interface StudyOutput {
  runs: (Result & { cause?: string })[];
  conflicts?: { quantity: string; methods: string[] }[];
}

/** Whether two results' bars of a quantity overlap. */
export function agree(one: Result, other: Result, name: string): boolean {
  const [a, b] = [one.quantities[name], other.quantities[name]];
  return Math.abs((a.value ?? NaN) - (b.value ?? NaN)) <= (a.error ?? NaN) + (b.error ?? NaN);
}

/** An empty folder to run the built program in, which goes when the test ends. */
export function workspace(whenDone: (clean: () => void) => void = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle test '));
  whenDone(() => {
    rmSync(folder, { recursive: true });
  });
  const path = (...parts: string[]) => join(folder, ...parts);
  return {
    path,
    vcycle: (...words: string[]) =>
      spawnSync(process.execPath, [...COMMAND, ...words], { cwd: folder, env, encoding: 'utf8' }),
    /** Runs it with --json, and leaves this thread free meanwhile. */
    study: (...words: string[]) =>
      new Promise<StudyOutput & { status: number | null; stderr: string }>((resolve) => {
        const child = execFile(
          process.execPath,
          [...COMMAND, ...words, '--json'],
          { cwd: folder, env },
          (_, stdout, stderr) => {
            resolve({
              runs: [],
              ...(JSON.parse(stdout || '{}') as Partial<StudyOutput>),
              status: child.exitCode,
              stderr,
            });
          },
        );
      }),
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
      const child = spawn(process.execPath, [...COMMAND, ...words], {
        cwd: folder,
        env,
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
