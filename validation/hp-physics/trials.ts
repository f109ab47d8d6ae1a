// The seeded cases of the study of bars: random sets of features on random meshes, with references for their quantities.
import { join } from 'node:path';
import type { Case } from 'vcycle';
import type { References } from '../hp-bars/flow';
import { range } from '../hp-bars/region';
import { drawsFor, type Selection, type Trial } from '../hp-bars/trials';
import type { Draws } from '../random-flows';
import { exactValues, offerOf } from './exact-values';
import { drawFeatures } from './features';
import { manufactured } from './manufactured';
import { drawMesh, type Meshing } from './meshing';
import { type Asked, drawQuantities, type Physical } from './quantities';

/** How many flows of each kind a seed has. */
const COUNTS = { 'plane-exact': 50, 'solid-exact': 24 };
const QUANTITIES = 8;
const MOST_UNKNOWNS = { 2: 15_000, 3: 12_000 };

const mapped = <Value>(asked: Record<string, Asked>, f: (own: Asked) => Value) =>
  Object.fromEntries(Object.entries(asked).map(([name, own]) => [name, f(own)]));

export function trialOf(
  labels: Pick<Trial, 'name' | 'flow' | 'exact'>,
  { physics, regions, boundaries, depth }: Physical,
  { domain, grid, ...mesh }: Meshing,
  asked: Record<string, Asked>,
  references: References,
  goal: Case['solve'],
): Trial {
  const solve = { method: 'hp', ...(goal?.accuracy === undefined && grid), ...goal };
  const quantities = mapped(asked, ({ quantity }) => quantity);
  const input = { physics, domain, ...(regions && { regions }), boundaries, quantities, solve };
  return {
    ...labels,
    ...mesh,
    dimensions: depth ? 3 : 2,
    case: input,
    references,
    kinds: mapped(asked, ({ kind }) => kind),
  };
}

function drawGoal(draws: Draws, dimensions: 2 | 3, isGiven: boolean): Case['solve'] {
  if (isGiven) return { options: { degree: draws.oneOf(dimensions === 3 ? [2, 2, 3] : [2, 3, 4, 5]) } };
  return {
    accuracy: 10 ** -draws.between(2, dimensions === 3 ? 3.5 : 6.5),
    maxUnknowns: MOST_UNKNOWNS[dimensions],
  };
}

/** Writes the mesh files into `folder`. */
export async function* trialsOf(seed: number, folder: string, selection: Selection): AsyncGenerator<Trial> {
  const { flows = /./, part = [0, 1] } = selection;
  const all = Object.entries(COUNTS).flatMap(([kind, count]) =>
    range(count).map((k) => [kind, `${kind}-${k + 1}`]),
  );
  for (const [number, [kind, name]] of all.entries()) {
    const dimensions = kind === 'solid-exact' ? 3 : 2;
    if (
      !flows.test(name) ||
      number % part[1] !== part[0] ||
      dimensions !== (selection.dimensions ?? dimensions)
    )
      continue;
    const draws = drawsFor(seed, name);
    const flow = manufactured(
      draws,
      drawFeatures(draws, dimensions === 3 ? ['3D'] : [], draws.between(1, 7)),
    );
    const asked = drawQuantities(draws, flow, offerOf(flow), QUANTITIES);
    const references = exactValues(flow, asked);
    for (const k of [1, 2]) {
      const own = `${name}-${k}`;
      const across = dimensions === 3 ? draws.between(2, 3) : draws.logBetween(2.5, 7);
      const meshing = drawMesh(draws, flow, join(folder, `${own}.msh`), across);
      const goal = drawGoal(draws, dimensions, k === 1 || draws.between(0, 1) < 0.4);
      yield trialOf({ name: own, flow: kind, exact: true }, flow, meshing, asked, references, goal);
    }
  }
}
