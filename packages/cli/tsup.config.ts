import { cpSync } from 'node:fs';
import { packageBuild } from '../../scripts/package-build';

export default packageBuild({
  entry: { index: 'src/index.ts', lane: 'src/sweep/lane.ts' },
  platform: 'node',
  // commander is CommonJS, and requires Node's own modules.
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  onSuccess() {
    cpSync('../../examples', 'dist/examples', { recursive: true });
    return Promise.resolve();
  },
});
