import { availableParallelism, totalmem } from 'node:os';
import type { Host } from '../runtime';

export const host: Host = {
  cores: availableParallelism,
  // Where no container sets a limit, Node reports 0 or a huge number.
  memoryBytes: () => Math.min(totalmem(), process.constrainedMemory() || Infinity),
  fromBase64: (text) => Buffer.from(text, 'base64'),
  nextTask: () => new Promise((resolve) => setImmediate(resolve)),

  startWorker(brief) {
    // Loaded here because most runs are too small to need it.
    const { Worker } = process.getBuiltinModule('node:worker_threads');
    const worker = new Worker(new URL('./node-worker.js', import.meta.url), {
      workerData: brief,
      execArgv: [],
    });
    // A worker that cannot start takes no chunks, and the other threads do them.
    worker.on('error', (error) => {
      process.emitWarning(`A solver thread stopped: ${error.message}`);
    });
    worker.unref();
  },
};
