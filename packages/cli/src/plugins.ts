// Finds method plugins among the installed packages. A package is one if its package.json has
//
//   "vcycle": { "plugin": "./dist/index.js", "methods": ["name", ...] }
//
// Loading a plugin runs its code, so no other package, and no path or URL, is ever loaded.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Diagnostic, InputError, type Method, type Plugin, type Problem } from '@vcycle/core';

export interface InstalledPlugin {
  readonly name: string;
  readonly version: string;
  readonly entry: string;
  readonly methods: readonly string[];
}

const PACKAGE_NAME = /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*$/i;
const OFFICIAL_SCOPE = '@vcycle';

/** The node_modules folders that Node would search from a folder. */
function moduleFolders(folder: string): string[] {
  const parent = dirname(folder);
  return [join(folder, 'node_modules'), ...(parent === folder ? [] : moduleFolders(parent))];
}

function readPlugin(name: string, folder: string): InstalledPlugin | undefined {
  const path = join(folder, 'package.json');
  if (!existsSync(path)) return undefined;
  const { version = '', vcycle } = JSON.parse(readFileSync(path, 'utf8')) as {
    version?: string;
    vcycle?: { plugin?: string; methods?: string[] };
  };
  return vcycle?.plugin
    ? { name, version, entry: join(folder, vcycle.plugin), methods: vcycle.methods ?? [] }
    : undefined;
}

/** Where plugins are looked for: beside `home`, the module that the user started, and then beside this one. */
function ownFolders(home: string | undefined): string[] {
  return [
    ...new Set(
      [home ?? import.meta.url, import.meta.url].flatMap((url) => moduleFolders(dirname(fileURLToPath(url)))),
    ),
  ];
}

/** The official plugins, which need no mention in a case. */
export function installedPlugins(home?: string): InstalledPlugin[] {
  const found = new Map<string, InstalledPlugin>();
  for (const scope of ownFolders(home).map((folder) => join(folder, OFFICIAL_SCOPE))) {
    for (const entry of existsSync(scope) ? readdirSync(scope) : []) {
      const name = `${OFFICIAL_SCOPE}/${entry}`;
      const plugin = found.has(name) ? undefined : readPlugin(name, join(scope, entry));
      if (plugin) found.set(name, plugin);
    }
  }
  return [...found.values()];
}

export async function loadPlugin({ name, entry }: InstalledPlugin): Promise<readonly Method[]> {
  const refuse = (why: string) =>
    new InputError({
      message: `The plugin ${name} does not load: ${why}`,
      suggestion: 'Install it again, or remove it.',
    });
  const loaded = (await import(pathToFileURL(entry).href).catch((error: unknown) => {
    throw refuse(error instanceof Error ? error.message : String(error));
  })) as { default?: Partial<Plugin> };
  if (!loaded.default?.methods) throw refuse('its default export has no methods');
  return loaded.default.methods;
}

function listedPlugin(
  { diagnose }: Problem,
  name: string,
  index: number,
  folders: string[],
): InstalledPlugin | Diagnostic {
  const path = ['plugins', index];
  if (!PACKAGE_NAME.test(name))
    return diagnose(
      path,
      `"${name}" is not a package's name`,
      'Only installed packages load, never a path or a URL.',
    );
  const folder = folders.map((modules) => join(modules, name)).find((candidate) => existsSync(candidate));
  if (!folder)
    return diagnose(path, `the package ${name} is not installed`, `If you trust it: npm install ${name}`);
  return (
    readPlugin(name, folder) ??
    diagnose(
      path,
      `the package ${name} is not a vcycle plugin`,
      'A plugin has a "vcycle" key in its package.json.',
    )
  );
}

/** The methods that a case may use. If it names one and `all` is false, only that one's plugin is loaded. */
export async function methodsFor(
  problem: Problem,
  where: { folder: string; home?: string; all?: boolean },
): Promise<Method[]> {
  const folders = [...moduleFolders(where.folder), ...ownFolders(where.home)];
  const plugins = new Map(installedPlugins(where.home).map((plugin) => [plugin.name, plugin]));
  problem.plugins.forEach((name, index) => {
    const plugin = listedPlugin(problem, name, index, folders);
    if ('message' in plugin) throw new InputError(plugin);
    plugins.set(name, plugin);
  });
  const named = [...plugins.values()].filter(
    ({ methods }) => !where.all && methods.includes(problem.solve.method),
  );
  return (await Promise.all((named.length > 0 ? named : [...plugins.values()]).map(loadPlugin))).flat();
}
