// The seeded cases of the study of bars: random sets of features on random meshes, with references for their quantities.
import { join } from 'node:path';
import type { Case } from 'vcycle';
import { factoredText } from '../hp-bars/expressions';
import type { References } from '../hp-bars/flow';
import { fineValues, NoReference } from '../hp-bars/fine-solutions';
import { betweenSlipWalls } from '../hp-bars/real-flows';
import { range } from '../hp-bars/region';
import { drawsFor } from '../hp-bars/draws';
import type { Selection, Trial } from '../hp-bars/trials';
import type { Draws } from '../random-flows';
import { exactValues, offerOf } from './exact-values';
import { drawFeatures } from './features';
import { componentsOf } from './laws';
import { tryManufactured } from './manufactured';
import { drawMesh, type Meshing } from './meshing';
import { type Asked, drawQuantities, type Physical } from './quantities';
import { REAL_FLOWS } from './real-flows';

/** How many flows of each kind a seed has. */
const COUNTS = { 'plane-exact': 50, 'solid-exact': 26, channel: 12, enclosure: 12 };
type Kind = keyof typeof COUNTS;
const KINDS = Object.keys(COUNTS) as Kind[];
const FINENESS = {
  solves: [
    { degree: 5, layers: 6 },
    { degree: 6, layers: 8 },
    { degree: 7, layers: 10 },
  ],
  across: 7,
};
const QUANTITIES = 8;
const MOST_UNKNOWNS = { 2: 15_000, 3: 12_000 };

const mapped = <Value>(asked: Record<string, Asked>, f: (own: Asked) => Value) =>
  Object.fromEntries(Object.entries(asked).map(([name, own]) => [name, f(own)]));

export function trialOf(
  labels: Pick<Trial, 'name' | 'flow' | 'exact' | 'references' | 'fault' | 'initial'>,
  { physics, regions, boundaries, depth }: Physical,
  { domain, grid, ...mesh }: Meshing,
  asked: Record<string, Asked>,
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

interface Drawn {
  readonly flow: Physical;
  readonly asked: Record<string, Asked>;
  readonly references: () => References | Promise<References>;
  readonly initial?: Case['initial'];
}

function drawFlow(draws: Draws, kind: Kind): Drawn {
  const count = draws.between(1, 7);
  if (kind === 'channel' || kind === 'enclosure') {
    const { flow, offer } = REAL_FLOWS[kind](draws, count + 1);
    const asked = drawQuantities(draws, flow, offer, QUANTITIES);
    const quantities = mapped(asked, ({ quantity }) => quantity);
    return { flow, asked, references: () => fineValues({ ...flow, quantities }, FINENESS) };
  }
  const flow = tryManufactured(draws, drawFeatures(draws, kind === 'solid-exact' ? ['3D'] : [], count));
  if (!flow) return drawFlow(draws, kind);
  const asked = drawQuantities(draws, flow, offerOf(flow), QUANTITIES);
  const { velocity, T } = flow.fieldsIn('rest');
  const fields = [
    ...['u', 'v', 'w'].slice(0, componentsOf(flow.features)).map((name, k) => [name, velocity[k]] as const),
    ...(flow.hasHeat ? [['T', T] as const] : []),
  ];
  const initial = Object.fromEntries(fields.map(([name, field]) => [name, factoredText(field)]));
  return { flow, asked, initial, references: () => exactValues(flow, asked) };
}

async function referencesOf({ references }: Drawn): Promise<Pick<Trial, 'references' | 'fault'>> {
  try {
    return { references: await references() };
  } catch (error) {
    if (!(error instanceof NoReference)) throw error;
    return { references: {}, fault: error.message };
  }
}

/** The same flow between two slip walls. */
function extruded({ flow, asked }: Drawn): Omit<Drawn, 'references'> {
  const quantities = mapped(asked, ({ quantity }) => quantity);
  const solid = betweenSlipWalls({ ...flow, quantities }, flow.scales.length / 2);
  // Each plane vector of a force or of gravity gains a third component.
  const [physics, regions] = JSON.parse(
    JSON.stringify([flow.physics, flow.regions ?? {}]),
    (key, value: unknown) =>
      (key === 'gravity' || key === 'bodyForce') && Array.isArray(value)
        ? [...(value as unknown[]), 0]
        : value,
  ) as [Physical['physics'], Physical['regions']];
  const slip = { type: 'slip' } as const;
  const boundaries = {
    ...solid.boundaries,
    ...(flow.features.has('solid') && { solid_back: slip, solid_front: slip }),
  };
  return {
    flow: { ...flow, depth: solid.depth, physics, regions, boundaries },
    asked: Object.fromEntries(
      Object.entries(solid.quantities).map(([name, quantity]) => [name, { ...asked[name], quantity }]),
    ),
  };
}

/** Writes the mesh files into `folder`, and solves for the references that are not yet cached. */
export async function* trialsOf(seed: number, folder: string, selection: Selection): AsyncGenerator<Trial> {
  const { flows = /./, part = [0, 1] } = selection;
  const all = KINDS.flatMap((kind) => range(COUNTS[kind]).map((k) => [kind, `${kind}-${k + 1}`] as const));
  for (const [number, [kind, name]] of all.entries()) {
    if (!flows.test(name) || number % part[1] !== part[0]) continue;
    const drawn = drawFlow(drawsFor(seed, name), kind);
    const exact = kind.endsWith('exact');
    const plans = exact
      ? [drawn, drawn]
      : [drawn, drawn, drawn, ...(drawn.flow.features.has('axisymmetric') ? [] : [extruded(drawn)])];
    let known: Awaited<ReturnType<typeof referencesOf>> | undefined;
    for (const [k, { flow, asked }] of plans.entries()) {
      const [own, dimensions] = [`${name}-${k + 1}`, flow.depth ? 3 : 2] as const;
      if (dimensions !== (selection.dimensions ?? dimensions)) continue;
      const draws = drawsFor(seed, own);
      const across = dimensions === 3 ? draws.between(2, 3) : draws.logBetween(2.5, 7);
      const meshing = drawMesh(draws, flow, join(folder, `${own}.msh`), across, exact ? 2 : 1);
      const goal = drawGoal(draws, dimensions, k !== 1 || (exact && draws.between(0, 1) < 0.5));
      known ??= await referencesOf(drawn);
      yield trialOf(
        { name: own, flow: kind, exact, initial: drawn.initial, ...known },
        flow,
        meshing,
        asked,
        goal,
      );
    }
  }
}
