import { expect, it } from 'vitest';
import { agreementOn } from './agreement';
import { drawChoices } from './random-cases';

it('methods that take the same random case agree within their error bars', async () => {
  const found = [];
  // Between them, these have a case for every method. `npm run validate` draws 200.
  const chosen = drawChoices(1, 8).filter((_, k) => [3, 6].includes(k));
  for (const drawn of chosen) found.push({ drawn, ...(await agreementOn(drawn, 25_000)) });
  expect(found.filter(({ faults }) => faults.length > 0)).toEqual([]);
  expect(new Set(found.flatMap(({ methods }) => methods)).size).toBeGreaterThanOrEqual(8);
  expect(found.reduce((sum, { compared }) => sum + compared, 0)).toBeGreaterThan(100);
});
