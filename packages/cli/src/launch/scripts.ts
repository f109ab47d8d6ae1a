// Node 20 can keep the compiled code of a classic script, but not that of an ES module. So the build also joins each
// package's modules into dist/vcycle-script.cjs, and the command line runs those.
import { createRequire, isBuiltin, register } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cacheFolder, compiledScript } from './code-cache';

/** What a script has for `import.meta`. */
export interface ScriptMeta {
  readonly url: string;
  resolve(specifier: string): string;
  importFile(path: string): Promise<unknown>;
}

/** By the name of an entry's file, the function that evaluates it and gives its exports. */
type ScriptEntries = Partial<Record<string, () => object>>;
type PackageScript = (
  module: { exports: ScriptEntries },
  load: (id: string) => unknown,
  meta: ScriptMeta,
) => void;

const { existsSync } = process.getBuiltinModule('node:fs');

function remembered<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

const entriesIn = remembered((folder): ScriptEntries => {
  const file = join(folder, 'vcycle-script.cjs');
  if (!existsSync(file)) return {};
  const native = createRequire(file);
  const load = remembered(
    (id): unknown => (isBuiltin(id) ? undefined : exportsOf(native.resolve(id))) ?? native(id),
  );
  const module = { exports: {} };
  (compiledScript(file, cacheFolder()).runInThisContext() as PackageScript)(module, load, {
    url: pathToFileURL(file).href,
    resolve: (specifier) => pathToFileURL(native.resolve(specifier)).href,
    importFile,
  });
  return module.exports;
});

/** The exports of a module that its package's script holds. They are copied, which spares each call a getter. */
const exportsOf = remembered((path): object | undefined => {
  const evaluate = entriesIn(dirname(path))[basename(path)];
  return evaluate && { ...evaluate() };
});

/** Makes the ES modules that are imported from now on share the scripts' packages, so that there is only one core. */
function shareScripts(): void {
  const key = Symbol.for('vcycle.exportsOf');
  if (key in globalThis) return;
  Object.assign(globalThis, { [key]: exportsOf });
  register('./script-hooks.js', import.meta.url);
}

/** Imports a module from its package's script, or with none, as Node does. */
export async function importFile(path: string): Promise<unknown> {
  const exports = existsSync(path) && exportsOf(createRequire(path).resolve(path));
  if (exports) return exports;
  shareScripts();
  return import(pathToFileURL(path).href);
}
