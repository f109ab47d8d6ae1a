import { defineConfig } from 'vitest/config';
import { TEST_FLAGS } from './scripts/test-flags';

export default defineConfig({
  test: {
    testTimeout: 180_000,
    // The default leaves a core to the runner, which needs little.
    maxWorkers: '100%',
    execArgv: TEST_FLAGS,
    tags: [
      { name: 'long', description: 'A comparison that `npm run validate` runs, and `npm test` does not.' },
    ],
    projects: [
      {
        extends: true,
        // A worker keeps its loaded and compiled code from one file to the next, so tests must leave no global state.
        test: { name: 'packages', include: ['{packages,extensions}/*/test/*.test.ts'], isolate: false },
      },
      // These need more than Node, or are slow. Each has a script of its own in package.json.
      { extends: true, test: { name: 'system', include: ['system-tests/*.test.ts'] } },
    ],
    // Built packages run as users get them, not through the test runner's transform, which is much slower.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
