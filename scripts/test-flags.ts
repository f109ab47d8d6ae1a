/**
 * Node's flags for the processes of the tests. Those run much code for a short time each, so that with V8's defaults
 * about a third of their work is optimising functions and collecting garbage.
 */
export const TEST_FLAGS = [
  '--min-semi-space-size=64',
  '--max-semi-space-size=64',
  '--initial-old-space-size=1024',
  '--single-threaded-gc',
  // A function must run 30 times as long before it is optimised. Later versions have a cheaper compiler, and lack the flag.
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=2000000'] : []),
];
