import { readFileSync } from 'node:fs';
import { InputError, type Method, type Plugin } from '@vcycle/core';
import { importFile } from '../import-file';
import type { InstalledPlugin } from './installed';

/** The packages whose objects pass between a plugin and the command line. */
const FOUNDATIONS = ['@vcycle/core', '@vcycle/mesh'];

function installedVersion(name: string): string {
  const manifest = readFileSync(new URL(import.meta.resolve(`${name}/package.json`)), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function refuseIncompatible({ name, version, needs }: InstalledPlugin): Promise<void> {
  for (const foundation of FOUNDATIONS) {
    const range = needs[foundation];
    if (range === undefined || range.startsWith('workspace:')) continue;
    const installed = installedVersion(foundation);
    if (range === `^${installed}`) continue;
    const { default: Range } = await import('semver/classes/range.js');
    try {
      if (new Range(range, { includePrerelease: true }).test(installed)) continue;
    } catch {
      // A path or a tag says nothing about versions.
      continue;
    }
    throw new InputError({
      message: `The plugin ${name} ${version} was built for ${foundation} ${range}, and ${installed} is installed.`,
      suggestion: `Install a version of ${name} that fits, or remove it.`,
    });
  }
}

export async function loadPlugin(plugin: InstalledPlugin): Promise<readonly Method[]> {
  await refuseIncompatible(plugin);
  const refuse = (why: string) =>
    new InputError({
      message: `The plugin ${plugin.name} does not load: ${why}`,
      suggestion: 'Install it again, or remove it.',
    });
  const loaded = (await importFile(plugin.entry).catch((error: unknown) => {
    throw refuse(error instanceof Error ? error.message : String(error));
  })) as { default?: Partial<Plugin> };
  if (!Array.isArray(loaded.default?.methods)) throw refuse('its default export has no methods');
  return loaded.default.methods as Plugin['methods'];
}
