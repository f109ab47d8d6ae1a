// The least change to a refused case that some method would solve. Each change is tried, so the advice works.
import type { Override } from '../case/overrides';
import type { Problem } from '../case/problem';
import { readCase } from '../case/resolve';
import { withShape } from '../case/shape';
import { InputError } from '../input-error';
import type { Method } from './method';
import { offerOf } from './offer';

interface CaseChange {
  readonly overrides: readonly Override[];
  /** How far it takes the case from the problem that was stated. */
  readonly cost: number;
}

/** Of a change to how it is solved, to what is measured, to another model of the same physics, and to the physics. */
const COST = { settings: 0.1, method: 0.15, quantity: 0.3, model: 0.5, physics: 1 };
const MOST_CHANGES = 24;
const MOST_TRIALS = 60;

/** The ways to do without what a key asks for. The model and the domain are the problem itself, and stay. */
function* changesAt({ written }: Problem, key: string): Generator<[Override, cost: number]> {
  const [section, name, part] = key.split('.') as [string, string?, string?];
  const entry = `${section}.${name ?? ''}`;
  if (key === 'physics.turbulence' && written.physics.model === 'incompressible')
    for (const model of ['k-omega', 'k-epsilon']) yield [[key, model], COST.model];
  if (section === 'boundaries' && name !== undefined && [undefined, 'type', 'profile'].includes(part))
    for (const type of ['outlet', 'slip', 'wall']) yield [[entry, { type }], COST.physics];
  else if (section === 'quantities' || section === 'samples') yield [[entry, null], COST.quantity];
  else if (section === 'solve' && name !== 'method') yield [[key, null], COST.settings];
  else if (section === 'initial') yield [[key, null], COST.quantity];
  else if (section === 'time') yield [[section, null], COST.physics];
  else if (name !== undefined && /^(physics|boundaries)$/.test(section) && name !== 'model')
    yield [[part === undefined || section === 'physics' ? entry : `${entry}.${part}`, null], COST.physics];
}

/** The keys that stand in the method's way after a change; none if it would run. `dependent` ones had needed what went. */
async function obstacles(problem: Problem, method: Method, { overrides }: CaseChange, split: boolean) {
  let dependent = true;
  try {
    const read = readCase(problem.written, { overrides });
    const changed = problem.shape ? withShape(read, problem.shape) : read;
    dependent = false;
    const offer = offerOf(method, changed, changed.solve.options, split);
    if ('refusal' in offer)
      return { keys: offer.paths?.map((path) => path.join('.')) ?? [offer.refusal.key ?? ''] };
    await method.discretise(changed, offer.options);
    return { keys: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { keys: [error.diagnostics[0].key ?? ''], dependent };
  }
}

/** By a search that tries the cheapest change first. */
export async function leastChange(problem: Problem, methods: readonly Method[], split: boolean) {
  const named = problem.solve.method;
  const open = methods
    .filter(({ name, baseline }) => !baseline || name === named)
    .map((method) => ({
      method,
      overrides: [] as readonly Override[],
      cost: named === 'auto' || named === method.name ? 0 : COST.method,
    }));
  for (let trials = MOST_TRIALS * open.length; trials > 0; trials--) {
    const change = open.sort((a, b) => a.cost - b.cost).shift();
    if (!change) break;
    const { method, overrides } = change;
    const { keys, dependent } = await obstacles(problem, method, change, split);
    if (keys.length === 0) return change;
    for (const [override, cost] of keys.flatMap((key) => [...changesAt(problem, key)])) {
      if (overrides.length === MOST_CHANGES || overrides.some(([key]) => key === override[0])) continue;
      const more = dependent && override[1] === null ? cost / 100 : cost;
      open.push({ method, overrides: [...overrides, override], cost: change.cost + more });
    }
  }
  return undefined;
}
