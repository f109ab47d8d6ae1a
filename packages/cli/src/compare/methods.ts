// The methods that a comparison runs.
import { InputError, type Plan } from '@vcycle/core';
import type { CaseFile } from '../case-files';
import { type CaseRequest, prepareJob } from '../job';

export interface ComparedMethods {
  /** In the order that `auto` prefers, or in the order named. */
  readonly plans: Plan[];
  /** About the methods that are left out. */
  readonly notes: string[];
}

/** Two or more `named` methods are the only ones. A single one joins those that can solve the case and are no baseline. */
export async function methodsToCompare(
  source: CaseFile,
  request: CaseRequest,
  named: readonly string[],
): Promise<ComparedMethods> {
  const meshes: CaseRequest['meshes'] = new Map();
  const planBy = async (method: string | undefined, keepOptions: boolean) => {
    const overrides = keepOptions
      ? request.overrides
      : [...request.overrides, ['solve.options', null] as const];
    return (await prepareJob(source, { ...request, meshes, overrides, method, all: true })).plan;
  };
  // The options belong to the method that a plain run would use.
  const { method: own, capable, problem } = await planBy(undefined, true);
  if (problem.quantities.size === 0)
    throw new InputError(
      problem.diagnose(
        ['quantities'],
        'there are none to compare',
        'Add one, such as { probe: u, at: [0.5, 0.5] }.',
      ),
    );

  const [plans, notes, baselines]: [Plan[], string[], string[]] = [[], [], []];
  const others =
    Object.keys(problem.solve.options).length > 0 ? (await planBy('auto', false)).capable : capable;
  for (const name of new Set(named.length > 1 ? named : [...others, own.name, ...named])) {
    try {
      const plan = await planBy(name, name === own.name);
      if (plan.method.baseline && name !== own.name && !named.includes(name)) baselines.push(name);
      else plans.push(plan);
    } catch (error) {
      if (!(error instanceof InputError) || named.includes(name)) throw error;
      notes.push(`Left out ${name}: ${error.diagnostics[0].message}.`);
    }
  }
  if (baselines.length > 0)
    notes.push(`The baselines ${baselines.join(', ')} run only if named with --method.`);
  return { plans, notes };
}
