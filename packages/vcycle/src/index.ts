import { type Solved, type SolveOptions, solveWith } from '@vcycle/cli';
import type { Case } from '@vcycle/core';

export type { Solved, SolveOptions } from '@vcycle/cli';
export { type Case, formatWithError, InputError, type Progress, type Result } from '@vcycle/core';

/**
 * Solves a case, given as an object, as the path of a case file, or as the name of an example.
 * It rejects with an InputError for bad input. A solve that fails resolves, with a `status` other than
 * `converged`: check it.
 */
export function solve(input: Case | string, options?: SolveOptions): Promise<Solved> {
  return solveWith(import.meta.url, input, options);
}
