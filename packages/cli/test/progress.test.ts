import { afterEach, expect, it, vi } from 'vitest';
import { progressDisplay } from '../src/terminal/progress';

afterEach(() => {
  vi.unstubAllEnvs();
});

it.each([
  [0.333, '33 %'],
  [0.998, '100 %'],
  [0.004, '0.4 %'],
])('says how far continuation has raised the Reynolds number: %s', (continuation, shown) => {
  vi.stubEnv('TERM', 'xterm');
  let line = '';
  const display = progressDisplay({ isTTY: true, columns: 80, write: (text: string) => (line = text) });
  const step = { grid: '64×64', iteration: 7, residual: 1e-5, rate: 0.3, unknowns: 8450 };
  display.observe({ type: 'iteration', ...step, continuation });
  expect(line.split('  ').at(-1)).toBe(`Reynolds number at ${shown}`);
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
  expect(written).toEqual(['\r\x1b[2K  64×64       cycle   7  residual 1.2e-5  factor ', '\r\x1b[2K']);
});
