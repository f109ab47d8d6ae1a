import {
  type Case,
  type Method,
  planSolve,
  readCase,
  type Run,
  type RunOptions,
  runPlan,
} from '@vcycle/core';
import { expect } from 'vitest';
import { dcmg } from '../src/dcmg/method';

/** The lid-driven cavity, with whole sections replaced. */
export function cavity(reynolds: number, sections: Partial<Case> = {}): Case {
  return {
    physics: { model: 'incompressible', viscosity: 1 / reynolds },
    domain: { shape: 'box', size: [1, 1] },
    boundaries: { top: { type: 'wall', velocity: [1, 0] }, default: { type: 'wall' } },
    quantities: { psi: { min: 'streamfunction' } },
    ...sections,
  };
}

export async function runBox(input: Case, options?: RunOptions, method: Method = dcmg): Promise<Run> {
  return runPlan(await planSolve(readCase(input), [method]), { threads: 1, ...options });
}

/** The quantities of a run that must converge. One with no value or no bar has NaN there. */
export async function solveBox(
  input: Case,
  method?: Method,
): Promise<Record<string, { value: number; error: number }>> {
  const { result } = await runBox(input, undefined, method);
  expect(result.status, result.message).toBe('converged');
  return Object.fromEntries(
    Object.entries(result.quantities).map(([name, { value, error }]) => [
      name,
      { value: value ?? NaN, error: error ?? NaN },
    ]),
  );
}

export function expectCovers(
  { value, error }: { value: number; error: number },
  truth: number,
  uncertainty = 0,
): void {
  expect(Math.abs(value - truth), `${value} ± ${error} against ${truth}`).toBeLessThanOrEqual(
    error + uncertainty,
  );
}
