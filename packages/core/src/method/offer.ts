// Whether one method can solve one case, and at what cost.
import type { CaseFault, KeyPath, Problem } from '../case/problem';
import { subjectOf } from '../case/subjects';
import type { FieldName } from '../case/types';
import type { Diagnostic } from '../input-error';
import { type Capabilities, describeFeatures, featuresOf, obstacleFor } from '../model/features';
import { illPosed } from '../model/well-posed';
import { derivedFields } from '../quantities/integrand';
import { listOf, suggestName } from '../wording';
import type { Assessment, Method, MethodOption, OptionValue } from './method';

export interface MethodRefusal {
  readonly refusal: Diagnostic;
  /** If it is for features: the keys that ask for them. Changing any one would lift it. */
  readonly paths?: readonly KeyPath[];
}

export interface Acceptance {
  readonly method: Method;
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly fields: readonly FieldName[];
  readonly seconds: number;
  readonly estimates?: boolean;
  /** The fields of the case's `initial` that the method does not start from. */
  readonly unusedInitial: readonly string[];
}

export function describeAllowed({ allowed }: MethodOption): string {
  return 'least' in allowed
    ? `a number from ${allowed.least} to ${allowed.most}`
    : listOf(allowed.map(String), 'or');
}

function allows({ allowed }: MethodOption, value: unknown): value is OptionValue {
  if ('least' in allowed) return typeof value === 'number' && value >= allowed.least && value <= allowed.most;
  return allowed.some((choice) => choice === value);
}

function* requestedFields({ quantities, samples }: Problem): Generator<[KeyPath, FieldName]> {
  for (const [name, quantity] of quantities) {
    const subject = subjectOf(quantity);
    if (subject) for (const field of subject.uses) yield [['quantities', name, subject.form], field];
  }
  for (const [name, { fields }] of samples)
    for (const field of fields) yield [['samples', name, 'fields'], field];
}

/** For a feature that the method does not declare; and if it declares any, for a case with no one solution. */
export function declaredRefusal(
  problem: Problem,
  name: string,
  declared: Capabilities,
): MethodRefusal | undefined {
  const obstacle = obstacleFor(declared, featuresOf(problem));
  const what = listOf(describeFeatures(obstacle.map(({ feature }) => feature)), 'together with');
  const paths = obstacle.map(({ path }) => path);
  if (paths.length > 0)
    return { refusal: problem.diagnose(paths[0], `${name} does not take ${what}`), paths };
  const refusal = declared.takes && illPosed(problem);
  return refusal && { refusal };
}

/** The method, with an `assess` that refuses what it does not declare even when a program calls that directly. */
export function defineMethod<Options extends Record<string, OptionValue>>(
  method: Method<Options> & Required<Pick<Capabilities, 'takes'>>,
): Method<Options> {
  const assess = (problem: Problem, options: Options): Assessment =>
    declaredRefusal(problem, method.name, method) ?? method.assess(problem, options);
  return { ...method, assess };
}

/** `given` are the options for it, and `split` is whether the solve is split across ranks. */
export function offerOf(
  method: Method,
  problem: Problem,
  given: Record<string, unknown>,
  split: boolean,
): Acceptance | MethodRefusal {
  const { name, takes } = method;
  const refuse = (...fault: CaseFault) => ({ refusal: problem.diagnose(...fault) });
  const undeclared = declaredRefusal(problem, name, method);
  if (undeclared) return undeclared;
  const known = new Map(Object.entries(method.options));
  const options = Object.fromEntries([...known].map(([key, option]) => [key, option.default]));
  for (const [key, value] of Object.entries(given)) {
    const [path, option] = [['solve', 'options', key], known.get(key)];
    if (!option)
      return refuse(path, `${name} has no such option`, suggestName(key, [...known.keys()], 'its options'));
    if (!allows(option, value))
      return refuse(
        path,
        `${name} does not take ${JSON.stringify(value)}`,
        `Give ${describeAllowed(option)}.`,
      );
    options[key] = value;
  }

  const assessment = method.assess(problem, options);
  if ('refusal' in assessment) return assessment;
  if (split && !method.splits)
    return refuse(
      ['solve', 'method'],
      `${name} cannot split a grid across ranks`,
      'Solve it in one process, without --mpi.',
    );
  const { seconds, estimates, startsFrom = [], onRequest = [] } = assessment;
  const requested = [...requestedFields(problem)];
  const fields = [
    ...assessment.fields,
    ...onRequest.filter((own) => requested.some(([, field]) => field === own)),
  ];
  const available = [...assessment.fields, ...onRequest, ...derivedFields({ problem, fields })];
  for (const [path, field] of requested)
    if (!available.includes(field))
      return refuse(
        path,
        `${name} has no field ${field} for this case`,
        `Choose from ${listOf(available, 'or')}.`,
      );
  const initial = Object.keys(takes ? (problem.initial ?? {}) : {}) as FieldName[];
  const unusedInitial = initial.filter((field) => !startsFrom.includes(field));
  if (unusedInitial.length > 0 && (problem.time ?? !takes?.includes('unused initial')))
    return refuse(
      ['initial', unusedInitial[0]],
      `${name} cannot start from ${unusedInitial[0]}`,
      startsFrom.length > 0 ? `Give some of ${listOf(startsFrom)}.` : 'Remove it.',
    );
  return { method, options, fields, seconds, estimates, unusedInitial };
}
