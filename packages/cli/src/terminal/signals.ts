/** npm passes on a Ctrl-C that the terminal has already delivered; such an echo is not a second one. */
const ECHO_MS = 500;

/** The first Ctrl-C ends the run in good order, and a second ends the process. */
export function abortOnSignals(more: readonly NodeJS.Signals[] = []): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  for (const signal of ['SIGINT', 'SIGTERM', ...more]) {
    process.on(signal, () => {
      if (performance.now() - first > ECHO_MS) process.exit(1);
      first = Math.min(first, performance.now());
      controller.abort();
    });
  }
  return controller.signal;
}
