// The message for a case that cannot run as it stands: what is in the way, and the least change that would run.
import type { Problem } from '../case/problem';
import { type Diagnostic, InputError } from '../input-error';
import {
  type CaseFeature,
  describeFeatures,
  featuresOf,
  obstacleFor,
  type FeatureUse,
} from '../model/features';
import { listOf } from '../wording';
import { leastChange } from './least-change';
import type { Method } from './method';
import type { MethodRefusal } from './offer';

const DOMAINS: readonly CaseFeature[] = ['box', 'mapped', 'annulus', 'blocks', 'outline', 'mesh'];
const OF_SHAPES: readonly CaseFeature[] = [
  'pinched',
  'triangles',
  'unstructured',
  'baffle',
  'solid',
  'extrude',
];

/** Features that no method takes together, none of which can be left out. Empty if some method takes them all. */
function conflictIn(uses: readonly FeatureUse[], methods: readonly Method[]): readonly FeatureUse[] {
  const refused = (some: readonly FeatureUse[]) =>
    methods.every((method) => obstacleFor(method, some).length > 0);
  if (!refused(uses)) return [];
  return uses.reduceRight((kept, use) => {
    const others = kept.filter((other) => other !== use);
    return refused(others) ? others : kept;
  }, uses);
}

/** The domains on which the rest of the case would be taken. */
function otherDomains(uses: readonly FeatureUse[], methods: readonly Method[]): string[] {
  const rest = uses.filter(({ feature }) => ![...DOMAINS, ...OF_SHAPES].includes(feature));
  const taken = (...features: CaseFeature[]) =>
    methods.some(
      (method) =>
        obstacleFor(method, [...rest, ...features.map((feature) => ({ feature, path: [] }))]).length === 0,
    );
  const mesh = taken('mesh', 'unstructured', 'triangles')
    ? 'a mesh file'
    : taken('mesh', 'unstructured')
      ? 'a mesh of quadrilaterals'
      : taken('mesh') && 'a Plot3D grid of one block';
  return [
    ...describeFeatures(DOMAINS.filter((domain) => domain !== 'mesh' && taken(domain))),
    ...(mesh ? [mesh] : []),
  ];
}

/** Refusals that differ only in the method's name, as one. */
function merged(refusals: readonly (MethodRefusal & { name: string })[]): Diagnostic[] {
  const alike = new Map<string, { refusal: Diagnostic; others: string[] }>();
  for (const { name, refusal } of refusals) {
    const reason = JSON.stringify({ ...refusal, message: refusal.message.replace(name, '') });
    if (!alike.has(reason)) alike.set(reason, { refusal, others: [] });
    else if (refusal.message.includes(name)) alike.get(reason)?.others.push(name);
  }
  return [...alike.values()].map(({ refusal, others }) =>
    others.length > 0 ? { ...refusal, message: `${refusal.message} (likewise ${listOf(others)})` } : refusal,
  );
}

/** As one word for a POSIX shell. */
const quoted = (word: string) => (/^[\w.=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

async function adviceFor(
  problem: Problem,
  methods: readonly Method[],
  split: boolean,
): Promise<Diagnostic[]> {
  const change = await leastChange(problem, methods, split);
  if (!change) return [];
  const { name } = change.method;
  const flags = change.overrides.map(
    ([key, value]) =>
      `--set ${quoted(`${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)}`,
  );
  if (![name, 'auto'].includes(problem.solve.method)) flags.unshift(`--method ${name}`);
  const removes = change.overrides.some(([, value]) => value === null) ? ', where null removes a key' : '';
  return [{ message: `The least change that would run${removes}:`, suggestion: flags.join(' ') }];
}

/** `refusals` are those of the methods that the case allows, and `capable` names the others that would solve it. */
export async function refusalOf(
  problem: Problem,
  methods: readonly Method[],
  refusals: readonly (MethodRefusal & { name: string })[],
  { capable, split }: { capable: readonly string[]; split: boolean },
): Promise<InputError> {
  if (capable.length > 0)
    return new InputError(...merged(refusals), { message: `${listOf(capable)} can solve this case.` });
  const uses = featuresOf(problem);
  const conflict = conflictIn(uses, methods);
  const advice = await adviceFor(problem, methods, split);
  if (conflict.length === 0) {
    // Those that take all of its features have the reasons that matter.
    const nearest = refusals.filter(({ paths }) => !paths);
    return new InputError(...merged(nearest.length > 0 ? nearest : refusals), ...advice);
  }
  const [first, ...others] = describeFeatures(conflict.map(({ feature }) => feature));
  const beside = others.map((words, k) => `${words} (${conflict[k + 1].path.join('.')})`);
  const domains = conflict.some(({ path }) => path[0] === 'domain') ? otherDomains(uses, methods) : [];
  const lead = problem.diagnose(
    conflict[0].path,
    `no installed method takes ${first}${others.length > 0 ? ` together with ${listOf(beside)}` : ''}`,
    domains.length > 0 ? `The rest of this case is solved on ${listOf(domains, 'or')}.` : undefined,
  );
  return new InputError(lead, ...(problem.solve.method === 'auto' ? [] : merged(refusals)), ...advice);
}
