import { cpSync } from 'node:fs';
import { packageBuild } from '../../scripts/package-build';
import { publishedPackages } from '../../scripts/workspace.js';

// The plugins that take the most kinds of case are named first, as the ones to install.
const official = publishedPackages()
  .flatMap(({ manifest: { name, vcycle } }) => (vcycle ? [[name, vcycle] as const] : []))
  .sort(([, a], [, b]) => (b.takes?.length ?? 0) - (a.takes?.length ?? 0));

export default packageBuild({
  entry: { index: 'src/index.ts', lane: 'src/sweep/lane.ts' },
  platform: 'node',
  define: { OFFICIAL_PLUGINS: JSON.stringify(Object.fromEntries(official)) },
  // commander is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  onSuccess() {
    cpSync('../../examples', 'dist/examples', { recursive: true });
    return Promise.resolve();
  },
});
