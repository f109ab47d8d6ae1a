// The host in a browser. Only a page that is cross-origin isolated may share memory, so any other solves on one thread.
import type { Host } from '../runtime';

const isolated = (globalThis as { crossOriginIsolated?: boolean }).crossOriginIsolated === true;

export const host: Host = {
  cores: () => (isolated ? navigator.hardwareConcurrency : 1),
  // Only some browsers tell, in GiB.
  memoryBytes: () =>
    2 ** 30 * ((globalThis as { navigator?: { deviceMemory?: number } }).navigator?.deviceMemory ?? Infinity),

  fromBase64(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
    return bytes;
  },

  // A timer would wait 4 ms at least, and a second in a hidden tab.
  nextTask: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        resolve();
      };
      port2.postMessage(null);
    }),

  startWorker: isolated
    ? (brief) => {
        new Worker(new URL('./web-worker.js', import.meta.url), { type: 'module' }).postMessage(brief);
      }
    : undefined,
};
