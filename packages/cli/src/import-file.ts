import { pathToFileURL } from 'node:url';
import type { ScriptMeta } from './launch/scripts';

/** Imports a module by its path, so that it shares its packages with this one, however this one was loaded. */
export function importFile(path: string): Promise<unknown> {
  return (import.meta as Partial<ScriptMeta>).importFile?.(path) ?? import(pathToFileURL(path).href);
}
