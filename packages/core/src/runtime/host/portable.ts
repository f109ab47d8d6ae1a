// The host where Node's modules are absent, as in a browser. It solves on the calling thread.
import type { Host } from '../runtime';

export const host: Host = {
  cores: () => 1,
  memoryBytes: () => Infinity,
  nextTask: () => new Promise((resolve) => setTimeout(resolve)),
};
