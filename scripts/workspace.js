import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * @typedef {object} Manifest
 * @property {string} name
 * @property {string[]} files
 * @property {Record<string, string | { types: string }>} exports
 * @property {Record<string, string>} [dependencies]
 * @property {{ plugin: string, methods: string[], takes?: string[] }} [vcycle]
 */

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The packages that are published. */
export function publishedPackages() {
  return readdirSync(join(ROOT, 'packages'))
    .map((name) => join(ROOT, 'packages', name))
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => {
      /** @type {unknown} */
      const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
      return { folder, manifest: /** @type {Manifest} */ (manifest) };
    });
}
