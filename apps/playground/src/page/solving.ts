// The buttons that start a solve, stop it, and save its files.
import type { Input } from '../messages';
import { Client } from './client';
import { byId, messageOf, save } from './dom';
import { clearResults, showNews, showResult, showStatus } from './results';

/** A solve that has not heard of a stop by then is ended, and loses its files. */
const STOP_WAIT_MS = 4000;

const button = byId('solve', HTMLButtonElement);
const downloads = byId('downloads', HTMLElement);

/** Each solve has a new worker, since only that gives back the last one's memory. The next starts early. */
let next = new Client();
let current: Client | undefined;
let solving = false;
let deadline: ReturnType<typeof setTimeout> | undefined;

function stop(client: Client): void {
  client.ask('stop').catch(() => undefined);
  deadline ??= setTimeout(() => {
    client.close('Stopped before the end.');
  }, STOP_WAIT_MS);
}

export async function solveOrStop(input: Input): Promise<void> {
  if (current && solving) {
    stop(current);
    return;
  }
  current?.close('');
  current = next;
  current.onNews = showNews;
  [solving, button.textContent, downloads.hidden] = [true, 'Stop', true];
  clearResults();
  showStatus('Reading the case…', 'busy');
  byId('status', HTMLElement).scrollIntoView({ block: 'nearest' });
  try {
    showResult(await current.ask('solve', input));
    downloads.hidden = false;
  } catch (error) {
    showStatus(messageOf(error), 'failed');
  }
  clearTimeout(deadline);
  [solving, button.textContent, deadline, next] = [false, 'Solve', undefined, new Client()];
}

for (const [what, name] of [
  ['report', 'report.html'],
  ['archive', 'results.zip'],
] as const) {
  byId(what, HTMLButtonElement).onclick = async () => {
    try {
      if (current) save(await current.ask('download', what), name);
    } catch (error) {
      showStatus(`${name} could not be made: ${messageOf(error)}`, 'failed');
    }
  };
}
