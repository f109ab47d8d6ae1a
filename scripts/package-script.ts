// Joins a package's built modules into one classic script, whose compiled code Node 20 can keep from run to run.
// packages/cli/src/launch/scripts.ts loads it.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Options } from 'tsup';

export type EsbuildPlugin = NonNullable<Options['esbuildPlugins']>[number];
export type Esbuild = Parameters<EsbuildPlugin['setup']>[0]['esbuild'];

interface Manifest {
  readonly exports: Record<string, string | { default: string }>;
  readonly dependencies?: Record<string, string>;
  readonly peerDependencies?: Record<string, string>;
}

/** Writes dist/vcycle-script.cjs, and dist/vcycle-script.json with the names that each of its entries exports. */
export async function writeScript(esbuild: Esbuild): Promise<void> {
  const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as Manifest;
  const modules = Object.values(manifest.exports).flatMap((to) => (typeof to === 'string' ? [] : to.default));
  const entries = modules.map((file) => `'${basename(file)}': () => require('${file}')`);
  await esbuild.build({
    stdin: { contents: `module.exports = { ${entries.join(', ')} };`, resolveDir: '.' },
    outfile: 'dist/vcycle-script.cjs',
    bundle: true,
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    format: 'cjs',
    platform: 'node',
    minifyWhitespace: true,
    lineLimit: 120,
    supported: { 'dynamic-import': false },
    define: { 'import.meta': 'importMeta' },
    banner: { js: "(function (module, require, importMeta) {\n'use strict';" },
    footer: { js: '})' },
    logLevel: 'error',
  });
  const { metafile } = await esbuild.build({
    entryPoints: modules,
    outdir: 'unwritten',
    write: false,
    format: 'esm',
    metafile: true,
  });
  const names = Object.entries(metafile.outputs).map(([file, { exports }]) => [basename(file), exports]);
  writeFileSync('dist/vcycle-script.json', JSON.stringify(Object.fromEntries(names)));
}
