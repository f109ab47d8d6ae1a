// Shares a study out among processes.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { range } from './region';
import { processes, selection } from './settings';
import type { Selection } from './trials';

/** Runs a module that calls `asWorker`, once for each part, and returns what each found. */
export async function inProcesses<Found>(worker: URL): Promise<Found[]> {
  const folder = mkdtempSync(join(tmpdir(), 'vcycle-'));
  await Promise.all(range(processes).map((part) => once(fork(worker, [folder, `${part}`]), 'exit')));
  const parts = range(processes).map((part) => readFileSync(join(folder, `${part}.json`), 'utf8'));
  rmSync(folder, { recursive: true });
  return parts.map((text) => JSON.parse(text) as Found);
}

/** `work` gets a folder for its mesh files, and this process's part of the flows. */
export async function asWorker(work: (folder: string, part: Selection) => Promise<unknown>): Promise<void> {
  const [folder, part] = process.argv.slice(2);
  const found = await work(folder, { ...selection, part: [Number(part), processes] });
  writeFileSync(join(folder, `${part}.json`), JSON.stringify(found));
}
