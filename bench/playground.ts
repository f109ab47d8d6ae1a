// The cavity's solving time in the playground, against the command line's.
import type { Result } from 'vcycle';
import { openPlayground, outcome } from '../system-tests/browser';
import { against, median, printTable, timeProcess, VCYCLE } from './measure';

const ROUNDS = 5;

export async function playgroundSpeed(): Promise<void> {
  const playground = await openPlayground();
  const [inNode, inPage]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    inNode.push(
      (JSON.parse(timeProcess([...VCYCLE, 'run', 'cavity', '--no-output', '--json']).output) as Result)
        .seconds,
    );
    const { page } = await playground.visit();
    await page.getByText('Valid.').waitFor();
    await page.getByRole('button', { name: 'Solve' }).click();
    inPage.push(Number(/([\d.]+) s /.exec(await outcome(page))?.[1]));
    await page.context().close();
  }
  await playground.close();
  printTable('The cavity, solving time', [
    ['where', 'seconds', 'times the first'],
    ['the command line', median(inNode).toFixed(2), '1'],
    [
      'Chromium, drawing each grid',
      median(inPage).toFixed(2),
      against(median(inPage) / median(inNode), '≤', 2),
    ],
  ]);
}
