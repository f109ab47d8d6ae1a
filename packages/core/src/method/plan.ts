import { host } from '#host';
import type { KeyPath, Problem } from '../case/problem';
import type { FieldName } from '../case/types';
import { type Diagnostic, InputError } from '../input-error';
import { type Communicator, fromEachRank } from '../ranks/communicator';
import { ARENA_LIMIT_BYTES } from '../runtime/arena';
import { brief, listOf, suggestName } from '../wording';
import type { Discretisation, Method, Option, OptionValue } from './method';

/** A problem and the method that will solve it. */
export interface Plan {
  readonly problem: Problem;
  readonly method: Method;
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly fields: readonly FieldName[];
  readonly discretisation: Discretisation;
  /** The names of all the given methods that can solve it, fastest first. */
  readonly capable: readonly string[];
  readonly team?: Team;
}

/** The ranks that solve a case together. */
export interface Team {
  readonly communicator: Communicator;
  /** What the rank with the least memory may use. */
  readonly memoryBytes: number;
}

const memoryShare = (ranks: number) => Math.min(ARENA_LIMIT_BYTES, (0.8 * host.memoryBytes()) / ranks);

/** All ranks must call this together. */
export function teamOf(communicator: Communicator): Team {
  const shares = fromEachRank(communicator, [memoryShare(communicator.ranksHere)]).flat();
  return { communicator, memoryBytes: shares.reduce((least, share) => Math.min(least, share)) };
}

export function memoryLimitBytes({ team }: Pick<Plan, 'team'> = {}): number {
  return team?.memoryBytes ?? memoryShare(1);
}

export function describeAllowed({ allowed }: Option): string {
  return 'least' in allowed
    ? `a number from ${allowed.least} to ${allowed.most}`
    : listOf(allowed.map(String), 'or');
}

function allows({ allowed }: Option, value: unknown): value is OptionValue {
  if ('least' in allowed) return typeof value === 'number' && value >= allowed.least && value <= allowed.most;
  return allowed.some((choice) => choice === value);
}

function* requestedFields({ quantities, samples }: Problem): Generator<[KeyPath, FieldName]> {
  for (const [name, quantity] of quantities) {
    for (const [key, value] of Object.entries(quantity)) {
      if (['probe', 'min', 'max', 'mean'].includes(key)) yield [['quantities', name, key], value];
    }
  }
  for (const [name, { fields }] of samples)
    for (const field of fields) yield [['samples', name, 'fields'], field];
}

type Offer = { refusal: Diagnostic } | (Pick<Plan, 'method' | 'options' | 'fields'> & { seconds: number });

function offerOf(method: Method, problem: Problem, given: Record<string, unknown>, split: boolean): Offer {
  const refuse = (path: KeyPath, message: string, suggestion: string) => ({
    refusal: problem.diagnose(path, message, suggestion),
  });
  const known = new Map(Object.entries(method.options));
  const options = Object.fromEntries([...known].map(([name, option]) => [name, option.default]));
  for (const [name, value] of Object.entries(given)) {
    const path = ['solve', 'options', name];
    const option = known.get(name);
    if (!option)
      return refuse(
        path,
        `${method.name} has no such option`,
        suggestName(name, [...known.keys()], 'its options'),
      );
    if (!allows(option, value))
      return refuse(
        path,
        `${method.name} does not take ${JSON.stringify(value)}`,
        `Give ${describeAllowed(option)}.`,
      );
    options[name] = value;
  }

  const assessment = method.assess(problem, options);
  if ('refusal' in assessment) return assessment;
  if (split && !method.splits)
    return refuse(
      ['solve', 'method'],
      `${method.name} cannot split a grid across ranks`,
      'Solve it in one process, without --mpi.',
    );
  for (const [path, field] of requestedFields(problem)) {
    if (assessment.fields.includes(field)) continue;
    return refuse(
      path,
      `${method.name} has no field ${field} for this case`,
      `Choose from ${listOf(assessment.fields, 'or')}.`,
    );
  }
  return { method, options, ...assessment };
}

