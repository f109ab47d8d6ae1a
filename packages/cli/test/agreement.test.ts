import type { Result } from '@vcycle/core';
import { expect, it } from 'vitest';
import { agreementOf } from '../src/compare/agreement';

it('names two methods whose bars do not overlap, with the gap', () => {
  const run = (method: string, value: number) =>
    ({ method, status: 'converged', quantities: { u: { value, error: 0.25 } } }) as unknown as Result;
  const { conflicts, remarks } = agreementOf([run('one', 1), run('other', 2)]);
  expect(conflicts).toEqual([{ quantity: 'u', methods: ['one', 'other'], gap: 0.5 }]);
  expect(remarks).toEqual([expect.stringMatching(/do NOT overlap/)]);
});
