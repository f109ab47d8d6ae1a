import { join } from 'node:path';
import { defineConfig, type Plugin } from 'vite';
import { publishedPackages } from '../../scripts/workspace.js';

const PLUGINS = 'virtual:plugins';

/** A module with the manifest of each official plugin, and a function that fetches its code. */
const pluginList = (): Plugin => ({
  name: 'plugin-list',
  resolveId: (id) => (id === PLUGINS ? id : undefined),
  load(id) {
    if (id !== PLUGINS) return undefined;
    const entries = publishedPackages().flatMap(({ folder, manifest: { name, vcycle } }) =>
      vcycle
        ? `{ ...${JSON.stringify({ name, ...vcycle })}, load: () => import(${JSON.stringify(join(folder, vcycle.plugin))}) }`
        : [],
    );
    return `export default [${entries.join()}];`;
  },
});

/** A page that is served with these may share memory between threads. */
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

export default defineConfig({
  base: './',
  build: { target: 'es2023', reportCompressedSize: false },
  worker: {
    format: 'es',
    plugins: () => [pluginList()],
    rollupOptions: {
      // Rollup drops an argument that only callers behind a dynamic import pass. The packages are shaken already.
      treeshake: false,
      output: {
        // Each piece is named after the package that it comes from.
        chunkFileNames: ({ moduleIds }) =>
          `assets/${/packages\/([^/]+)\/dist/.exec(moduleIds.at(-1) ?? '')?.[1] ?? '[name]'}-[hash].js`,
      },
    },
  },
  preview: { headers },
});
