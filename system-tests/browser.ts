// The built playground, served on this machine, and the system's Chromium to open it in.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { build, type InlineConfig, preview } from 'vite';
import { ROOT } from '../scripts/workspace.js';

const APP: InlineConfig = { root: join(ROOT, 'apps', 'playground'), logLevel: 'warn' };

function chromiumPath(): string {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found =
    process.env.CHROMIUM ??
    folders.map((folder) => join(folder, 'chromium')).find((path) => existsSync(path));
  if (found === undefined)
    throw new Error('Install Chromium (apt-get install chromium), or set CHROMIUM to its path.');
  return found;
}

export async function openPlayground() {
  await build(APP);
  const serve = (more: InlineConfig) => preview({ ...APP, preview: { host: '127.0.0.1', port: 0 }, ...more });
  // Without the app's configuration there are no headers, as on a plain static host.
  const servers = { isolated: await serve({}), plain: await serve({ configFile: false }) };
  const browser = await chromium.launch({ executablePath: chromiumPath() });
  return {
    async visit({ isolated = true, width = 1280, hash = '' } = {}) {
      const context = await browser.newContext({ viewport: { width, height: 900 } });
      const page = await context.newPage();
      const [fetched, errors] = [new Set<string>(), new Array<string>()];
      context.on('request', (request) => fetched.add(request.url()));
      page.on('pageerror', ({ message }) => errors.push(message));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      page.setDefaultTimeout(120_000);
      await page.goto(`${servers[isolated ? 'isolated' : 'plain'].resolvedUrls?.local[0] ?? ''}${hash}`);
      return { page, fetched, errors };
    },
    async close() {
      await browser.close();
      await Promise.all(Object.values(servers).map((server) => server.close()));
    },
  };
}

export async function typeCase(page: Page, text: string): Promise<void> {
  await page.getByLabel('Case file').focus();
  await page.keyboard.press('Control+a');
  await page.keyboard.insertText(text);
}

/** Waits for the solve under way to end, and gives its status line. */
export function outcome(page: Page): Promise<string> {
  return page.locator('#status.converged, #status.failed').innerText();
}
