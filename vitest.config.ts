import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/*/test/**/*.test.ts'],
    testTimeout: 180_000,
    // Built packages run as users get them, not through the test runner's transform, which is much slower.
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
