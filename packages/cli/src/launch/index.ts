import module from 'node:module';
import { fileURLToPath } from 'node:url';
import type { main } from '../main';
import { cacheFolder } from './code-cache';
import { importFile } from './scripts';

function loadCommandLine(): Promise<unknown> {
  const entry = new URL('index.js', import.meta.url);
  if (process.versions.node.startsWith('20.')) return importFile(fileURLToPath(entry));
  // Later versions keep the code of ES modules themselves.
  const folder = cacheFolder();
  if (folder) (module as { enableCompileCache?(folder: string): unknown }).enableCompileCache?.(folder);
  return import(entry.href);
}

/**
 * Runs the command line with the code that earlier runs compiled, and returns its exit status. It is for a process that has
 * loaded no other part of vcycle; any other calls `main`.
 */
export const launch: typeof main = async (words, launcher) =>
  ((await loadCommandLine()) as { main: typeof main }).main(words, launcher);
