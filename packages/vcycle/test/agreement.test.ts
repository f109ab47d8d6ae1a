import { expect, it } from 'vitest';
import { agreementOn } from './agreement';
import { drawChoices } from './random-cases';

it('methods that take the same random case agree within their error bars', async () => {
  const found = [];
  for (const drawn of drawChoices(1, 8)) found.push({ drawn, ...(await agreementOn(drawn, 25_000)) });
  expect(found.filter(({ faults }) => faults.length > 0)).toEqual([]);
  expect(new Set(found.flatMap(({ methods }) => methods)).size).toBeGreaterThanOrEqual(7);
  expect(found.reduce((sum, { compared }) => sum + compared, 0)).toBeGreaterThan(100);
});