/** The most cells in these proportions that fit. */
function fittingCells(
  cells: readonly number[],
  bytes: number,
  limit: number,
  discretisation: Discretisation,
) {
  const estimate = ((0.97 * limit) / bytes) ** (1 / cells.length);
  const shrunk = (factor: number) => cells.map((count) => Math.ceil(count * factor));
  if (!discretisation.bytesFor) return shrunk(estimate);
  let [low, high] = [0, Math.min(1, 2 * estimate)];
  for (let halving = 0; halving < 12; halving++) {
    const middle = (low + high) / 2;
    if (discretisation.bytesFor(shrunk(middle)) <= limit) low = middle;
    else high = middle;
  }
  return shrunk(low || estimate);
}

function refuseOversize(plan: Plan): void {
  const { problem, method, discretisation, team } = plan;
  const { diagnose, solve } = problem;
  const limit = memoryLimitBytes(plan);
  const { requested } = discretisation;
  const grid = requested ?? discretisation.grid(0, undefined);
  if (!grid || grid.bytes <= limit) return;
  const gibibytes = (bytes: number) => `${brief(Number((bytes / 2 ** 30).toPrecision(3)))} GiB`;
  const need = `needs about ${gibibytes(grid.bytes)} of memory${team ? ' on each rank' : ''}, and the limit is ${gibibytes(limit)}`;
  const orSplit = !method.splits
    ? ''
    : team
      ? ' Or give it more ranks, and machines with room for them.'
      : ' Or split it across processes with mpirun and --mpi.';
  if (!requested)
    throw new InputError(
      diagnose(['domain'], `even the coarsest grid ${need}`, 'Check the proportions of the domain.'),
    );
  throw new InputError(
    diagnose(
      ['solve', solve.cells ? 'cells' : 'refine'],
      `this grid ${need}`,
      solve.cells
        ? `About [${fittingCells(solve.cells, requested.bytes, limit, discretisation).join(', ')}] would fit.${orSplit}`
        : 'Refine less.',
    ),
  );
}

/** Refusals that differ only in the method's name, as one. */
function merged(refusals: readonly { name: string; refusal: Diagnostic }[]): Diagnostic[] {
  const alike = new Map<string, { refusal: Diagnostic; others: string[] }>();
  for (const { name, refusal } of refusals) {
    const reason = JSON.stringify({ ...refusal, message: refusal.message.replace(name, '') });
    if (alike.has(reason)) alike.get(reason)?.others.push(name);
    else alike.set(reason, { refusal, others: [] });
  }
  return [...alike.values()].map(({ refusal, others }) =>
    others.length > 0 ? { ...refusal, message: `${refusal.message} (likewise ${listOf(others)})` } : refusal,
  );
}

/**
 * Picks the method that the case names, or the fastest that can solve it. Throws an InputError if none can.
 * With a team, each of its ranks must plan the same case, and run that plan.
 */
export async function planSolve(problem: Problem, methods: readonly Method[], team?: Team): Promise<Plan> {
  const { diagnose, solve } = problem;
  const wanted = methods.filter(({ name }) => solve.method === 'auto' || name === solve.method);
  if (wanted.length === 0) {
    const names = methods.map(({ name }) => name);
    throw new InputError(
      names.length === 0
        ? diagnose(
            ['solve', 'method'],
            'no method is installed',
            'Install the package vcycle, or a plugin such as @vcycle/fdm-vorticity.',
          )
        : diagnose(
            ['solve', 'method'],
            `there is no method ${solve.method}`,
            suggestName(solve.method, [...names, 'auto'], 'the installed methods'),
          ),
    );
  }

  const offers = methods.map((method) =>
    offerOf(method, problem, wanted.includes(method) ? solve.options : {}, team !== undefined),
  );
  const able = offers.filter((offer) => 'method' in offer).sort((a, b) => a.seconds - b.seconds);
  const capable = able.map(({ method }) => method.name);
  const chosen = able.find(({ method }) => wanted.includes(method));
  if (!chosen) {
    const refusals = offers.flatMap((offer, k) =>
      'refusal' in offer && wanted.includes(methods[k]) ? { name: methods[k].name, ...offer } : [],
    );
    throw new InputError(
      ...merged(refusals),
      ...(capable.length > 0 ? [{ message: `${listOf(capable)} can solve this case.` }] : []),
    );
  }
  const { method, options, fields } = chosen;
  const discretisation = await method.discretise(problem, options, team?.communicator);
  const plan = { problem, method, options, fields, discretisation, capable, team };
  refuseOversize(plan);
  return plan;
}
