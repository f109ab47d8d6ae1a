// Node's module hooks, for a plugin that has no script: what it imports from a package that has one comes from that script.
import { existsSync, readFileSync } from 'node:fs';
import type { LoadHook } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function exportedNames(path: string): string[] | undefined {
  const list = join(dirname(path), 'vcycle-script.json');
  if (!existsSync(list)) return undefined;
  return (JSON.parse(readFileSync(list, 'utf8')) as Partial<Record<string, string[]>>)[basename(path)];
}

export const load: LoadHook = (url, context, nextLoad) => {
  const path = url.startsWith('file:') && fileURLToPath(url);
  const names = path && exportedNames(path);
  if (!names) return nextLoad(url, context);
  const source = [
    `const all = globalThis[Symbol.for('vcycle.exportsOf')](${JSON.stringify(path)});`,
    ...names.map((name, k) => `const value${k} = all.${name}; export { value${k} as ${name} };`),
  ].join('\n');
  return { format: 'module', source, shortCircuit: true };
};
