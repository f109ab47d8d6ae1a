// Finds method plugins among the installed packages. A package is one if its package.json has
//
//   "vcycle": { "plugin": "./dist/index.js", "methods": ["name", ...] }
//
// Loading a plugin runs its code, so no other package, and no path or URL, is ever loaded.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Diagnostic, InputError, type PluginManifest, type Problem } from '@vcycle/core';

export interface InstalledPlugin extends PluginManifest {
  readonly name: string;
  readonly version: string;
  readonly entry: string;
  /** The range of versions of each package that it depends on. */
  readonly needs: Readonly<Partial<Record<string, string>>>;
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
  const {
    version = '',
    vcycle,
    dependencies,
    peerDependencies,
  } = JSON.parse(readFileSync(path, 'utf8')) as {
    version?: string;
    vcycle?: PluginManifest;
    dependencies?: Record<string, string>;
    peerDependencies?: Record<string, string>;
  };
  const needs = { ...dependencies, ...peerDependencies };
  return vcycle?.plugin ? { ...vcycle, name, version, entry: join(folder, vcycle.plugin), needs } : undefined;
}

/** Where plugins are looked for: beside `home`, the module that the user started, and then beside this one. */
export function ownFolders(home: string | undefined): string[] {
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

/** The official plugins, and those that the case lists, which are also looked for from `folder`. */
export function pluginsFor(problem: Problem, folder: string, home: string | undefined): InstalledPlugin[] {
  const folders = [...moduleFolders(folder), ...ownFolders(home)];
  const plugins = new Map(installedPlugins(home).map((plugin) => [plugin.name, plugin]));
  problem.plugins.forEach((name, index) => {
    const plugin = listedPlugin(problem, name, index, folders);
    if ('message' in plugin) throw new InputError(plugin);
    plugins.set(name, plugin);
  });
  return [...plugins.values()];
}
