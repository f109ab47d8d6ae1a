// Each pair of features in a manufactured flow: whether its error falls as it should, and whether its bars hold.
import { join } from 'node:path';
import { InputError, solve } from 'vcycle';
import { type Findings, findingsOf } from '../hp-bars/tally';
import { drawsFor } from '../hp-bars/draws';
import type { Selection } from '../hp-bars/trials';
import { exactValues, offerOf } from './exact-values';
import { canCombine, type Feature, FEATURES, withNeeds } from './features';
import { manufactured } from './manufactured';
import { drawMesh } from './meshing';
import { drawQuantities } from './quantities';
import { gainsOf, REFINEMENTS, settingsOf, squaredErrors } from './rates';
import { trialOf } from './trials';

export const PAIRS = FEATURES.flatMap((one, k) => FEATURES.slice(k + 1).map((other) => [one, other]));

export interface PairFindings extends Findings {
  readonly name: string;
  readonly refinement: string;
  readonly gains: ReturnType<typeof gainsOf>;
}

async function findingsOfPair(seed: number, pair: readonly Feature[], folder: string): Promise<PairFindings> {
  const name = pair.join('-');
  const draws = drawsFor(seed, name);
  const flow = manufactured(draws, withNeeds(pair));
  const meshing = drawMesh(draws, flow, join(folder, `${name}.msh`), flow.depth ? 2 : 3.5);
  const asked = drawQuantities(draws, flow, offerOf(flow), 4);
  const goal = { options: { degree: flow.depth ? 2 : draws.oneOf([2, 3, 4]) } };
  const labels = { name, flow: 'pair', exact: true, references: exactValues(flow, asked) };
  const trial = trialOf(labels, flow, meshing, asked, goal);
  const { outcomes, failures } = await findingsOf([trial]);

  const refinement = flow.depth ? REFINEMENTS.solid : draws.oneOf([REFINEMENTS.degree, REFINEMENTS.cells]);
  const errors: Record<string, number>[] = [];
  try {
    for (const step of refinement.steps) {
      if (errors.length > 1 && gainsOf(refinement, errors).every(({ holds }) => holds)) break;
      const input = { ...trial.case, quantities: squaredErrors(flow), solve: settingsOf(step, meshing.grid) };
      const { status, quantities } = await solve(input, { threads: 1 });
      if (status !== 'converged') failures.push(`${name}: ${status} at degree ${step.degree}`);
      errors.push(
        Object.fromEntries(Object.entries(quantities).map(([key, { value }]) => [key, value ?? NaN])),
      );
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      name,
      outcomes,
      failures: [`${name}: ${error.message}`],
      refinement: refinement.name,
      gains: [],
    };
  }
  return { name, outcomes, failures, refinement: refinement.name, gains: gainsOf(refinement, errors) };
}

export async function findingsOfPairs(
  seed: number,
  folder: string,
  selection: Selection,
): Promise<PairFindings[]> {
  const { flows = /./, dimensions, part = [0, 1] } = selection;
  const wanted = PAIRS.filter(
    (pair) =>
      canCombine(pair) &&
      flows.test(pair.join('-')) &&
      (!dimensions || pair.includes('3D') === (dimensions === 3)),
  );
  const findings = [];
  for (const pair of wanted.filter((_, k) => k % part[1] === part[0]))
    findings.push(await findingsOfPair(seed, pair, folder));
  return findings;
}
