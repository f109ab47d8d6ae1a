import { afterEach, expect, it, vi } from 'vitest';
import { progressDisplay } from '../src/terminal/progress';

afterEach(() => {
  vi.unstubAllEnvs();
});

it('redraws one line on a terminal, within its width, and clears it at the end', () => {
  vi.stubEnv('TERM', 'xterm');
  const written: string[] = [];
  const display = progressDisplay({ isTTY: true, columns: 50, write: (text: string) => written.push(text) });
  display.observe({
    type: 'iteration',
    grid: '64×64',
    iteration: 7,
    residual: 1.23e-5,
    rate: 0.314,
    unknowns: 8450,
  });
  display.close();
  expect(written).toEqual(['\r\x1b[2K  64×64       cycle   7  residual 1.2e-5  rate 0.', '\r\x1b[2K']);
});
