import { expect, it } from 'vitest';
import { expansionCase, solveCase } from './cases';

it('leans a jet to the side that initial picks', async () => {
  async function across(push: number): Promise<number> {
    const { result } = await solveCase(expansionCase(push, [12, 12, 3]));
    expect(result.status).toBe('converged');
    expect(result.notes.join()).not.toMatch(/not use initial|not settle/);
    return result.quantities.v.value ?? NaN;
  }
  const [one, other] = [await across(1e-3), await across(-1e-3)];
  expect(Math.abs(one)).toBeGreaterThan(1e-4);
  expect(other / one).toBeCloseTo(-1, 4);
});
